using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Estimation;

/// <summary>The choices of <see cref="FitMethod.Alternating"/>.</summary>
internal sealed record AlternatingOptions
{
    /// <summary>The likelihood's maximum, by the shortest way.</summary>
    public static AlternatingOptions MaximumOnly { get; } = new() { Iterations = 0, ToMaximum = true };

    /// <summary>The most iterations of algorithm 1.</summary>
    public int Iterations { get; init; } = 50;

    /// <summary>The algorithm has settled when an iteration changes the normalised factor by less than this share.</summary>
    public double Tolerance { get; init; } = 1e-3;

    public CoefficientBounds Bounds { get; init; } = CoefficientBounds.None;

    public ChosenBound Chosen { get; init; }

    /// <summary>The columns whose effect may only rise from bin to bin.</summary>
    public IReadOnlyList<string> Increasing { get; init; } = [];

    public IReadOnlyList<string> Decreasing { get; init; } = [];

    /// <summary>Whether to carry the result on to the likelihood's maximum.</summary>
    public bool ToMaximum { get; init; }

    /// <summary>The bytes of steps to keep in memory, before and again after binning. The rest go to a temporary file.</summary>
    public long MostInMemory { get; init; } = 32 << 20;

    /// <summary>
    /// A stream of episodes is kept whole, for the residual tests, up to this many values. Past that, only the last one is.
    /// </summary>
    public long MostValuesKept { get; init; } = 4_000_000;

    public bool IsBounded => Bounds != CoefficientBounds.None || Chosen != ChosenBound.None;

    public int DirectionOf(string column) =>
        (Increasing.Contains(column, StringComparer.OrdinalIgnoreCase) ? 1 : 0)
        - (Decreasing.Contains(column, StringComparer.OrdinalIgnoreCase) ? 1 : 0);

    /// <exception cref="InputException">One of these choices does not apply to the spec.</exception>
    public void Check(ModelSpec spec)
    {
        string model = Words.Quote(spec.ToString());
        string? fault = spec.Factor?.Kind switch
        {
            not "bins" when Increasing.Count + Decreasing.Count > 0 =>
                $"{OptionName.Increasing} and {OptionName.Decreasing} order a column's bins, and {model} has none. Use factor=bins, or "
                    + "leave them out.",
            "linear" when double.IsFinite(Bounds.Sum) || Chosen == ChosenBound.Sum =>
                $"{OptionName.MaxSum} needs coefficients that are never negative, and those of {model} may be. Use "
                    + $"{OptionName.MaxCoefficient}.",
            _ when Increasing.FirstOrDefault(column => DirectionOf(column) == 0) is { } both =>
                $"{Words.Quote(both)} is given as both increasing and decreasing. Choose one.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    /// <exception cref="InputException">A monotone column is not among the factor's.</exception>
    public void CheckColumns(string[] columns)
    {
        if (Increasing.Concat(Decreasing).Except(columns, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"{Words.Quote(unknown)} is to be monotone, but the factor has no such column. Give one of: {Words.List(columns)}."
            );
        }
    }
}
