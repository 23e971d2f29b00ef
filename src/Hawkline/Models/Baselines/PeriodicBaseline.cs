using System.Text.Json;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Baselines;

/// <summary>Steps that repeat: a rate for each span [edge, next edge) of the time on the clock, modulo a period.</summary>
public sealed class PeriodicBaseline : MovingBaseline
{
    /// <summary>The most steps in all the windows of a fit, since some methods visit each.</summary>
    private const int MostSteps = 10_000_000;

    private readonly StepsBaseline _cycle;

    /// <summary>Makes the baseline.</summary>
    /// <param name="period">In seconds. A cycle starts at time zero of the clock.</param>
    /// <param name="edges">The inner edges, rising, in seconds from a cycle's start: above 0 and below the period.</param>
    /// <param name="rates">Per second, zero or more: one more than there are edges.</param>
    public PeriodicBaseline(double period, IEnumerable<double> edges, IEnumerable<double> rates)
    {
        (Period, _cycle) = (Require.Positive(nameof(period), period), new StepsBaseline(edges, rates));
        if (Edges.Any(edge => edge <= 0 || edge >= period))
        {
            throw new InputException($"an edge is not inside the period. Give edges above 0 and below {Words.Exact(period)}.");
        }
    }

    /// <summary>The length of a cycle, in seconds.</summary>
    public double Period { get; }

    /// <summary>The inner edges, in seconds from a cycle's start.</summary>
    public IReadOnlyList<double> Edges => _cycle.Edges;

    /// <summary>Events per second in each step.</summary>
    public IReadOnlyList<double> Rates => _cycle.Rates;

    /// <inheritdoc/>
    public override string Kind => "periodic";

    internal static BaselineKind Definition { get; } =
        new("periodic", "periodic(PERIOD,WIDTH), periodic(PERIOD,edges=TIME,...)", Parse, Read, Parameterise);

    internal override string Spec =>
        Edges.Count == 0 ? "constant" : $"periodic({Words.Exact(Period)},edges={string.Join(',', Edges.Select(Words.Exact))})";

    internal override IReadOnlyList<string> ParameterNames => _cycle.ParameterNames;

    internal override IReadOnlyList<double> ParameterValues => Rates;

    internal override int FileVersion => 2;

    /// <inheritdoc/>
    public override double RateAt(double time) => _cycle.RateAt(Offset(time));

    internal override IEnumerable<double> Breaks(double from, double to)
    {
        for (double cycle = Math.Floor(from / Period); cycle * Period <= to; cycle++)
        {
            double start = cycle * Period;
            foreach (double time in Edges.Prepend(0).Select(edge => start + edge).Where(time => time > from && time <= to))
            {
                yield return time;
            }
        }
    }

    internal override int? StepAt(double time) => _cycle.StepAt(Offset(time));

    internal override double IntegralGradient(double start, double length, Span<double> gradient)
    {
        double offset = Offset(start),
            first = Math.Min(length, Period - offset),
            cycles = Math.Floor((length - first) / Period),
            sum =
                _cycle.IntegralGradient(offset, first, gradient) + _cycle.IntegralGradient(0, length - first - (cycles * Period), gradient);
        for (int step = 0; cycles > 0 && step < Rates.Count; step++)
        {
            double time = cycles * ((step < Edges.Count ? Edges[step] : Period) - (step > 0 ? Edges[step - 1] : 0));
            sum += Rates[step] * time;
            if (!gradient.IsEmpty)
            {
                gradient[step] += time;
            }
        }

        return sum;
    }

    internal override double Gradient(double time, Span<double> gradient) => _cycle.Gradient(Offset(time), gradient);

    internal override double Highest(double from, double to) =>
        to - from >= Period ? Rates.Max()
        : Offset(from) <= Offset(to) ? _cycle.Highest(Offset(from), Offset(to))
        : Math.Max(_cycle.Highest(Offset(from), Period), _cycle.Highest(0, Offset(to)));

    internal override ModelPart Rebuilt(double[] values) => new PeriodicBaseline(Period, Edges, values);

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteNumber("period", Period);
        _cycle.WriteParameters(json);
    }

    private static PartSpec? Parse(List<SpecText> arguments)
    {
        PartSpec? spec = arguments is [{ } period, _, ..]
            ? StepsBaseline.ParseSteps(new("periodic", []) { Period = period.Duration() }, arguments[1..])
            : null;
        return spec is null || (spec.Edges.All(edge => edge > 0 && edge < spec.Period) && !(spec.Width >= spec.Period))
            ? spec
            : throw arguments[1].Fault("the steps do not fit in the period. Give a width, or edges, above 0 and below it.");
    }

    private static PeriodicBaseline Read(JsonValue json)
    {
        (double period, double[] edges, double[] rates) = (json["period"].Number, json["edges"].Numbers(), json["rates"].Numbers());
        return json.Build(() => new PeriodicBaseline(period, edges, rates));
    }

    private static BaselineParameters Parameterise(PartSpec spec, PartData data)
    {
        double period = TimeText.ToDouble(spec.Period!.Value);
        double[] edges = StepsBaseline.EdgesOf(spec, 0, spec.Period.Value),
            ends = [0, .. edges, period];
        if (data.ObservedTime / period * (edges.Length + 1) > MostSteps)
        {
            throw new InputException($"The baseline's steps cut the data into more than {Words.Count(MostSteps)}. Give a longer period.");
        }

        return new PeriodicBaseline(period, edges, new double[edges.Length + 1]).ByStep(data, step => (ends[step] + ends[step + 1]) / 2);
    }

    /// <summary>The time since the start of its cycle.</summary>
    private double Offset(double time) => time % Period is var offset && offset < 0 ? offset + Period : offset;
}
