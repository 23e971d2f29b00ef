using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>
/// The columns during a simulation. The model moves its own state by its transitions; every other column that it reads
/// follows the rows of the covariates.
/// </summary>
internal sealed class SimulatedBook
{
    private readonly HawkesModel _model;

    /// <summary>The columns that the state stands for, each with its label in each state.</summary>
    private readonly (string Column, string[] Labels)[] _stateColumns;

    private readonly Column[] _followed;

    /// <summary>By state, then by type. States that the baselines and factors cannot tell apart share one entry.</summary>
    private readonly (RowValues Baseline, RowValues Factor)[][] _values;

    public SimulatedBook(HawkesModel model, EventSeries? covariates)
    {
        _model = model;
        _stateColumns = model.States is { } states ? StateColumns(states) : [];
        string[] read = [.. model.Intensities.SelectMany(intensity => intensity.Columns).Distinct()];
        string[] parts =
        [
            .. read.SelectMany(column =>
                    IsState(column) || covariates?.TryGetColumn(column, out _) == true ? [column] : column.Split(ProductColumn.Sign)
                )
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
        _followed = [.. followed.Concat(Halted is null ? [] : [Halted.Name]).Distinct().Select(column => Episodes.Filled(Path, column))];
        ReadsState = parts.Length > followed.Length;
        _values = new (RowValues, RowValues)[model.States?.Names.Count ?? 1][];
        for (int state = 0; state < _values.Length; state++)
        {
            int held = state;
            EventSeries view = Columns(Path.Rows, _ => held, row => row)
                .Take(_stateColumns.Length)
                .Aggregate(Path, (series, column) => series.With(column));
            _values[state] =
                state > 0 && !ReadsState
                    ? _values[0]
                    : [.. model.Intensities.Select(intensity => (intensity.Baseline.Along(view), intensity.FactorAlong(view)))];
        }
    }

    /// <summary>The covariates with the model's learnt columns, or a single row if there are none.</summary>
    public EventSeries Path { get; }

    /// <summary>Whether a baseline or a factor depends on the model's own state.</summary>
    public bool ReadsState { get; }

    /// <summary>The columns that follow the covariates.</summary>
    public IReadOnlyList<Column> Followed => _followed;

    /// <summary>Whether any column follows the covariates.</summary>
    public bool Follows => _followed.Length > 0;

    public bool HasColumns => Follows || _stateColumns.Length > 0;

    private Column? Halted { get; }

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

    /// <summary>The output's columns, given each output row's state and the row of the covariates that holds after it.</summary>
    public Column[] Columns(int length, Func<int, int> stateAt, Func<int, int> rowAt) =>
        [
            .. _stateColumns.Select(column => StateColumn(column.Column, column.Labels, length, stateAt)),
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
        string[] columns = states.Column.Split(ProductColumn.Sign);
        string[][] labels = [.. states.Names.Select(name => name.Split(ProductColumn.Sign))];
        return columns.Length > 1 && labels.All(parts => parts.Length == columns.Length)
            ? [.. columns.Select((column, index) => (column, Array.ConvertAll(labels, parts => parts[index])))]
            : [(states.Column, [.. states.Names])];
    }

    private bool IsState(string column) => Array.Exists(_stateColumns, own => own.Column == column);
}
