using Hawkline.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Hawkline.Diagnostics;

/// <summary>Tests of whether residuals are independent and exponential with mean 1, as they are under the true model.</summary>
internal static class ResidualTests
{
    private const int MostLags = 20;

    /// <summary>Kolmogorov-Smirnov on residuals in rising order. Null if there are none.</summary>
    public static ResidualTest? KolmogorovSmirnov(double[] sorted)
    {
        double n = sorted.Length,
            distance = 0;
        for (int at = 0; at < sorted.Length; at++)
        {
            double expected = 1 - Math.Exp(-sorted[at]);
            distance = Math.Max(distance, Math.Max(((at + 1) / n) - expected, expected - (at / n)));
        }

        return n == 0 ? null : new ResidualTest(distance, KolmogorovTail(distance * Math.Sqrt(n), n));
    }

    /// <summary>The value of √n times the KS statistic above which the test of n residuals rejects at this level.</summary>
    public static double KolmogorovCritical(int n, double level) => Bisection.FindRoot(x => KolmogorovTail(x, n) - level, 0, 5, 1e-9);

    /// <summary>The runs of Wald and Wolfowitz, above and below the median. Null if the number of runs cannot vary.</summary>
    public static ResidualTest? Runs(double[] residuals, double[] sorted)
    {
        int n = residuals.Length,
            above = 0,
            runs = 1;
        double median = n == 0 ? 0 : (sorted[(n - 1) / 2] + sorted[n / 2]) / 2;
        for (int at = 0; at < n; at++)
        {
            above += residuals[at] > median ? 1 : 0;
            runs += at > 0 && (residuals[at] > median) != (residuals[at - 1] > median) ? 1 : 0;
        }

        double mean = 1 + (2.0 * above * (n - above) / n),
            variance = (mean - 1) * (mean - 2) / (n - 1),
            z = (runs - mean) / Math.Sqrt(variance);
        return variance > 0 ? new ResidualTest(z, SpecialFunctions.Erfc(Math.Abs(z) / Math.Sqrt(2))) : null;
    }

    /// <summary>From lag 1 to 20, or to a fifth of the residuals. Empty if they never vary. It overwrites the scratch.</summary>
    public static double[] Autocorrelations(double[] residuals, double[] scratch)
    {
        double mean = residuals.Length == 0 ? 0 : residuals.Average();
        for (int at = 0; at < residuals.Length; at++)
        {
            scratch[at] = residuals[at] - mean;
        }

        double squares = Spans.Dot(scratch, scratch);
        double[] correlations = new double[squares > 1e-20 * mean * mean * residuals.Length ? Math.Min(MostLags, residuals.Length / 5) : 0];
        for (int lag = 1; lag <= correlations.Length; lag++)
        {
            correlations[lag - 1] = Spans.Dot(scratch.AsSpan(lag), scratch) / squares;
        }

        return correlations;
    }

    /// <summary>The Q of Ljung and Box. Null without autocorrelations.</summary>
    public static ResidualTest? LjungBox(double[] autocorrelations, double n)
    {
        double q = n * (n + 2) * autocorrelations.Select((correlation, at) => correlation * correlation / (n - at - 1)).Sum();
        return q > 0 ? new ResidualTest(q, SpecialFunctions.GammaUpperRegularized(autocorrelations.Length / 2.0, q / 2)) : null;
    }

    private static double KolmogorovTail(double scaled, double n)
    {
        // The shift makes the limiting distribution accurate to about 0.003 from ten residuals on.
        double x = scaled + (1 / (6 * Math.Sqrt(n))) + ((scaled - 1) / (4 * n)),
            sum = 0;
        for (int k = 1; k <= 40; k++)
        {
            sum += (k % 2 == 1 ? 2 : -2) * Math.Exp(-2 * k * k * x * x);
        }

        return x < 0.15 ? 1 : Math.Clamp(sum, 0, 1);
    }
}
