namespace Hawkline.Models.Kernels;

/// <summary>
/// The shape of a kernel term: a density over the lag, in seconds, from an event to its direct offspring. For a kernel of your own,
/// derive from this and call <see cref="KernelKind.Register"/>. Its derivatives are then taken by differences.
/// </summary>
public abstract class Kernel
{
    /// <summary>Less than this share of the mass lies beyond <see cref="Reach"/>.</summary>
    internal const double LostMass = 2e-16;

    private KernelDifferences? _differences;
    private double[]? _quantiles;
    private (double Lag, double Height)[]? _tops;

    /// <summary>Checks the values against the kind's parameters.</summary>
    /// <exception cref="InputException">A value is out of its range.</exception>
    protected Kernel(KernelKind kind, params double[] values)
    {
        ArgumentNullException.ThrowIfNull(kind);
        (Family, Values) = (kind, Array.AsReadOnly(kind.Checked(values)));
    }

    /// <summary>The kind's name in specs and model files.</summary>
    public string Kind => Family.Name;

    /// <summary>The parameters' values, in the kind's order.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The typical lag, in seconds: the median, unless the kind says otherwise.</summary>
    public virtual double TimeScale => Quantile(0.5);

    /// <summary>Every lag at which the density has a local maximum, zero included if it starts by falling.</summary>
    public abstract IReadOnlyList<double> Modes { get; }

    /// <summary>The lags at which the density or its slope jumps, in rising order. Zero need not be listed.</summary>
    public virtual IReadOnlyList<double> Breaks => [];

    internal KernelKind Family { get; }

    /// <summary>Below this lag there is no mass to speak of.</summary>
    internal virtual double Onset => 0;

    /// <summary>Beyond this lag there is no mass to speak of. It may be infinite.</summary>
    internal virtual double Reach => Quantiles[3];

    /// <summary>The density between <see cref="Onset"/> and <see cref="Reach"/>, if it has that form.</summary>
    internal LogForm? Form { get; private protected init; }

    /// <summary>Whether the density's slope jumps at a lag that its parameters move.</summary>
    internal virtual bool HasKinks => Breaks.Count > 0;

    private double[] Quantiles =>
        _quantiles ??= [Quantile(0.25), Quantile(0.75), Quantile(0.99), Bisect(lag => Integral(lag) >= 1 - LostMass)];

    /// <summary>The density at a lag. It is zero at and below zero, since tied events do not excite each other.</summary>
    public abstract double Density(double lag);

    /// <summary>The density's integral from zero to the lag, which rises to 1.</summary>
    public abstract double Integral(double lag);

    /// <summary>The lag at which <see cref="Integral"/> reaches a share in (0, 1). A uniform share gives a random lag.</summary>
    public virtual double Quantile(double share) => Bisect(lag => Integral(lag) >= share);

    /// <summary>
    /// How long a range of lags, from this one on and short of the next break, can be for a polynomial of degree 11 to follow the density
    /// to about 1e-9 of its height. Sums over many events rely on it. Override it if the density has features finer than its quartiles.
    /// </summary>
    public virtual double SmoothWidth(double lag) =>
        Math.Min(lag - Breaks.LastOrDefault(edge => edge <= lag), Math.Max(Quantiles[1] - Quantiles[0], lag - Quantiles[2])) / 2;

    /// <summary>A bound on the density over the lags from one to another, both included.</summary>
    internal double Highest(double from, double to)
    {
        _tops ??= [.. Modes.Concat(Breaks).Select(lag => (lag, Math.Max(Density(Math.BitDecrement(lag)), Density(Above(lag)))))];
        double highest = to < 0 ? 0 : Math.Max(Density(Above(Math.Max(from, 0))), Math.Max(Density(from), Density(to)));
        foreach ((double lag, double height) in _tops)
        {
            highest = lag >= from && lag <= to ? Math.Max(highest, height) : highest;
        }

        return highest;

        static double Above(double lag) => Math.Max(Math.BitIncrement(lag), 1e-200);
    }

    /// <summary>Returns the density, and writes its derivative in each parameter and, after them, in the lag. Jumps do not count.</summary>
    internal virtual double Gradient(double lag, Span<double> gradient)
    {
        double density = Density(lag);
        if (Form is null)
        {
            (_differences ??= new KernelDifferences(this)).OfDensity(lag, gradient);
        }
        else if (density > 0)
        {
            Form.Gradient(lag, density, gradient);
        }
        else
        {
            gradient[..(Values.Count + 1)].Clear();
        }

        return density;
    }

    /// <summary>Returns the integral, and writes its derivative in each parameter and, after them, in the lag.</summary>
    internal double IntegralGradient(double lag, Span<double> gradient)
    {
        (double integral, double density) = (Integral(lag), Density(lag));
        gradient[..Values.Count].Clear();
        gradient[Values.Count] = density;
        if (lag > 0)
        {
            IntegralDerivatives(lag, integral, density, gradient);
        }

        return integral;
    }

    /// <summary>Writes the integral's derivative in each parameter, over zeros, at a lag above zero.</summary>
    private protected virtual void IntegralDerivatives(double lag, double integral, double density, Span<double> gradient) =>
        (_differences ??= new KernelDifferences(this)).OfIntegral(lag, gradient);

    /// <summary>The first lag that passes a test which, once passed, stays passed. Halving the bits takes 62 steps in any unit.</summary>
    private static double Bisect(Func<double, bool> passes)
    {
        (long low, long high) = (0, BitConverter.DoubleToInt64Bits(1e150));
        while (high - low > 1)
        {
            long middle = low + ((high - low) / 2);
            (low, high) = passes(BitConverter.Int64BitsToDouble(middle)) ? (low, middle) : (middle, high);
        }

        return BitConverter.Int64BitsToDouble(high);
    }
}
