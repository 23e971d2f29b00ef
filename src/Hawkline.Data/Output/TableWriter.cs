using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Output;

/// <summary>Writes a table as CSV or Parquet, whole or not at all. Cells come in the order of the fields, row after row.</summary>
internal abstract class TableWriter(IReadOnlyList<Field> fields)
{
    private readonly int _width = fields.Count;
    private int _next;

    protected IReadOnlyList<Field> Fields { get; } = fields;

    /// <summary>Whether the next cell may be given to <see cref="Number"/>.</summary>
    public virtual bool TakesNumber => true;

    protected int NextField => _next;

    protected bool IsAtRowStart => _next == 0;

    public static bool IsParquet(string path) => FileEndings.IsParquet(path);

    /// <summary>Writes Parquet if the name ends in <c>.parquet</c> or <c>.pq</c>, and otherwise CSV, compressed as it says.</summary>
    public static void Write(string path, IReadOnlyList<Field> fields, Action<TableWriter> fill)
    {
        FileEndings.CheckTable(path);
        TextFiles.WriteBytes(path, file => FileEndings.Compress(path, file, Fill));

        void Fill(Stream stream)
        {
            TableWriter table = IsParquet(path)
                ? new ParquetTableWriter(stream, fields)
                : new CsvTableWriter(stream, fields, FileEndings.SeparatorOf(path));
            fill(table);
            if (!table.IsAtRowStart)
            {
                throw new InvalidOperationException("The last row of a table is not complete.");
            }

            table.Finish();
        }
    }

    /// <summary>A cell of text, or a number's spelling in a column of numbers.</summary>
    public abstract void Text(string? text);

    /// <summary>A number. NaN is an empty cell.</summary>
    public abstract void Number(double? value);

    public abstract void Whole(long? value);

    public abstract void Flag(bool? value);

    /// <summary>A row's time on the input's clock, in a field from <see cref="Field.Time"/>.</summary>
    public abstract void Time(EventSeries series, int row);

    /// <summary>The index of the field that the next cell belongs to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Advance()
    {
        int field = _next;
        _next = field + 1 == _width ? 0 : field + 1;
        return field;
    }

    protected abstract void Finish();
}
