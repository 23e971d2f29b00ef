namespace Hawkline.Intensity.Exponential;

/// <summary>
/// The weights at which a <see cref="DecayScan{T}"/> tries a term, and the interpolation of the best weight between them.
/// </summary>
internal static class WeightGrid
{
    public const int WeightCount = 12;

    /// <summary>The values of v, in units of the weight at which the group alone would explain every event.</summary>
    public static ReadOnlySpan<double> Values => [4, 2, 1, 0.5, 0.25, 0.12, 0.06, 0.025, 0.01, 0.003, 0.0008, 0.00015];

    /// <summary>
    /// The maximum of a curve through the best weight and its two neighbours. The gain is like a log v − b v where the term explains its
    /// events alone, and like a parabola where it is a small part of the linear predictor. Real gains lie between, so this is the mean of
    /// the two maxima.
    /// </summary>
    public static (double Gain, double V) Maximum(double[] gains)
    {
        int best = Array.IndexOf(gains, gains.Max());
        if (best is <= 0 or WeightCount - 1)
        {
            return best >= 0 && gains[best] > 0 ? (gains[best], Values[best]) : (0, 0);
        }

        (double up, double down) = (Values[best - 1] / Values[best], Values[best + 1] / Values[best]);
        (double above, double below) = (gains[best - 1] - gains[best], gains[best + 1] - gains[best]);
        (double a, double b) = Through(Math.Log(up), Math.Log(down));
        (double c, double d) = Through(1 - (up * up), 1 - (down * down));
        if (!(a > 0 && b > 0 && c > 0))
        {
            return gains[best] > 0 ? (gains[best], Values[best]) : (0, 0);
        }

        (double log, double parabola) = (a / b, -d / (2 * c));
        (double logRise, double parabolaRise) = (
            (a * Math.Log(log)) - (b * (log - 1)),
            (c * (1 - (parabola * parabola))) - (d * (parabola - 1))
        );
        double gain = gains[best] + ((logRise + parabolaRise) / 2);
        return gain > 0 ? (gain, (log + parabola) / 2 * Values[best]) : (0, 0);

        // Fits gain = p × form − q (ratio − 1), where the ratio is v over the best weight of the grid and the form is 0 there.
        (double, double) Through(double formUp, double formDown)
        {
            double determinant = (formDown * (up - 1)) - (formUp * (down - 1));
            return (((below * (up - 1)) - (above * (down - 1))) / determinant, ((below * formUp) - (above * formDown)) / determinant);
        }
    }
}
