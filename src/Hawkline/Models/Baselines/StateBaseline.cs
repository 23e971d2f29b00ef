using System.Text.Json;
using Hawkline.Events;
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

    internal override IEnumerable<string> Columns => [Column];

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
}
