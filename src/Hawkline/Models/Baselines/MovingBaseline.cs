using Hawkline.Events;

namespace Hawkline.Models.Baselines;

/// <summary>A baseline that is a function of the time on the input's own clock, and so is the same in every episode.</summary>
public abstract class MovingBaseline : Baseline
{
    private protected MovingBaseline() { }

    /// <summary>The times at which the rate or its slope jumps, in rising order.</summary>
    internal virtual IReadOnlyList<double> Breaks => [];

    /// <summary>The longest span without a break over which a polynomial of degree 11 follows the rate.</summary>
    internal virtual double SmoothWidth => double.PositiveInfinity;

    /// <summary>Events per second at a time on the clock.</summary>
    public abstract double RateAt(double time);

    /// <summary>The rate's integral over a span. It takes a length, since a short one would be lost beside a large time.</summary>
    internal double Integral(double start, double length) => IntegralGradient(start, length, []);

    /// <summary>Returns the integral, and adds its derivative in each parameter to the gradient unless that is empty.</summary>
    internal abstract double IntegralGradient(double start, double length, Span<double> gradient);

    /// <summary>Returns the rate, and adds its derivative in each parameter to the gradient.</summary>
    internal abstract double Gradient(double time, Span<double> gradient);

    /// <summary>A bound on the rate from one time to another, both included.</summary>
    internal abstract double Highest(double from, double to);

    /// <summary>The rows give it nothing.</summary>
    internal override RowValues Along(EventSeries series) => RowValues.Constant(0);
}
