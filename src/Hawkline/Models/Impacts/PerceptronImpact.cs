using System.Text.Json;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Impacts;

/// <summary>
/// σ(bias + Σ a × (column − centre)) / σ(bias), where σ is the logistic function. It is 1 where every mark is at its centre, which
/// is zero unless <see cref="Centres"/> says otherwise.
/// </summary>
/// <param name="source">The type whose events it applies to.</param>
/// <param name="bias">From −100 to 100.</param>
/// <param name="coefficients">a for each column of numbers.</param>
public sealed class PerceptronImpact(string source, double bias, IEnumerable<KeyValuePair<string, double>> coefficients) : Impact(source)
{
    /// <summary>
    /// The bound in a fit. A steep σ may have its step far from the centre. Past it, σ is an exponential or a constant to 1e-13.
    /// </summary>
    private const double LargestBias = 30;

    /// <summary>The argument of σ where every mark is at its centre.</summary>
    public double Bias { get; } = CheckBias(nameof(bias), bias);

    /// <summary>a, by column.</summary>
    public IReadOnlyDictionary<string, double> Coefficients { get; } = Require.Each("coefficient", coefficients, Require.Finite);

    /// <summary>By column. A fit leaves it empty, unless its marks lie too far from zero for the bias to make up for that.</summary>
    public IReadOnlyDictionary<string, double> Centres { get; internal init; } = ColumnCentres.None;

    /// <inheritdoc/>
    public override string Kind => "perceptron";

    internal static ImpactKind Definition { get; } = new("perceptron", Read, Parameterise);

    internal override int FileVersion => Centres.Count > 0 ? 2 : base.FileVersion;

    internal override IEnumerable<string> Columns => Coefficients.Keys;

    internal override IReadOnlyList<string> ParameterNames => Beside("bias", Columns);

    internal override IReadOnlyList<double> ParameterValues => [Bias, .. Coefficients.Values];

    internal static Impact Read(JsonValue json)
    {
        (string source, double bias) = (json["source"].Text, json.Parameter("bias", CheckBias));
        KeyValuePair<string, double>[] coefficients = json["coefficients"].Parameters("coefficient", Require.Finite);
        IReadOnlyDictionary<string, double> centres = ColumnCentres.Read(json, coefficients);
        return json.Build(() => new PerceptronImpact(source, bias, coefficients) { Centres = centres });
    }

    internal static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

    /// <summary>The argument of σ at these marks.</summary>
    internal double Argument(Func<string, double> numbers) => Bias + ColumnCentres.Combine(Coefficients, Centres, numbers);

    internal override double At(Func<string, string> labels, Func<string, double> numbers) => Logistic(Argument(numbers)) / Logistic(Bias);

    internal override double[] Of(EventSeries series, ReadOnlySpan<int> rows, double[][]? derivatives = null)
    {
        Column[] columns = [.. Columns.Select(series.GetColumn)];
        (double[] coefficients, double[] impacts, double unit) = ([.. Coefficients.Values], new double[rows.Length], Logistic(Bias));
        double[] centres = [.. Columns.Select(column => Centres.GetValueOrDefault(column))];
        double origin = Argument(_ => 0);
        for (int at = 0; at < rows.Length; at++)
        {
            double level = Logistic(origin + RowValues.Combine(columns, coefficients, rows[at]));
            impacts[at] = level / unit;
            derivatives?[0][at] = impacts[at] * (unit - level);
            for (int column = 0; derivatives is not null && column < columns.Length; column++)
            {
                derivatives[1 + column][at] = impacts[at] * (1 - level) * (columns[column].NumberAt(rows[at]) - centres[column]);
            }
        }

        return impacts;
    }

    internal override ModelPart Rebuilt(double[] values) =>
        new PerceptronImpact(Source, values[0], Columns.Zip(values[1..], KeyValuePair.Create)) { Centres = Centres };

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteNumber("bias", Bias);
        json.WriteNumbers("coefficients", Coefficients);
        ColumnCentres.Write(json, Centres);
    }

    /// <summary>
    /// The impact starts at 1 for every mark, and its columns are centred. Where no mark varies, the bias is only a scale.
    /// </summary>
    private static ImpactParameters Parameterise(PartSpec spec, PartData data, int source)
    {
        (double Centre, double Unit)[] scales = [.. spec.Columns.Select(column => ScaleOf(data, source, column))];
        var form = new PerceptronImpact(data.Types[source], 0, spec.Columns.Select(column => KeyValuePair.Create(column, 0.0)))
        {
            Centres = ColumnCentres.Of(spec.Columns, scales.Select(scale => scale.Centre)),
        };
        Coordinate bias = new(Smoothness.Smooth, -LargestBias, LargestBias, 0, new Effect(0))
        {
            LongestStep = Coordinate.LogStep,
            IsUnreached = !data.FixesScale && scales.All(scale => scale.Unit == 0),
        };
        Coordinate Coefficient(double unit, int at) =>
            new(Smoothness.Smooth, -100 * unit, 100 * unit, 0, new Effect(1 + at)) { LongestStep = 2 * unit, IsUnreached = unit == 0 };
        return new(form, [bias, .. scales.Select((scale, at) => Coefficient(scale.Unit, at))])
        {
            ForFile = fitted => ((PerceptronImpact)fitted).Uncentred(),
            Rescale = (impact, values) =>
            {
                var saved = (PerceptronImpact)impact;
                double argument = saved.Argument(column => form.Centres.GetValueOrDefault(column, saved.Centres.GetValueOrDefault(column)));
                return Logistic(values[0] = bias.Clamp(argument)) / Logistic(saved.Bias);
            },
        };
    }

    /// <summary>
    /// A column's centre, and one over its typical distance from there, or zero if it never changes. Both are medians, since order sizes
    /// have outliers of a thousand times the typical one. A held weight is that of marks of zero, so it leaves the centre there.
    /// </summary>
    private static (double Centre, double Unit) ScaleOf(PartData data, int source, string column)
    {
        static double Median(double[] sorted) => (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
        double[] marks = [.. data.Marks(source, column).Select(mark => mark.Column.NumberAt(mark.Row)).Order()];
        if (marks.Length == 0 || marks[0] == marks[^1])
        {
            return (0, 0);
        }

        double centre = data.FixesScale ? 0 : Median(marks);
        return (centre, 1 / Median([.. marks.Where(mark => mark != centre).Select(mark => Math.Abs(mark - centre)).Order()]));
    }

    /// <summary>The same curve with no centres, unless that would take the bias out of the range of a fit.</summary>
    private FileForm Uncentred()
    {
        double intercept = Argument(_ => 0);
        (double atZero, double atCentre) = (Logistic(intercept), Logistic(Bias));
        return Math.Abs(intercept) > LargestBias
            ? new(this)
            : new(new PerceptronImpact(Source, intercept, Coefficients), atZero / atCentre)
            {
                LogScaleGradient = [atCentre - atZero, .. Centres.Values.Select(centre => -centre * (1 - atZero))],
                InterceptGradient = [0, .. Centres.Values.Select(centre => -centre)],
            };
    }

    private static double CheckBias(string name, double value) =>
        Math.Abs(value) <= 100 ? value : throw new InputException($"{name} is {Words.Exact(value)}. Give a number from -100 to 100.");
}
