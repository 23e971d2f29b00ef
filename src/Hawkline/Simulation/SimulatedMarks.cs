using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Impacts;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// Gives each simulated event its marks: a row of a <see cref="MarkPool"/>, drawn independently of the path. A mark that is also the
/// state, or a column that follows the covariates, is not drawn: it is that column's value just after the event.
/// </summary>
internal sealed class SimulatedMarks
{
    private readonly MarkPool _pool;

    /// <summary>[source][target], with null for an impact of 1.</summary>
    private readonly Impact?[][] _impacts;

    /// <summary>[source][target][choice], for impacts whose marks are all drawn.</summary>
    private readonly double[]?[][] _values;

    private readonly Dictionary<string, (Column Column, bool ByState)> _held = [];

    public SimulatedMarks(HawkesModel model, SimulatedBook book, SimulationOptions options, decimal start)
    {
        // Numbers are drawn before any function of them. Labels are drawn whole, unless the book has a part of them.
        string[] numbers = [.. model.Intensities.SelectMany(each => each.Impacts).SelectMany(impact => impact.NumberColumns)];
        bool Exists(string name) =>
            book.Find(name) is not null
            || new[] { options.Marks, options.Covariates, options.History }.Any(each => each?.Holds(name) == true);
        string[] Parts(string column) =>
            ColumnExpression.Inputs(column, Exists).ToArray() is var inputs
            && (numbers.Contains(column) || inputs.Any(input => book.Find(input) is not null))
                ? inputs
                : [column];
        string[] read = [.. model.Intensities.SelectMany(intensity => intensity.MarkColumns).SelectMany(Parts).Distinct()];
        foreach (string column in read)
        {
            if (book.Find(column) is { } held)
            {
                _held[column] = held;
            }
        }

        _pool = MarkPool.For(model, [.. read.Except(_held.Keys)], options, start);
        _impacts = [.. model.Types.Select(source => model.Intensities.Select(target => target.ImpactOf(source)).ToArray())];
        _values =
        [
            .. _impacts.Select(
                (impacts, source) =>
                    Array.ConvertAll(impacts, impact =>
                        impact?.Columns.SelectMany(Parts).Any(_held.ContainsKey) == false
                            ? impact.Of(_pool.Series, _pool.Rows[source])
                            : null
                    )
            ),
        ];
    }

    /// <summary>The columns that are drawn.</summary>
    public IEnumerable<string> Drawn => _pool.Columns.Keys;

    /// <summary>The series that they are drawn from, or null for the stated rule.</summary>
    public string? Source => _pool.Source;

    public string? Warning => _pool.Warning;

    /// <summary>How many equally likely marks an event of a type can have.</summary>
    public int Choices(int type) => _pool.Rows[type].Length;

    /// <summary>Draws a mark, writes its impact on each target, and returns its row in the pool.</summary>
    public int Draw(int type, int state, int row, RandomStream random, Span<double> impacts) =>
        Take(type, random.Next(Choices(type)), state, row, impacts);

    /// <summary>The same for one of the choices, given the state and the row of the covariates just after the event.</summary>
    public int Take(int type, int choice, int state, int row, Span<double> impacts)
    {
        int mark = _pool.Rows[type][choice];
        for (int target = 0; target < impacts.Length; target++)
        {
            impacts[target] = _values[type][target]?[choice]
                ?? (_impacts[type][target] is { } impact ? Mixed(impact, mark, state, row) : 1);
        }

        return mark;
    }

    public IEnumerable<Column> Columns(int length, Func<int, int> markAt) =>
        _pool.Columns.Values.Select(column => new PickedColumn(column, length, markAt));

    private double Mixed(Impact impact, int mark, int state, int row)
    {
        Column Cell(string name) =>
            _held.TryGetValue(name, out (Column Column, bool ByState) held)
                ? new PickedColumn(held.Column, 1, _ => held.ByState ? state : row)
            : _pool.Columns.TryGetValue(name, out Column? drawn) ? new PickedColumn(drawn, 1, _ => mark)
            : ColumnExpression.Build(name, Cell, (_, _) => "A simulated event")!;
        return impact.At(name => Cell(name).TextAt(0), name => Cell(name).NumberAt(0));
    }
}
