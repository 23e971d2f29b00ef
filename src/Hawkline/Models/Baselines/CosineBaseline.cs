using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Baselines;

/// <summary>floor + amplitude × (1 + cos(frequency × t + phase)), with t on the clock.</summary>
/// <param name="floor">The lowest rate per second, zero or more.</param>
/// <param name="amplitude">Half the swing, per second, zero or more.</param>
/// <param name="frequency">Radians per second.</param>
/// <param name="phase">Radians.</param>
public sealed class CosineBaseline(double floor, double amplitude, double frequency, double phase) : MovingBaseline
{
    /// <summary>The lowest rate, per second.</summary>
    public double Floor { get; } = Require.NotNegative(nameof(floor), floor);

    /// <summary>Half the swing, per second.</summary>
    public double Amplitude { get; } = Require.NotNegative(nameof(amplitude), amplitude);

    /// <summary>Radians per second.</summary>
    public double Frequency { get; } = Require.Finite(nameof(frequency), frequency);

    /// <summary>Radians.</summary>
    public double Phase { get; } = Require.Finite(nameof(phase), phase);

    /// <inheritdoc/>
    public override string Kind => "cosine";

    internal static BaselineKind Definition { get; } =
        new("cosine", "cosine, cosine(period=DURATION,phase=RADIANS)", Parse, Read, Parameterise);

    internal override IReadOnlyList<string> ParameterNames => ["floor", "amplitude", "frequency", "phase"];

    internal override IReadOnlyList<double> ParameterValues => [Floor, Amplitude, Frequency, Phase];

    /// <inheritdoc/>
    public override double RateAt(double time) => Floor + (Amplitude * (1 + Math.Cos((Frequency * time) + Phase)));

    internal static Baseline Read(JsonValue json) =>
        new CosineBaseline(
            json.Parameter("floor", Require.NotNegative),
            json.Parameter("amplitude", Require.NotNegative),
            json.Parameter("frequency", Require.Finite),
            json.Parameter("phase", Require.Finite)
        );

    internal override Baseline Standardised() => new CosineBaseline(Floor, Amplitude, Frequency, Math.IEEERemainder(Phase, Math.Tau));

    internal override double SmoothWidth(double from, double to) => 3 / Math.Abs(Frequency);

    internal override double IntegralGradient(double start, double length, Span<double> gradient)
    {
        // About the middle, ∫ cos = length × cos(angle) × sin(x) / x, with x half the angle that the span sweeps.
        (double middle, double x) = (start + (length / 2), Frequency * length / 2);
        (double sin, double cos) = Math.SinCos((Frequency * middle) + Phase);
        bool small = Math.Abs(x) < 1e-3;
        double sinc = small ? 1 - (x * x / 6) : Math.Sin(x) / x,
            wave = length * (1 + (cos * sinc));
        if (!gradient.IsEmpty)
        {
            double turn = -Amplitude * length * sin * sinc;
            gradient[0] += length;
            gradient[1] += wave;
            gradient[2] += (turn * middle) + (Amplitude * length * cos * (small ? -x / 3 : (Math.Cos(x) - sinc) / x) * length / 2);
            gradient[3] += turn;
        }

        return (Floor * length) + (Amplitude * wave);
    }

    internal override double Gradient(double time, Span<double> gradient)
    {
        (double sin, double cos) = Math.SinCos((Frequency * time) + Phase);
        gradient[0]++;
        gradient[1] += 1 + cos;
        gradient[2] -= Amplitude * sin * time;
        gradient[3] -= Amplitude * sin;
        return Floor + (Amplitude * (1 + cos));
    }

    internal override double Highest(double from, double to) =>
        Math.Floor(((Frequency * from) + Phase) / Math.Tau) == Math.Floor(((Frequency * to) + Phase) / Math.Tau)
            ? Math.Max(RateAt(from), RateAt(to))
            : Floor + (2 * Amplitude);

    internal override ModelPart Rebuilt(double[] values) => new CosineBaseline(values[0], values[1], values[2], values[3]);

    private static PartSpec? Parse(List<SpecText> arguments) =>
        arguments.Aggregate((PartSpec?)new PartSpec("cosine", []), (spec, argument) => argument.Around('=') switch
            {
                ({ Text: "period" }, { } value) when spec is { Period: null } => spec with { Period = value.Duration() },
                ({ Text: "phase" }, { } value) when spec is { Phase: null } => spec with { Phase = value.Number("phase", Require.Finite) },
                _ => null,
            });

    /// <summary>
    /// A free frequency runs from a quarter of a cycle in the window to one cycle for each event. Where the phase is free too, its
    /// coordinate is the phase at the window's middle, which does not depend on where the clock starts.
    /// </summary>
    private static BaselineParameters Parameterise(PartSpec spec, PartData data)
    {
        (double from, double to) = (TimeText.ToDouble(data.Window.From), TimeText.ToDouble(data.Window.To));
        (double middle, double cycle, double? held) = ((from + to) / 2, Math.Tau / (to - from), Math.Tau / (double?)spec.Period);
        Coordinate amplitude =
                new(Smoothness.Linear, 0, double.PositiveInfinity, 0, new Effect(1)) { Read = part => (part as CosineBaseline)?.Amplitude },
            phase =
                new(Smoothness.Smooth, double.NegativeInfinity, double.PositiveInfinity, 0, new Effect(3))
                {
                    LongestStep = 1,
                    Read = part => part is CosineBaseline saved ? saved.Phase + ((saved.Frequency - (held ?? 0)) * middle) : null,
                },
            frequency =
                new(Smoothness.Smooth, cycle / 4, cycle * (1 + data.Counts.Sum()), cycle, new(2), new(3, -middle))
                {
                    LongestStep = cycle / 4,
                    Read = part => (part as CosineBaseline)?.Frequency,
                };
        if (spec.Phase is { } heldPhase)
        {
            // Only the frequency can then bring a saved wave's crests to their places in the window.
            frequency = frequency with
            {
                Effects = [new(2)],
                LongestStep = Math.Min(cycle / 4, 1 / Math.Abs(middle)),
                Read = part =>
                    part is CosineBaseline saved
                        ? saved.Frequency + (middle == 0 ? 0 : Math.IEEERemainder(saved.Phase - heldPhase, Math.Tau) / middle)
                        : null,
            };
        }

        Coordinate[] wave =
        [
            amplitude,
            .. spec.Phase is null ? [phase] : (Coordinate[])[],
            .. held is null ? [frequency] : (Coordinate[])[],
        ];
        return new(type =>
        {
            Coordinate floor = RateCoordinate(data, type, from, new Effect(0));
            return (
                new CosineBaseline(0, 0, held ?? cycle, spec.Phase ?? 0),
                [floor with { Read = part => (part as CosineBaseline)?.Floor ?? floor.Read!(part) }, .. wave]
            );
        });
    }
}
