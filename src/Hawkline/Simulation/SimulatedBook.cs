using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Models;
using Hawkline.Models.History;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>
/// The columns during a simulation. The model moves its own state by its transitions; every other column that it reads
/// follows the rows of the covariates. Where a history factor draws each event's kind, the book's state is the pair of the model's
/// state and the latest kind.
/// </summary>
internal sealed class SimulatedBook
{
    private readonly HawkesModel _model;

    /// <summary>The columns that the state stands for, each with its label in each state.</summary>
    private readonly (string Column, string[] Labels)[] _stateColumns;

    private readonly Column[] _followed;

    /// <summary>The inputs of a history factor that has a column of kinds.</summary>
    private readonly HistoryInputs? _kinds;

    /// <summary>By state, then by type. States that the baselines and factors cannot tell apart share one entry.</summary>
    private readonly (RowValues Baseline, RowValues Factor)[][] _values;

    public SimulatedBook(HawkesModel model, EventSeries? covariates)
    {
        _model = model;
        _kinds = model.History?.Inputs is { KindColumn: not null } inputs ? inputs : null;
        States = (model.States?.Names.Count ?? 1) * (_kinds?.Kinds.Count ?? 1);
        _stateColumns = WithKinds(model.States is { } states ? StateColumns(states) : []);
        string[] read = [.. model.Intensities.SelectMany(intensity => intensity.Columns).Distinct()];
        string[] parts =
        [
            .. read.SelectMany(column => ColumnExpression.Inputs(column, name => IsState(name) || covariates?.Holds(name) == true))
                .Distinct(),
        ];
        string[] followed = [.. parts.Where(column => !IsState(column))];
        if (covariates is null && followed.Length > 0)
        {
            throw new InputException(
                $"The model reads {Words.List(followed)}, which it does not move itself. "
                    + $"Give a table or an order book with their path as {OptionName.Covariates}."
            );
        }

        Path = covariates is null ? EventSeries.Create([0]) : LearntEncoding.Apply(model.EncodingsFor([covariates]), covariates);
        Halted = Path.TryGetColumn(EventSeries.HaltedColumn, out Column? halted) ? halted : null;
        string[] numbers = [.. model.Intensities.SelectMany(each => each.Factor?.NumberColumns ?? []).SelectMany(ColumnExpression.Inputs)];

        // A row of the covariates may have no label, and a simulated event after it needs one.
        Column Follow(string name) =>
            numbers.Contains(name) || name == Halted?.Name ? Episodes.Filled(Path, name) : Episodes.InForce(Episodes.Filled(Path, name));
        _followed = [.. followed.Concat(Halted is null ? [] : [Halted.Name]).Distinct().Select(Follow)];
        ReadsState = parts.Length > followed.Length;
        _values = new (RowValues, RowValues)[States][];
        for (int state = 0; state < _values.Length; state++)
        {
            _values[state] = state > 0 && !ReadsState ? _values[0] : ValuesOn(View(state));
        }
    }

    /// <summary>The covariates with the model's learnt columns, or a single row if there are none.</summary>
    public EventSeries Path { get; }

    /// <summary>The number of the book's states.</summary>
    public int States { get; }

    /// <summary>Whether a baseline or a factor depends on the model's own state.</summary>
    public bool ReadsState { get; }

    /// <summary>The columns that follow the covariates.</summary>
    public IReadOnlyList<Column> Followed => _followed;

    /// <summary>Whether any column follows the covariates.</summary>
    public bool Follows => _followed.Length > 0;

    public bool HasColumns => Follows || _stateColumns.Length > 0;

    private Column? Halted { get; }

    /// <summary>The book's state, given the model's and the latest kind.</summary>
    public int StateOf(int state, int kind) => _kinds is null ? state : (state * _kinds.Kinds.Count) + kind;

    /// <summary>The covariates, with the book held in one state.</summary>
    public EventSeries View(int state) =>
        _stateColumns.Aggregate(Path, (series, own) => series.With(StateColumn(own.Column, own.Labels, Path.Rows, _ => state)));

    public bool DependsOnState(string column) => IsState(column) || ColumnExpression.Inputs(column).Any(IsState);

