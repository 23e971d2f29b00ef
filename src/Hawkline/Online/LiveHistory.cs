using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.History;

namespace Hawkline.Online;

/// <summary>A model's history factors as functions of the live updates, which allocate nothing.</summary>
internal sealed class LiveHistory
{
    /// <summary>The state now, and as it was before the latest update's time.</summary>
    private readonly HistoryState _now,
        _before;

    private readonly (Column Column, LiveLabel Label)? _kinds;
    private readonly int[] _kindOfType;
    private readonly (Column? Numbers, LiveLabel? Label)[] _columns;
    private readonly double[] _values,
        _factors;

    private int _kind;

    /// <param name="model">A model with a history factor.</param>
    /// <param name="live">One row, whose columns give the values in force.</param>
    public LiveHistory(HawkesModel model, EventSeries live)
    {
        (HistoryNetwork network, HistoryInputs inputs) = (model.History!, model.History!.Inputs);
        (_now, _before, _values, _factors) = (new(network), new(network), new double[inputs.Columns.Count], new double[model.Types.Count]);
        _kinds = inputs.KindColumn is { } name ? (live.GetColumn(name), new LiveLabel(live, name, inputs.Kinds, holds: false)) : null;
        _kindOfType = [.. model.Types.Select(new NameIndex(inputs.Kinds).Of)];
        _columns =
        [
            .. inputs.Columns.Select<HistoryColumn, (Column?, LiveLabel?)>(column =>
                column.Labels is { } labels ? (null, new LiveLabel(live, column.Name, labels)) : (live.GetColumn(column.Name), null)
            ),
        ];
    }

    /// <summary>The state after the latest row.</summary>
    public HistoryState State => _now;

    /// <summary>That row's values of the factor's columns.</summary>
    public ReadOnlySpan<double> Values => _values;

    /// <summary>Reads the row that <see cref="Add"/> will take. Only this step can fail, and it changes no factor.</summary>
    /// <param name="type">The row's type, or −1.</param>
    /// <exception cref="InputException">A column has no value, or a label that the model lacks.</exception>
    public void Read(int type)
    {
        _kind =
            _kinds is not var (column, label) ? (type < 0 ? -1 : _kindOfType[type])
            : type < 0 && column.TextAt(0).Length == 0 ? -1
            : label.Place();
        for (int at = 0; at < _columns.Length; at++)
        {
            _values[at] = _columns[at].Label?.Place() ?? _columns[at].Numbers!.NumberAt(0);
        }
    }

    /// <param name="time">The time of the row that was read.</param>
    /// <param name="isLater">Whether that is after the time of the row before.</param>
    public void Add(double time, bool isLater)
    {
        if (isLater)
        {
            _before.CopyFrom(_now);
        }

        _now.Add(time, _kind, _values);
    }

    /// <summary>Multiplies each type's intensity by its factor at a time.</summary>
    /// <param name="time">Not before the latest row's.</param>
    /// <param name="isLater">Whether it is after that row's, so that the rows of that time count.</param>
    /// <param name="intensities">One for each type.</param>
    public void Multiply(double time, bool isLater, Span<double> intensities)
    {
        HistoryState state = isLater ? _now : _before;
        state.Factors(state.Network.BinOf(time - state.Time), _factors);
        for (int type = 0; type < intensities.Length; type++)
        {
            intensities[type] *= _factors[type];
        }
    }
}
