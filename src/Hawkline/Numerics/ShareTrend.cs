namespace Hawkline.Numerics;

/// <summary>How a share changes along evenly spaced levels, by logistic regression.</summary>
internal static class ShareTrend
{
    private const int MostSteps = 50;

    /// <summary>
    /// The logarithm of the fitted share at the last level over that at the first. Its standard error is the sandwich's over the
    /// batches, and is NaN where there is no finite maximum, as when the share is zero at one of two levels.
    /// </summary>
    /// <param name="hits">The counts of the part, as [batch][level].</param>
    /// <param name="trials">Those of the whole.</param>
    public static Estimate LogRatio(double[][] hits, double[][] trials)
    {
        static double[] Total(double[][] counts) => [.. counts[0].Select((_, level) => counts.Sum(batch => batch[level]))];

        (double[] allHits, double[] allTrials) = (Total(hits), Total(trials));
        double first = Math.Log(allHits.Sum() / (allTrials.Sum() - allHits.Sum())),
            last = first;
        for (int step = 0; step < MostSteps; step++)
        {
            (double toFirst, double toLast) = NewtonStep(allHits, allTrials, allTrials, first, last);
            double size = Math.Max(Math.Abs(toFirst), Math.Abs(toLast));
            if (size < 1e-8)
            {
                double variance = hits.Zip(trials, (part, whole) => NewtonStep(part, whole, allTrials, first, last))
                    .Sum(move => Math.Pow(((1 - Share(last)) * move.Last) - ((1 - Share(first)) * move.First), 2));
                return new Estimate(Math.Log(Share(last) / Share(first)), Math.Sqrt(variance));
            }

            (first, last) = (first + (toFirst / Math.Max(1, size)), last + (toLast / Math.Max(1, size)));
        }

        return new Estimate(double.NaN, double.NaN);
    }

    private static double Share(double logOdds) => 1 / (1 + Math.Exp(-logOdds));

    /// <summary>
    /// The inverse information of all the trials times the score of one batch, in the log-odds at the first and last level.
    /// </summary>
    private static (double First, double Last) NewtonStep(double[] hits, double[] trials, double[] allTrials, double first, double last)
    {
        (double scoreFirst, double scoreLast, double ofFirst, double ofBoth, double ofLast) = (0, 0, 0, 0, 0);
        for (int level = 0; level < hits.Length; level++)
        {
            double x = level / (hits.Length - 1.0),
                share = Share(first + (x * (last - first))),
                excess = hits[level] - (share * trials[level]),
                weight = allTrials[level] * share * (1 - share);
            (scoreFirst, scoreLast) = (scoreFirst + ((1 - x) * excess), scoreLast + (x * excess));
            ofFirst += weight * (1 - x) * (1 - x);
            ofBoth += weight * x * (1 - x);
            ofLast += weight * x * x;
        }

        double determinant = (ofFirst * ofLast) - (ofBoth * ofBoth);
        return (
            ((ofLast * scoreFirst) - (ofBoth * scoreLast)) / determinant,
            ((ofFirst * scoreLast) - (ofBoth * scoreFirst)) / determinant
        );
    }
}
