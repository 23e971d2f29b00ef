namespace Hawkline.Estimation.Alternating;

/// <summary>
/// The bracket that the factor multiplies, for one type: h(t) = baseline + Σ weight × decay × Σ exp(−decay × lag). In an optimiser's
/// vector it is the baseline, the weights, and then the log-decays.
/// </summary>
internal sealed record HawkesTerm(double Baseline, double[] Weights, double[] LogDecays)
{
    public int Terms => Weights.Length;

    public static HawkesTerm Of(ReadOnlySpan<double> vector) =>
        new(vector[0], vector.Slice(1, vector.Length / 2).ToArray(), vector[(1 + (vector.Length / 2))..].ToArray());

    public double[] ToVector() => [Baseline, .. Weights, .. LogDecays];

    public HawkesTerm Times(double scale) => new(scale * Baseline, Array.ConvertAll(Weights, weight => scale * weight), LogDecays);
}
