using System.Text.Json;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Baselines;

/// <summary>A baseline of a user's <see cref="BaselineKind"/>: rate × shape(t).</summary>
internal sealed class FormulaBaseline(
    Formula shape,
    Formula integral,
    Func<ReadOnlySpan<double>, double, double, double> highest,
    double rate
) : MovingBaseline
{
    public override string Kind => shape.Kind;

    internal override IReadOnlyList<string> ParameterNames => Beside("rate", shape.Names);

    internal override IReadOnlyList<double> ParameterValues => [rate, .. shape.Values];

    internal override int FileVersion => 2;

    /// <summary>The baseline of rate 1 whose parameters are at their starts.</summary>
    public static FormulaBaseline AtStart(
        string name,
        IEnumerable<PartParameter> parameters,
        Func<ReadOnlySpan<double>, double, double> shape,
        Func<ReadOnlySpan<double>, double, double, double> integral,
        Func<ReadOnlySpan<double>, double, double, double> highest
    )
    {
        ArgumentNullException.ThrowIfNull(shape);
        ArgumentNullException.ThrowIfNull(integral);
        ArgumentNullException.ThrowIfNull(highest);
        PartParameter[] declared = Require.Items(parameters);
        if (Array.Exists(declared, parameter => parameter.PerColumn || parameter.Name == "rate"))
        {
            throw new ArgumentException("A baseline reads no columns, and the name rate is taken.", nameof(parameters));
        }

        // Rounding can leave the integral over a very short span just below zero.
        var ofTime = new Formula(name, declared, (values, time) => shape(values, time[0]));
        var ofSpan = new Formula(name, declared, (values, span) => Math.Max(0, integral(values, span[0], span[1])));
        return new FormulaBaseline(ofTime, ofSpan, highest, 1);
    }

    public override double RateAt(double time) => rate * shape.At(shape.Values, [time]);

    public Baseline Read(JsonValue json) =>
        this.WithValues([json.Parameter("rate", Require.NotNegative), .. shape.ReadValues(json).Values]);

    public BaselineParameters Parameterise(PartSpec spec, PartData data)
    {
        Coordinate Readable(Coordinate coordinate, int at) =>
            coordinate with
            {
                Read = saved =>
                    ((Baseline)saved).Kind == spec.Kind || (at == 0 && saved is ConstantBaseline) ? saved.ParameterValues[at] : null,
            };
        return new(type => (this, [.. shape.Coordinates(first: 1).Prepend(data.Rate(type, new Effect(0))).Select(Readable)]));
    }

    internal override double IntegralGradient(double start, double length, Span<double> gradient) =>
        Evaluate(integral, [start, length], gradient);

    internal override double Gradient(double time, Span<double> gradient) => Evaluate(shape, [time], gradient);

    internal override double Highest(double from, double to) => rate * highest(shape.Values, from, to);

    /// <summary>The longest of a span's halves, quarters and so on over which the shape's quadrature gives its integral.</summary>
    internal override double SmoothWidth(double from, double to)
    {
        double width = to - from;
        for (int halving = 0; halving < 40 && !IsSmoothOver(from, width); halving++)
        {
            width /= 2;
        }

        return width;
    }

    internal override ModelPart Rebuilt(double[] values) =>
        new FormulaBaseline(shape.With(values[1..]), integral, highest, Require.NotNegative("rate", values[0]));

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteNumber("rate", rate);
        shape.Write(json);
    }

    private bool IsSmoothOver(double from, double width)
    {
        // A rule of four points is exact to degree 7, so the square of a shape that passes is within reach of one of eight.
        double quadrature = width * FourPoints.Sum(point => point.Weight * shape.At(shape.Values, [from + (width * point.Node)]));
        return Math.Abs(quadrature - integral.At(shape.Values, [from, width])) <= 1e-6 * quadrature;
    }

    private static (double Node, double Weight)[] FourPoints { get; } = Numerics.Quadrature.GaussLegendre(4);

    private double Evaluate(Formula formula, ReadOnlySpan<double> inputs, Span<double> gradient)
    {
        double unit = formula.At(shape.Values, inputs);
        if (!gradient.IsEmpty)
        {
            gradient[0] += unit;
            formula.AddGradient(shape.Values, inputs, rate, gradient[1..]);
        }

        return rate * unit;
    }
}
