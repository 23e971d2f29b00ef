using System.Text.Json;
using Hawkline.Text;

namespace Hawkline.Models.Baselines;

/// <summary>A rate for each span [edge, next edge) of the clock. The first and the last span have no outer end.</summary>
public sealed class StepsBaseline : MovingBaseline
{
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

    internal override IReadOnlyList<string> ParameterNames => [.. _steps.Names("rates")];

    internal override IReadOnlyList<double> ParameterValues => Rates;

    internal override IReadOnlyList<double> Breaks => Edges;

    /// <inheritdoc/>
    public override double RateAt(double time) => _steps.At(time);

    internal static Baseline Read(JsonValue json)
    {
        (double[] edges, double[] rates) = (json["edges"].Numbers(), json["rates"].Numbers());
        return json.Build(() => new StepsBaseline(edges, rates));
    }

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
}
