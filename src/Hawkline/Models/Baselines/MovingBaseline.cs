using Hawkline.Events;
using Hawkline.Models.Parameters;

namespace Hawkline.Models.Baselines;

/// <summary>A baseline that is a function of the time on the input's own clock, and so is the same in every episode.</summary>
public abstract class MovingBaseline : Baseline
{
    private protected MovingBaseline() { }

    /// <summary>Events per second at a time on the clock.</summary>
    public abstract double RateAt(double time);

    /// <summary>The times in (from, to] at which the rate or its slope jumps, in rising order.</summary>
    internal virtual IEnumerable<double> Breaks(double from, double to) => [];

    /// <summary>How much of a span without a break a polynomial of degree 11 can follow the rate over, from its start.</summary>
    internal virtual double SmoothWidth(double from, double to) => double.PositiveInfinity;

    /// <summary>For a baseline that is constant between its breaks, the parameter that is its rate at a time. Otherwise null.</summary>
    internal virtual int? StepAt(double time) => null;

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

    /// <summary>
    /// For a baseline of steps, a coordinate for each rate. A step with no observed time is held at the type's mean rate.
    /// </summary>
    /// <param name="data">The data.</param>
    /// <param name="timeIn">A time within a step, at which a saved baseline is read.</param>
    internal BaselineParameters ByStep(PartData data, Func<int, double> timeIn)
    {
        double[] observed = new double[ParameterValues.Count];
        foreach (EventSeries episode in data.Episodes)
        {
            Array.ForEach(episode.Intervals, each => IntegralGradient((double)episode.Origin + each.From, each.To - each.From, observed));
        }

        Coordinate OfStep(int type, int step) =>
            RateCoordinate(data, type, timeIn(step), new Effect(step)) is var rate && observed[step] > 0 ? rate : rate.Unreached();
        return new(type => (this, [.. observed.Select((_, step) => OfStep(type, step))]));
    }
}
