using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Estimation;

/// <summary>The choices of <see cref="FitMethod.Alternating"/>, algorithm 1 of Mucciante and Sancetta. All are optional.</summary>
public sealed record AlternatingOptions
{
    /// <summary>For maximum likelihood alone, to which algorithm 1 only gives a start.</summary>
    internal static AlternatingOptions MaximumOnly { get; } = new() { Iterations = 0, ToMaximum = true };

    /// <summary>The most iterations.</summary>
    public int Iterations
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), value, "Give Iterations of 0 or more.");
    } = 50;

    /// <summary>The algorithm has settled when an iteration changes the normalised factor by less than this share.</summary>
    public double Tolerance
    {
        get;
        init =>
            field = value is >= 0 and < 1
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), value, "Give a Tolerance from 0 to below 1.");
    } = 1e-3;

    /// <summary>The bound on the size of each of the factor's coefficients.</summary>
    public CoefficientBound MaxCoefficient { get; init; }

    /// <summary>The bound on their sum: the paper's B. Only one of the two bounds can be automatic.</summary>
    public CoefficientBound MaxSum
    {
        get;
        init =>
            field = value != CoefficientBound.Paper
                ? value
                : throw new ArgumentException("The paper's bound is on each coefficient. Give it as MaxCoefficient.", nameof(value));
    }

    /// <summary>The columns whose effect may only rise from bin to bin.</summary>
    public IReadOnlyList<string> Increasing { get; init; } = [];

    /// <summary>The columns whose effect may only fall.</summary>
    public IReadOnlyList<string> Decreasing { get; init; } = [];

    /// <summary>Whether to carry the result on to the likelihood's maximum.</summary>
    public bool ToMaximum { get; init; }

    /// <summary>The bytes of steps to keep in memory, before and again after binning. The rest go to a temporary file.</summary>
    internal long MostInMemory { get; init; } = 32 << 20;

    /// <summary>
    /// A stream of episodes is kept whole, for the residual tests, up to this many values. Past that, only the last one is.
    /// </summary>
    internal long MostValuesKept { get; init; } = 4_000_000;

    /// <summary>The bounds that are given. One that is to be chosen is infinite here.</summary>
    internal CoefficientBounds Bounds => new(MaxCoefficient.Limit, MaxSum.Limit, MaxCoefficient.Betas);

    internal bool IsBounded => MaxCoefficient != CoefficientBound.None || MaxSum != CoefficientBound.None;

    internal int DirectionOf(string column) =>
        (Increasing.Contains(column, StringComparer.OrdinalIgnoreCase) ? 1 : 0)
        - (Decreasing.Contains(column, StringComparer.OrdinalIgnoreCase) ? 1 : 0);

    /// <exception cref="InputException">One of these choices does not apply to the spec.</exception>
    internal void Check(ModelSpec spec)
    {
        string model = Words.Quote(spec.ToString());
        string? fault = spec.Factor?.Kind switch
        {
            _ when MaxCoefficient.IsAutomatic && MaxSum.IsAutomatic =>
                $"{OptionName.MaxCoefficient} and {OptionName.MaxSum} are both auto. Only one can be chosen.",
            not "bins" when Increasing.Count + Decreasing.Count > 0 =>
                $"{OptionName.Increasing} and {OptionName.Decreasing} order a column's bins, and {model} has none. "
                    + "Use factor=bins, or leave them out.",
            "linear" when MaxSum != CoefficientBound.None =>
                $"{OptionName.MaxSum} needs coefficients that are never negative, and those of {model} may be. "
                    + $"Use {OptionName.MaxCoefficient}.",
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
    internal void CheckColumns(string[] columns)
    {
        if (Increasing.Concat(Decreasing).Except(columns, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"{Words.Quote(unknown)} is to be monotone, but the factor has no such column. Give one of: {Words.List(columns)}."
            );
        }
    }
}
