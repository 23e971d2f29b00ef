using Hawkline.Diagnostics;

namespace Hawkline.Selection;

/// <summary>A model's log-likelihood on some events, with what it takes to test it against another's on the same events.</summary>
/// <param name="LogLikelihood">Over all types.</param>
/// <param name="Logs">For each type, log λ at each of its events.</param>
/// <param name="Blocks">The log-likelihood in each of the <see cref="TimeBlocks"/>.</param>
internal sealed record PointwiseLikelihood(double LogLikelihood, double[][] Logs, double[] Blocks)
{
    /// <summary>
    /// The degrees of freedom of the long-run variance. Fewer allow for slower drift, and more give power. The shortest cosine's period is
    /// a quarter of the sample.
    /// </summary>
    private const int Cosines = 8;

    /// <summary>The one-sided 5% point of Student's t with that many degrees of freedom, over the normal distribution's.</summary>
    private const double Widening = 1.8595480375308973 / 1.6448536269514722;

    /// <summary>Of each type alone.</summary>
    public static PointwiseLikelihood[] ByType(ModelScore score) =>
        [
            .. score.Types.Select(
                (type, index) =>
                {
                    double[] logs = Array.ConvertAll(type.Path.Intensities, Math.Log);
                    return new PointwiseLikelihood(type.LogLikelihood, [logs], TimeBlocks.LogLikelihoods(score, index, logs));
                }
            ),
        ];

    public static PointwiseLikelihood Sum(PointwiseLikelihood[] types) =>
        new(
            types.Sum(type => type.LogLikelihood),
            [.. types.SelectMany(type => type.Logs)],
            TimeBlocks.Sum(types.Select(type => type.Blocks))
        );

    /// <summary>
    /// The statistic (12) of Mucciante and Sancetta: (L₁ − L₂) / √Σ log²(λ₁ / λ₂), which is negative if this model is the worse. It is
    /// standard normal for equally good models only if the gains of one over the other are serially uncorrelated. NaN if either gives
    /// an event no intensity.
    /// </summary>
    public double ZAgainst(PointwiseLikelihood other)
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

    /// <summary>
    /// The same difference over a long-run standard error, which allows for serial dependence. With d_b the difference in block b of B,
    /// the variance is the mean over j = 1 … ν of (√2 Σ d_b cos(π j (b + ½) / B))², the equal-weighted cosine estimate. The ratio is
    /// Student's t with ν degrees of freedom, and is scaled to have the 5% point of the normal distribution.
    /// </summary>
    public double RobustZAgainst(PointwiseLikelihood other)
    {
        double difference = LogLikelihood - other.LogLikelihood;
        if (!double.IsFinite(difference))
        {
            return double.NaN;
        }

        double variance = 0;
        for (int cosine = 1; cosine <= Cosines; cosine++)
        {
            double sum = 0;
            for (int block = 0; block < Blocks.Length; block++)
            {
                sum += (Blocks[block] - other.Blocks[block]) * Math.Cos(Math.PI * cosine * (block + 0.5) / Blocks.Length);
            }

            variance += 2 * sum * sum / Cosines;
        }

        // The floor keeps the ratio finite where the difference is the same in every block.
        return Math.Abs(difference) < 1e-3 && variance < 1e-6
            ? 0
            : difference / Math.Max(Widening * Math.Sqrt(variance), 1e-6 * Math.Abs(difference));
    }
}
