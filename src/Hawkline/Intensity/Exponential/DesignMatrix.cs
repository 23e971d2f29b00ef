namespace Hawkline.Intensity.Exponential;

/// <summary>
/// What the baseline and the factor read from each row, in the form that the likelihood needs. The factor is
/// exp(θ·x), where x is either a row of numbers or a one-hot label. Arrays are by episode, then by row.
/// </summary>
internal sealed class DesignMatrix
{
    /// <summary>The number of baseline rates.</summary>
    public int Rates { get; init; } = 1;

    /// <summary>The number of coefficients θ.</summary>
    public int Coefficients { get; init; }

    /// <summary>The rate that holds after each row. Null for a constant baseline.</summary>
    public short[][]? RateCodes { get; init; }

    /// <summary>Each row's x, with <see cref="Coefficients"/> entries. Null unless the factor reads numbers.</summary>
    public double[][]? Numbers { get; init; }

    /// <summary>The entry of each row's x that is 1. Null unless the factor is a table.</summary>
    public short[][]? Labels { get; init; }

    /// <summary>Whether baseline and factor never change, so that the compensator needs only the sums at the ends of each block.</summary>
    public bool IsSteady => RateCodes is null && Coefficients == 0;

    /// <summary>The rows at which the baseline or the factor can change.</summary>
    public bool[] Changes(int episode, int rows)
    {
        (short[]? rates, short[]? labels, double[]? numbers) = (RateCodes?[episode], Labels?[episode], Numbers?[episode]);
        bool[] changes = new bool[rows];
        for (int row = 1; row < rows; row++)
        {
            changes[row] = (rates is not null && rates[row] != rates[row - 1]) || (labels is not null && labels[row] != labels[row - 1]);
            for (int at = row * Coefficients; numbers is not null && at < (row + 1) * Coefficients; at++)
            {
                changes[row] |= numbers[at] != numbers[at - Coefficients];
            }
        }

        return changes;
    }
}
