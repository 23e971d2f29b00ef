using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.History;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>
/// What the paths of a model with a history factor share. The simulated events take the place of the covariates' own, so those rows only
/// give the columns their values. The covariates' other rows, such as changes of the quotes between trades, stay rows of the path.
/// </summary>
internal sealed class SimulatedHistory
{
    private readonly HistoryState _first;
    private readonly SimulatedBook _book;

    /// <summary>For each row of the covariates: its kind if it stays a row and has one, and whether it is left out of the path.</summary>
    private readonly (int Kind, bool IsLeftOut)[] _rows;

    /// <summary>By the book's state, the factor's columns on every row of the covariates, row by row.</summary>
    private readonly double[][] _values;

    public SimulatedHistory(HawkesModel model, SimulatedBook book, SimulatedPast past, double start)
    {
        (Network, _book, _first) = (model.History!, book, new HistoryState(model.History!));
        FirstKind = past.AddRows(_first, start) ?? Network.Outputs[0].Kind;
        bool readsState = Network.Inputs.Columns.Any(column => book.DependsOnState(column.Name));
        double[] shared = ValuesOn(book.View(0));
        _values = [.. Enumerable.Range(0, book.States).Select(state => readsState ? ValuesOn(book.View(state)) : shared)];

        EventSeries path = book.Path;
        int[] kinds = KindsOf(path);
        bool hasTypes = path.Types.Any(model.Types.Contains);
        bool IsEvent(int row) => hasTypes ? model.Types.Contains(path.TypeAt(row)) : IsOutput(Network, kinds[row]);
        _rows = [.. Enumerable.Range(0, path.Rows).Select(row => IsEvent(row) ? (-1, !book.ChangesRates(row)) : (kinds[row], false))];
    }

    public HistoryNetwork Network { get; }

    /// <summary>The kind of the history's last row that has one, or else any kind of event.</summary>
    public int FirstKind { get; }

    /// <summary>The rows a second that the factor's data typically had, from the mean logarithm of its slowest decayed count.</summary>
    public double TypicalRate =>
        Math.Exp(Network.Scaling[0][((Network.Inputs.KindCount + 1) * HistoryInputs.Scales) - 1]) / Network.Inputs.TimeScales[^1];

    /// <summary>Whether the factor also reads rows that are no events of the model, which a path cannot make.</summary>
    public static bool ReadsOtherRows(HawkesModel model) =>
        model.History is { } network
        && (network.Inputs.HasOtherRows || network.Inputs.Kinds.Where((_, kind) => !IsOutput(network, kind)).Any());

    /// <summary>Why some paths of a model may be unlike its data, however well it scores. Null if it makes all that it reads.</summary>
    public static string? Caveat(HawkesModel model, string paths)
    {
        string[] own = model.States is { } states ? ColumnExpression.Parts(states.Column) : [];
        string[] inputs =
        [
            .. model.History?.Inputs.Columns.Select(column => column.Name).Except(own) ?? [],
            .. ReadsOtherRows(model) ? ["rows that are none of the model's events"] : Array.Empty<string>(),
        ];
        return inputs.Length == 0 || model.Book is not null
            ? null
            : $"The history factor has learnt how these move with the events: {Words.List(inputs, 6)}. "
                + $"In {paths} they do not answer to the simulated events, so rates may be far from the data's. "
                + "A factor with no columns, on types that cover every row, has no such gap.";
    }

    /// <summary>The state at the start, for one path to move.</summary>
    public HistoryState NewState()
    {
        var state = new HistoryState(Network);
        state.CopyFrom(_first);
        return state;
    }

    /// <summary>The kind of a row of the covariates that stays in the path, or −1.</summary>
    public int KindAt(int row) => _rows[row].Kind;

    /// <summary>Whether a row of the covariates is an event that changes nothing but the columns that the history factor reads.</summary>
    public bool IsLeftOut(int row) => _rows[row].IsLeftOut;

    public ReadOnlySpan<double> ValuesAt(int row, int state, int kind) =>
        _values[_book.StateOf(state, kind)].AsSpan(row * Network.Inputs.Columns.Count, Network.Inputs.Columns.Count);

    private static bool IsOutput(HistoryNetwork network, int kind) => Array.Exists(network.Outputs, output => output.Kind == kind);

    private int[] KindsOf(EventSeries path)
    {
        HistoryInputs inputs = Network.Inputs;
        if (inputs.KindColumn is not { } name || !path.HasColumn(name))
        {
            return [.. Enumerable.Repeat(-1, path.Rows)];
        }

        var rows = new HistoryRows(inputs with { Columns = [] }, path);
        return [.. Enumerable.Range(0, path.Rows).Select(rows.KindAt)];
    }

    private double[] ValuesOn(EventSeries view)
    {
        var rows = new HistoryRows(Network.Inputs with { KindColumn = null, Kinds = view.Types }, view);
        int width = Network.Inputs.Columns.Count;
        double[] values = new double[view.Rows * width];
        for (int row = 0; row < view.Rows; row++)
        {
            rows.ValuesAt(row).CopyTo(values.AsSpan(row * width));
        }

        return values;
    }
}
