using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Hawkline.Diagnostics;

/// <summary>What plots of residuals show beside their quantiles: where those of the true model would lie.</summary>
internal static class ResidualBands
{
    private const int Bins = 200;

    /// <summary>This far from both ends, the log-odds of a uniform order statistic are normal.</summary>
    private const int NormalFrom = 1000;

    /// <summary>The interval that holds the point of a Q-Q plot at this quantile 95% of the time, under the true model.</summary>
    public static Band OfQuantile(double expected, long count)
    {
        // A point stands at (rank − ½) / count, or at rank / count where residuals were counted in bins.
        long rank = (long)((count * (1 - Math.Exp(-expected))) + 0.75);
        return new Band(OrderStatistic(rank, count, 0.025), OrderStatistic(rank, count, 0.975));
    }

    /// <summary>
    /// √n (F(u) − u), where F is the empirical distribution of 1 − exp(−residual): section 2.3.1 of Labyad's thesis. Of each narrow bin
    /// of u it keeps the lowest and the highest point, so the largest size is exactly √n times the KS statistic.
    /// </summary>
    public static (double Uniform, double Excess)[] DistributionLessUniform(ReadOnlySpan<double> residuals)
    {
        double[] sorted = residuals.ToArray();
        Array.Sort(sorted);
        double n = sorted.Length;
        List<(double Uniform, double Excess)> points = [(0, 0)];
        double Uniform(int rank) => 1 - Math.Exp(-sorted[rank]);
        (double, double) Point(int rank, int step) => (Uniform(rank), Math.Sqrt(n) * (((rank + step) / n) - Uniform(rank)));
        for (int rank = 0; rank < sorted.Length;)
        {
            (int lowest, int highest, double low, double high) = (rank, rank, double.MaxValue, double.MinValue);
            double end = (Math.Floor(Uniform(rank) * Bins) + 1) / Bins;
            do
            {
                double excess = (rank / n) - Uniform(rank);
                (lowest, low) = excess < low ? (rank, excess) : (lowest, low);
                (highest, high) = excess > high ? (rank, excess) : (highest, high);
            } while (++rank < sorted.Length && Uniform(rank) < end);

            points.AddRange(lowest <= highest ? [Point(lowest, 0), Point(highest, 1)] : [Point(highest, 1), Point(lowest, 0)]);
        }

        return [.. points, (1, 0)];
    }

    /// <summary>A quantile of the exponential with this rank, from 1, among independent ones. Its 1 − exp(−x) is beta.</summary>
    private static double OrderStatistic(long rank, long count, double level)
    {
        (double a, double b) = (rank, count - rank + 1.0);
        if (Math.Min(a, b) >= NormalFrom)
        {
            double deviations = Math.Sqrt(2) * SpecialFunctions.ErfInv((2 * level) - 1);
            return Math.Log(1 + (a / b * Math.Exp(deviations * Math.Sqrt((1 / a) + (1 / b)))));
        }

        double Excess(double logValue) => SpecialFunctions.BetaRegularized(a, b, 1 - Math.Exp(-Math.Exp(logValue))) - level;
        return Math.Exp(Bisection.FindRoot(Excess, -35, 3.5, accuracy: 1e-4));
    }
}
