using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Online;

/// <summary>
/// An online filter that takes the rows of an event table one at a time: set the columns that changed, then add the row.
/// </summary>
public sealed class EventFilter : OnlineFilter
{
    private readonly LiveCell[] _cells;
    private readonly NameIndex _columns,
        _types;

    /// <summary>Starts a filter with no history.</summary>
    /// <param name="model">The model.</param>
    /// <param name="origin">The time on the model's clock from which times count, so that large ones keep their precision.</param>
    public EventFilter(HawkesModel model, decimal origin = 0)
        : this(model, CellsFor(model), origin, Execution.Widest) { }

    internal EventFilter(HawkesModel model, VectorWidth width)
        : this(model, CellsFor(model), 0, width) { }

    private EventFilter(HawkesModel model, LiveCell[] cells, decimal origin, VectorWidth width)
        : base(model, cells, origin, width)
    {
        (_cells, _columns, _types) = (cells, new(cells.Select(cell => cell.Name)), new(model.Types));
        Columns = [.. _columns.Names.SkipLast(1)];
    }

    /// <summary>
    /// The columns to set. Functions, products and learnt columns are worked out, so their sources stand in their place.
    /// The column <c>halted</c> may be set too. A history factor of an order book reads <c>kind</c>: set it to the empty label for a row
    /// that has none.
    /// </summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>Gives a column the number that it has from the next row on.</summary>
    /// <exception cref="ArgumentException">The model does not read the column, or the number is not finite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(string column, double value) =>
        Cell(column).Number = double.IsFinite(value) ? value : throw new ArgumentException("Give a finite number.", nameof(value));

    /// <summary>Gives a column the label that it has from the next row on.</summary>
    /// <exception cref="ArgumentException">The model does not read the column.</exception>
    public void Set(string column, string label)
    {
        ArgumentNullException.ThrowIfNull(label);
        LiveCell cell = Cell(column);
        (cell.Number, cell.Label) = (double.NaN, label);
    }

    /// <summary>Adds a row. The columns' values are the event's marks, and hold from just after its time.</summary>
    /// <param name="time">Seconds, not before the latest row's.</param>
    /// <param name="type">The event's type, or null for a row that only changes the columns.</param>
    /// <exception cref="ArgumentException">The time goes back, or the model lacks the type.</exception>
    /// <exception cref="InputException">A column has no value, or a label that the model lacks. The row is not added.</exception>
    public void Add(double time, string? type) =>
        Update(
            time,
            string.IsNullOrEmpty(type) ? -1
                : _types.Of(type) is >= 0 and int code ? code
                : throw Unknown("type", type, Types),
            _cells[^1].NumberAt(0) != 0
        );

    private static LiveCell[] CellsFor(HawkesModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return
        [
            .. model
                .Columns.SelectMany(column => ColumnExpression.Inputs(column, model.Data.OwnColumns.Contains))
                .SelectMany(column => model.Data.Encodings.FirstOrDefault(rule => rule.Name == column)?.Sources ?? [column])
                .Except([EventSeries.HaltedColumn])
                .Select(column => new LiveCell(column)),
            new LiveCell(EventSeries.HaltedColumn) { Number = 0 },
        ];
    }

    private static ArgumentException Unknown(string noun, string name, IEnumerable<string> known) =>
        new($"The model has no {noun} {Words.Quote(name)}. It has {Words.List(known)}.", noun);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private LiveCell Cell(string column) => _columns.Of(column) is >= 0 and int at ? _cells[at] : throw Unknown("column", column, Columns);
}
