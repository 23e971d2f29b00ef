using System.Text.Json;
using Hawkline.Events;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Baselines;

/// <summary>A rate for each label of a column.</summary>
/// <param name="column">A column of labels.</param>
/// <param name="rates">Each label's rate per second, zero or more.</param>
public sealed class StateBaseline(string column, IEnumerable<KeyValuePair<string, double>> rates) : Baseline
{
    /// <summary>The column whose label picks the rate.</summary>
    public string Column { get; } = Require.Names("column", [column])[0];

    /// <summary>Events per second, by label.</summary>
    public IReadOnlyDictionary<string, double> Rates { get; } = Require.Each("rate", rates, Require.NotNegative);

    /// <inheritdoc/>
    public override string Kind => "state";

    internal static BaselineKind Definition { get; } =
        new("state", "state(COLUMN)", PartKind.ParseColumns("state", labels: true), Read, Parameterise)
        {
            MovesWithClock = false,
        };

    internal override string Spec => $"state({Column})";

    internal override IEnumerable<string> Columns => [Column];

    internal override bool ReadsLabels => true;

    internal override IReadOnlyList<string> ParameterNames => [.. Rates.Keys];

    internal override IReadOnlyList<double> ParameterValues => [.. Rates.Values];

    internal static Baseline Read(JsonValue json)
    {
        (string column, KeyValuePair<string, double>[] rates) = (
            json["column"].Text,
            json["rates"].Parameters("rate", Require.NotNegative)
        );
        return json.Build(() => new StateBaseline(column, rates));
    }

    internal override RowValues Along(EventSeries series) => RowValues.ByLabel(series, Column, Rates);

    internal override ModelPart Rebuilt(double[] values) => new StateBaseline(Column, Rates.Keys.Zip(values, KeyValuePair.Create));

    internal override void WriteParameters(Utf8JsonWriter json)
    {
        json.WriteString("column", Column);
        json.WriteNumbers("rates", Rates);
    }

    /// <summary>A label that the window never has is held at the type's mean rate.</summary>
    private static BaselineParameters Parameterise(PartSpec spec, PartData data)
    {
        var labels = new LabelCounts(data, spec.Columns[0]);
        var form = new StateBaseline(labels.Column, labels.Names.Select(name => KeyValuePair.Create(name, 0.0)));
        return new(type => (form, [.. labels.Names.Select((name, label) => OfLabel(type, name, label))])) { Labels = labels };

        Coordinate OfLabel(int type, string name, int label)
        {
            Coordinate rate = RateCoordinate(data, type, (double)data.Window.From, new Effect(label));
            return (labels.Times[label] > 0 ? rate : rate.Unreached()) with
            {
                Read = part =>
                    part is StateBaseline saved ? saved.Rates.GetValueOrDefault(name, saved.Rates.Values.Average()) : rate.Read!(part),
            };
        }
    }
}
