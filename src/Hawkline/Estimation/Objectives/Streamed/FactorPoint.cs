using Hawkline.Estimation.Parameters;

namespace Hawkline.Estimation.Objectives.Streamed;

/// <summary>One type's intensity in a streamed pass: the factor of these variables, times this Hawkes term.</summary>
internal sealed record FactorPoint(double[] Variables, HawkesTerm Hawkes)
{
    /// <summary>From a vector that has so many variables, and then the Hawkes term.</summary>
    public static FactorPoint Of(double[] vector, int variables) => new(vector[..variables], HawkesTerm.Of(vector.AsSpan(variables)));

    public double[] ToVector() => [.. Variables, .. Hawkes.ToVector()];

    /// <summary>The same intensity, with the factor divided by this and the Hawkes term multiplied by it.</summary>
    public FactorPoint Rescaled(double mean) => new(Array.ConvertAll(Variables, value => value / mean), Hawkes.Times(mean));
}

/// <summary>
/// The linear predictor that the factor multiplies: h(t) = baseline + Σ weight × decay × Σ exp(−decay × lag). In a vector it is the
/// baseline, the weights, and then the log-decays.
/// </summary>
internal sealed record HawkesTerm(double Baseline, double[] Weights, double[] LogDecays)
{
    public int Terms => Weights.Length;

    public static HawkesTerm Of(ReadOnlySpan<double> vector) =>
        new(vector[0], vector.Slice(1, vector.Length / 2).ToArray(), vector[(1 + (vector.Length / 2))..].ToArray());

    public double[] ToVector() => [Baseline, .. Weights, .. LogDecays];

    public HawkesTerm Times(double scale) => new(scale * Baseline, Array.ConvertAll(Weights, weight => scale * weight), LogDecays);
}

/// <summary>One event type whose intensity a streamed pass evaluates.</summary>
/// <param name="Type">Its code in the blocks.</param>
/// <param name="Slots">Its terms, whose sources are codes in the blocks.</param>
/// <param name="Events">Its scored events.</param>
/// <param name="Scales">The time scales that the data shows.</param>
internal sealed record Target(int Type, TermSlot[] Slots, long Events, TimeScales Scales)
{
    public double ObservedTime => Scales.ObservedTime;

    public double Rate => Events / ObservedTime;

    public bool IsFree(int term) => Slots[term].Spec.Decay is null;
}
