using System.Runtime.CompilerServices;
using System.Text.Json;
using Hawkline.Events;
using Hawkline.Models.History;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Factors;

/// <summary>
/// A factor that reads the recent rows and the time since the latest: one type's part of a <see cref="HistoryNetwork"/>. It changes
/// between rows, so passes take it through a <see cref="HistoryState"/>, and it has no parameters with names.
/// </summary>
/// <param name="network">What all the types share.</param>
/// <param name="type">An index into the network's types.</param>
internal sealed class HistoryFactor(HistoryNetwork network, int type) : Factor
{
    public const string LogLinear = "history",
        Neural = "neural";

    /// <summary>By network and series, the results of <see cref="Along"/> for every type, which take one pass together.</summary>
    private static readonly ConditionalWeakTable<HistoryNetwork, ConditionalWeakTable<EventSeries, double[][]>> Means = [];

    public override string Kind => network.HasHiddenLayers ? Neural : LogLinear;

    public HistoryNetwork Network => network;

    public int Type => type;

    internal static FactorKind[] Definitions { get; } = [Define(LogLinear), Define(Neural)];

    /// <summary>The named columns, of numbers or of labels. The column of kinds is not among them.</summary>
    internal override IEnumerable<string> Columns => network.Inputs.Columns.Select(column => column.Name);

    internal override IEnumerable<string> NumberColumns =>
        network.Inputs.Columns.Where(column => column.Labels is null).Select(column => column.Name);

    internal override IReadOnlyList<string> ParameterNames => [];

    internal override IReadOnlyList<double> ParameterValues => [];

    internal override int FileVersion => 2;

    /// <summary>The history factor that a factor is, or has among its members. Null if there is none.</summary>
    public static HistoryFactor? Of(Factor? factor) => factor?.Members.OfType<HistoryFactor>().FirstOrDefault();

    public static bool IsOne(PartSpec factor) => factor.Kind is LogLinear or Neural;

    /// <summary>The factor has no value for a book alone. Its scale is such that 1 is typical.</summary>
    internal override double At(Func<string, string> labels, Func<string, double> numbers) => 1;

    /// <summary>Its mean over the time for which each row holds, which is right for means over time and for nothing else.</summary>
    internal override RowValues Along(EventSeries series) =>
        RowValues.ByRow(Means.GetOrCreateValue(network).GetValue(series, MeansAlong)[type]);

    internal override ModelPart Rebuilt(double[] values) => new HistoryFactor(network, type);

    internal override void WriteParameters(Utf8JsonWriter json) => json.WriteString("type", network.Types[type]);

    private static FactorKind Define(string name) =>
        new(
            name,
            $"{name}(COLUMN,...)",
            columns => columns is [] ? new PartSpec(name, []) : PartKind.ParseColumns(name, labels: false, takesAll: true)(columns),
            FactorForm.Other,
            Read,
            (_, _) => throw new InvalidOperationException("A history factor is trained apart from the other parts.")
        );

    private static HistoryFactor Read(JsonValue json)
    {
        (HistoryNetwork shared, string name) = (HistoryFile.Of(json), json["type"].Text);
        return new(shared, shared.Types.ToList().IndexOf(json["type"].Build(() => Require.OneOf("type", name, shared.Types))));
    }

    private double[][] MeansAlong(EventSeries series)
    {
        (var walk, double[] factors) = (new HistoryWalk(network, series), new double[network.Types.Count]);
        double[][] means = [.. factors.Select(_ => new double[Math.Max(1, series.Rows)])];
        for (int row = 0; row < series.Rows; row++)
        {
            walk.AddBefore(row + 1);
            (double from, double to) = (series.Times[row], row + 1 < series.Rows ? series.Times[row + 1] : series.To);
            for ((int bin, int last) = walk.BinsOf(from, to); bin <= last && to > from; bin++)
            {
                walk.State.Factors(bin, factors);
                double share = walk.TimeIn(bin, from, to) / (to - from);
                for (int each = 0; each < factors.Length; each++)
                {
                    means[each][row] += share * factors[each];
                }
            }
        }

        return means;
    }
}
