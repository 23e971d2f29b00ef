namespace Hawkline.Papers.Mucciante;

/// <summary>The estimates of one iteration, in the paper's letters. B is scaled so that the factor's mean is 1.</summary>
internal sealed record Iterate(double[] B, double C, double D, double A)
{
    /// <summary>For the last iteration: the coefficients as the programme gave them, within their bound.</summary>
    public double[] Bounded { get; init; } = [];

    /// <summary>A row of table 1: b1, b2, b3, c, d, a, and the counts (10) of the coefficients that are off by 10%, 5% and 1%.</summary>
    public double[] Row() => [.. B[..UniformDesign.Active], C, D, A, Errors(0.1), Errors(0.05), Errors(0.01)];

    public static IEnumerable<double> Misses(double[] coefficients) =>
        coefficients.Select((value, at) => Math.Abs(value - (at < UniformDesign.Active ? UniformDesign.Coefficient : 0)));

    private int Errors(double share) => Misses(B).Count(miss => miss > share * UniformDesign.Coefficient);
}
