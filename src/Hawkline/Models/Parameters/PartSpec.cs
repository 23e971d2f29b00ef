namespace Hawkline.Models.Parameters;

/// <summary>A baseline, factor or marks as a spec names it, such as <c>exp(imbalance,size)</c> or <c>steps(30m)</c>.</summary>
/// <param name="Kind">The word before the bracket.</param>
/// <param name="Columns">The columns in the bracket.</param>
internal sealed record PartSpec(string Kind, IReadOnlyList<string> Columns)
{
    /// <summary>The width of a step, in seconds.</summary>
    public decimal? Width { get; init; }

    /// <summary>The chosen edges between steps, in seconds, rising.</summary>
    public IReadOnlyList<decimal> Edges { get; init; } = [];

    /// <summary>The shares of the rows below each edge of a column's bins, rising. Null for the default ones.</summary>
    public IReadOnlyList<decimal>? Quantiles { get; init; }

    /// <summary>
    /// For an <c>exp</c> factor that is not fitted: by target type, a coefficient for each column. Its columns are not centred, and its
    /// coefficients are neither counted nor given standard errors.
    /// </summary>
    public IReadOnlyDictionary<string, double[]>? HeldCoefficients { get; init; }

    /// <summary>A held period, in seconds.</summary>
    public decimal? Period { get; init; }

    /// <summary>A held phase, in radians at time zero of the clock.</summary>
    public double? Phase { get; init; }
}
