using Hawkline.Diagnostics;

namespace Hawkline.Selection;

/// <summary>A model's log-likelihood on some events, with what it takes to test it against another's on the same events.</summary>
/// <param name="LogLikelihood">Over all types.</param>
/// <param name="Logs">For each type, log λ at each of its events.</param>
internal sealed record Evidence(double LogLikelihood, double[][] Logs)
{
    public static Evidence Of(IEnumerable<TypeScore> types) =>
        new(types.Sum(type => type.LogLikelihood), [.. types.Select(type => Array.ConvertAll(type.Path.Intensities, Math.Log))]);

    /// <summary>
    /// The statistic (12) of Mucciante and Sancetta: (L₁ − L₂) / √Σ log²(λ₁ / λ₂). It is standard normal if the two models are
    /// equally near the truth, and negative if this one is further. NaN if either gives an event no intensity.
    /// </summary>
    public double ZAgainst(Evidence other)
    {
        double squares = 0;
        foreach ((double[] own, double[] theirs) in Logs.Zip(other.Logs))
        {
            for (int at = 0; at < own.Length; at++)
            {
                squares += (own[at] - theirs[at]) * (own[at] - theirs[at]);
            }
        }

        // Two fits of one model differ by rounding, whose ratio means nothing.
        double difference = LogLikelihood - other.LogLikelihood;
        return Math.Abs(difference) < 1e-3 && squares < 1e-6 ? 0 : difference / Math.Sqrt(squares);
    }
}
