using System.Runtime.CompilerServices;

namespace Hawkline.Intensity.Links;

/// <summary>
/// The linear predictor x(u) over a span from 0 to <see cref="Length"/> in which it is smooth. Its roots are isolated by Rolle's theorem:
/// each kind has a chain of derivatives, and between two roots of one of them, the one before has at most one. The chain ends where a
/// bound or a rule of signs leaves at most one root. No root is missed, however close it is to another.
/// </summary>
internal abstract class PredictorPiece
{
    /// <summary>A root's error enters an integral squared.</summary>
    private const double Tolerance = 1e-10;

    public double Length { get; protected set; }

    /// <summary>x and its slope.</summary>
    public abstract (double Value, double Slope) At(double u);

    /// <summary>Writes x at each of a whole number of fours of points.</summary>
    public abstract void Values(ReadOnlySpan<double> points, Span<double> values);

    public abstract double Integral(double from, double to);

    /// <summary>∫ x².</summary>
    public abstract double SquareIntegral(double from, double to);

    /// <summary>
    /// The longest panel from a point on, over which eight nodes follow every feature of x that is not small beside a scale.
    /// </summary>
    public abstract double SmoothWidth(double u, double scale);

    /// <summary>Lists, in rising order, the points at which x crosses a level, and says whether it starts below that.</summary>
    public bool Crossings(double level, List<double> roots)
    {
        roots.Clear();
        bool startsBelow = Subtract(level) < 0;
        Isolate(0, roots);
        return startsBelow;
    }

    /// <summary>Makes x − level the function of order 0, and returns its value at 0.</summary>
    protected abstract double Subtract(double level);

    /// <summary>A bound on the roots that the function of this order has in the span.</summary>
    protected abstract int MostRoots(int order);

    /// <summary>Makes the function of the next order.</summary>
    protected abstract void Differentiate(int order);

    /// <summary>The function of this order at a point, and Newton's step from there towards a root.</summary>
    protected abstract (double Value, double Step) Evaluate(int order, double u);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Isolate(int order, List<double> roots)
    {
        int most = MostRoots(order);
        if (most == 0)
        {
            return;
        }

        if (most > 1)
        {
            Differentiate(order);
            Isolate(order + 1, roots);
        }

        // The list holds the next order's roots, and is overwritten with this one's.
        roots.Add(Length);
        (int found, double low, (double Value, double Step) atLow) = (0, 0, Evaluate(order, 0));
        for (int at = 0; at < roots.Count; at++)
        {
            double high = roots[at];
            (double Value, double Step) atHigh = Evaluate(order, high);
            if (atLow.Value < 0 != atHigh.Value < 0)
            {
                roots[found++] = Solve(order, low, high, low + atLow.Step, rises: atLow.Value < 0);
            }

            (low, atLow) = (high, atHigh);
        }

        roots.RemoveRange(found, roots.Count - found);
    }

    /// <summary>Newton's method, with bisection wherever a step leaves the bracket, and at every other step once it is slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Solve(int order, double low, double high, double guess, bool rises)
    {
        for (int pass = 0; pass < 200 && high - low > Tolerance * low; pass++)
        {
            double u = guess > low && guess < high && (pass < 12 || pass % 2 == 0) ? guess : (low + high) / 2;
            (double value, double step) = Evaluate(order, u);
            ((low, high), guess) = (value < 0 == rises ? (u, high) : (low, u), u + step);
            if (Math.Abs(step) <= Tolerance * u)
            {
                return Math.Clamp(guess, low, high);
            }
        }

        return (low + high) / 2;
    }
}
