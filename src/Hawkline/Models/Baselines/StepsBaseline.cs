using System.Text.Json;
using Hawkline.Events;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Baselines;

/// <summary>A rate for each span [edge, next edge) of the clock. The first and the last span have no outer end.</summary>
public sealed class StepsBaseline : MovingBaseline
{
    private const int MostSteps = 1000;

    private readonly Bins _steps;

    /// <summary>Makes the baseline.</summary>
    /// <param name="edges">The inner edges, in seconds on the clock, rising.</param>
    /// <param name="rates">Per second, zero or more: one more than there are edges.</param>
    public StepsBaseline(IEnumerable<double> edges, IEnumerable<double> rates) => _steps = new Bins(edges, rates, "rate");

    /// <summary>The inner edges, in seconds on the clock.</summary>
    public IReadOnlyList<double> Edges => _steps.Edges;

    /// <summary>Events per second in each step.</summary>
    public IReadOnlyList<double> Rates => _steps.Values;

    /// <inheritdoc/>
    public override string Kind => "steps";

    internal static BaselineKind Definition { get; } =
        new("steps", "steps(WIDTH), steps(edges=TIME,...)", arguments => ParseSteps(new("steps", []), arguments), Read, Parameterise);

    /// <summary>By its width if the edges are evenly spaced, so that the spec suits any window.</summary>
    internal override string Spec =>
        Edges.Zip(Edges.Skip(1), (edge, next) => next - edge).Distinct().ToList() switch
        {
            [] when Edges is [] or [0] => "constant",
            [] => $"steps({Words.Exact(Math.Abs(Edges[0]))})",
            [double width] => $"steps({Words.Exact(width)})",
            _ => $"steps(edges={string.Join(',', Edges.Select(Words.Exact))})",
        };

    internal override IReadOnlyList<string> ParameterNames => [.. _steps.Names("rates")];

    internal override IReadOnlyList<double> ParameterValues => Rates;

    /// <inheritdoc/>
    public override double RateAt(double time) => _steps.At(time);

    internal static Baseline Read(JsonValue json)
    {
        (double[] edges, double[] rates) = (json["edges"].Numbers(), json["rates"].Numbers());
        return json.Build(() => new StepsBaseline(edges, rates));
    }

    /// <summary>Adds to a spec the width of its steps, or else their edges.</summary>
    internal static PartSpec? ParseSteps(PartSpec spec, List<SpecText> arguments)
    {
        if (arguments.FirstOrDefault()?.Around('=') is not ({ Text: "edges" }, { } first))
        {
            return arguments is [{ } width] ? spec with { Width = width.Duration() } : null;
        }

        List<decimal> edges = [];
        foreach (SpecText edge in arguments.Skip(1).Prepend(first))
        {
            edges.Add(
                !TimeText.TryParse(edge.Text, out decimal time)
                    ? throw edge.Fault($"{Words.Quote(edge.Text)} is not a time. Write it as in 43200 or 12:00.")
                : edges is [.., decimal last] && time <= last
                    ? throw edge.Fault("the edges do not rise. Put them in rising order, with none repeated.")
                : time
            );
        }

        return spec with
        {
            Edges = edges,
        };
    }

    /// <summary>
    /// The spec's own edges, or else those of its width from a start. A last step of under a twentieth joins the one before.
    /// </summary>
    internal static double[] EdgesOf(PartSpec spec, decimal from, decimal to)
    {
        double count = spec.Width is { } each
            ? Math.Max(1, Math.Ceiling(((double)(to - from) / (double)each) - 0.05))
            : spec.Edges.Count + 1;
        if (count > MostSteps)
        {
            throw new InputException(
                $"The baseline's steps cut {TimeText.Exact(to - from)} s into more than {Words.Count(MostSteps)}. Give wider steps."
            );
        }

        return
        [
            .. (spec.Width is { } width ? Enumerable.Range(1, (int)count - 1).Select(step => from + (step * width)) : spec.Edges).Select(
                TimeText.ToDouble
            ),
        ];
    }

    internal override IEnumerable<double> Breaks(double from, double to) => Edges.Where(edge => edge > from && edge <= to);

    internal override int? StepAt(double time) => _steps.IndexOf(time);

    internal override double IntegralGradient(double start, double length, Span<double> gradient)
    {
        double sum = 0;
        for (int step = _steps.IndexOf(start); length > 0; step++)
        {
            double part = step < Edges.Count ? Math.Min(length, Edges[step] - start) : length;
            (sum, length, start) = (sum + (Rates[step] * part), length - part, start + part);
            if (!gradient.IsEmpty)
            {
                gradient[step] += part;
            }
        }

        return sum;
    }

    internal override double Gradient(double time, Span<double> gradient)
    {
        int step = _steps.IndexOf(time);
        gradient[step]++;
        return Rates[step];
    }

    internal override double Highest(double from, double to)
    {
        double highest = 0;
        for (int step = _steps.IndexOf(from), last = _steps.IndexOf(to); step <= last; step++)
        {
            highest = Math.Max(highest, Rates[step]);
        }

        return highest;
    }

    internal override ModelPart Rebuilt(double[] values) => new StepsBaseline(Edges, values);

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteList("edges", Edges);
        json.WriteList("rates", Rates);
    }

    private static BaselineParameters Parameterise(PartSpec spec, PartData data)
    {
        Window window = data.Window;
        if (spec.Edges.Where(edge => edge <= window.From || edge >= window.To).Select(TimeText.Exact).ToList() is { Count: > 0 } outside)
        {
            throw new InputException(
                $"The baseline has an edge at {Words.List(outside)}, which is not inside the window {window}. Give only inner edges."
            );
        }

        double[] edges = EdgesOf(spec, window.From, window.To),
            ends = [TimeText.ToDouble(window.From), .. edges, TimeText.ToDouble(window.To)];
        return new StepsBaseline(edges, new double[edges.Length + 1]).ByStep(data, step => double.Lerp(ends[step], ends[step + 1], 0.01));
    }
}
