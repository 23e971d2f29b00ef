using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Baselines;

/// <summary>intercept + slope × t, with t on the clock, and zero where that is negative.</summary>
/// <param name="intercept">The line's value at time zero, per second.</param>
/// <param name="slope">Its change in a second.</param>
public sealed class LinearBaseline(double intercept, double slope) : MovingBaseline
{
    /// <summary>The line's value at time zero, per second.</summary>
    public double Intercept { get; } = Require.Finite(nameof(intercept), intercept);

    /// <summary>Its change in a second.</summary>
    public double Slope { get; } = Require.Finite(nameof(slope), slope);

    /// <inheritdoc/>
    public override string Kind => "linear";

    internal static BaselineKind Definition { get; } = new("linear", "linear", BaselineKind.NoArguments("linear"), Read, Parameterise);

    internal override IReadOnlyList<string> ParameterNames => ["intercept", "slope"];

    internal override IReadOnlyList<double> ParameterValues => [Intercept, Slope];

    /// <inheritdoc/>
    public override double RateAt(double time) => Math.Max(0, Intercept + (Slope * time));

    internal static Baseline Read(JsonValue json) =>
        new LinearBaseline(json.Parameter("intercept", Require.Finite), json.Parameter("slope", Require.Finite));

    internal override IEnumerable<double> Breaks(double from, double to) =>
        -Intercept / Slope is var zero && zero > from && zero <= to ? [zero] : [];

    internal override double IntegralGradient(double start, double length, Span<double> gradient)
    {
        double zero = Slope == 0 ? 0 : Math.Clamp((-Intercept / Slope) - start, 0, length);
        (double from, double to) = Slope < 0 ? (0, zero) : (zero, Slope == 0 && Intercept < 0 ? 0 : length);
        double middle = start + ((from + to) / 2);
        if (!gradient.IsEmpty)
        {
            gradient[0] += to - from;
            gradient[1] += (to - from) * middle;
        }

        return (to - from) * RateAt(middle);
    }

    internal override double Gradient(double time, Span<double> gradient)
    {
        if (Intercept + (Slope * time) >= 0)
        {
            gradient[0]++;
            gradient[1] += time;
        }

        return RateAt(time);
    }

    internal override double Highest(double from, double to) => RateAt(Slope > 0 ? to : from);

    internal override ModelPart Rebuilt(double[] values) => new LinearBaseline(values[0], values[1]);

    /// <summary>The coordinates are the rates at the window's two ends, which do not depend on where the clock starts.</summary>
    private static BaselineParameters Parameterise(PartSpec spec, PartData data)
    {
        (double from, double to) = (TimeText.ToDouble(data.Window.From), TimeText.ToDouble(data.Window.To));
        double length = to - from;
        return new(type =>
            (
                new LinearBaseline(0, 0),
                [
                    RateCoordinate(data, type, from, new(0, to / length), new(1, -1 / length)),
                    RateCoordinate(data, type, to, new(0, -from / length), new(1, 1 / length)),
                ]
            )
        );
    }
}