    /// <summary>Whether a row of the covariates starts or ends a halt, or moves a baseline.</summary>
    public bool ChangesRates(int row)
    {
        bool changes = row > 0 && Halted?.NumberAt(row) != Halted?.NumberAt(row - 1);
        for (int state = 0; row > 0 && state < (ReadsState ? States : 1); state++)
        {
            foreach ((RowValues baseline, _) in _values[state])
            {
                changes |= baseline[row] != baseline[row - 1];
            }
        }

        return changes;
    }

    /// <summary>The column of this name, if the book has it: with a row for each state, or for each row of the covariates.</summary>
    public (Column Column, bool ByState)? Find(string name) =>
        Array.Find(_stateColumns, own => own.Column == name).Labels is { } labels
            ? (StateColumn(name, labels, labels.Length, state => state), true)
        : Array.Find(_followed, column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } followed ? (followed, false)
        : null;

    /// <summary>The most that a type's factor can be while a row holds, whatever the state.</summary>
    public double HighestFactor(int type, int row)
    {
        double highest = 0;
        for (int state = 0; state < (ReadsState ? _values.Length : 1); state++)
        {
            highest = Math.Max(highest, _values[state][type].Factor[row]);
        }

        return highest;
    }

    public void Apply(EventSource source, int row, int state)
    {
        bool halted = Halted is not null && Halted.NumberAt(row) != 0;
        for (int type = 0; type < _model.Types.Count; type++)
        {
            source.SetBook(type, _values[state][type].Baseline[row], halted ? 0 : _values[state][type].Factor[row]);
        }
    }

    /// <summary>Sets the baselines, and the values of the history factors.</summary>
    public void Apply(EventSource source, int row, int state, ReadOnlySpan<double> history)
    {
        bool halted = Halted is not null && Halted.NumberAt(row) != 0;
        for (int type = 0; type < history.Length; type++)
        {
            source.SetBook(type, _values[state][type].Baseline[row], halted ? 0 : history[type]);
        }
    }

    /// <summary>The output's columns, given each output row's state, its kind, and the row of the covariates that holds after it.</summary>
    public Column[] Columns(int length, Func<int, int> stateAt, Func<int, int> kindAt, Func<int, int> rowAt) =>
        [
            .. _stateColumns.Select(column =>
                column.Column == _kinds?.KindColumn
                    ? new LabelColumn(column.Column, length, _kinds.Kinds, kindAt)
                    : StateColumn(column.Column, column.Labels, length, stateAt)
            ),
            .. _followed.Select(column => new PickedColumn(column, length, rowAt)),
        ];

    private static LabelColumn StateColumn(string name, string[] labels, int length, Func<int, int> stateAt)
    {
        string[] names = [.. labels.Distinct()];
        int[] codes = Array.ConvertAll(labels, label => Array.IndexOf(names, label));
        return new LabelColumn(name, length, names, row => codes[stateAt(row)]);
    }

    /// <summary>A product state is written as its parts, so that the output can be fitted with the spec that made the model.</summary>
    private static (string, string[])[] StateColumns(StateProcess states)
    {
        string[] columns = ColumnExpression.Parts(states.Column);
        string[][] labels = [.. states.Names.Select(name => name.Split(ProductColumn.Sign))];
        return columns.Length > 1 && labels.All(parts => parts.Length == columns.Length)
            ? [.. columns.Select((column, index) => (column, Array.ConvertAll(labels, parts => parts[index])))]
            : [(states.Column, [.. states.Names])];
    }

    /// <summary>The columns of the model's state as those of the book's, and the column of kinds.</summary>
    private (string, string[])[] WithKinds((string Column, string[] Labels)[] columns) =>
        _kinds is not { KindColumn: { } name, Kinds: { } kinds }
            ? columns
            :
            [
                .. columns
                    .Where(own => own.Column != name)
                    .Select(own => (own.Column, own.Labels.SelectMany(label => kinds.Select(_ => label)).ToArray())),
                (name, [.. Enumerable.Range(0, States).Select(state => kinds[state % kinds.Count])]),
            ];

    private (RowValues, RowValues)[] ValuesOn(EventSeries view) =>
        [
            .. _model.Intensities.Select(intensity =>
                (intensity.Baseline.Along(view), _model.Structure.HasHistory ? RowValues.Constant(1) : intensity.FactorAlong(view))
            ),
        ];

    private bool IsState(string column) => Array.Exists(_stateColumns, own => own.Column == column);
}
