using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>The rows of a table as text, the header among them, whether it is stored as CSV or as Parquet.</summary>
internal abstract class RowReader(string path) : IDisposable
{
    public string Path => path;

    /// <summary>The first rows, wherever the reader stands.</summary>
    public abstract Sample Sample { get; }

    /// <summary>The line on which the current row starts, or its number where the file has no lines.</summary>
    public int Line { get; protected set; }

    /// <summary>What messages call a <see cref="Line"/>.</summary>
    public virtual string LineWord => "line";

    /// <summary>The number of cells in the current row.</summary>
    public int Count { get; protected set; }

    /// <summary>The lines passed over since they hold no cells, or are comments. Whoever finds the header sets it back to 0.</summary>
    public int EmptyLines { get; set; }

    /// <summary>The row as it stands in the file.</summary>
    public virtual ReadOnlySpan<char> Raw => string.Join(',', Cells());

    /// <summary>A cell without its quotes and outer spaces, valid until the next row. A cell past the row's end is empty.</summary>
    public abstract ReadOnlySpan<char> this[int index] { get; }

    public abstract bool MoveNext();

    /// <summary>The cell, in plain spelling if it is a number.</summary>
    public virtual ReadOnlySpan<char> Number(int index) => this[index];

    /// <summary>Reads the cell if it is a number that needs no exponent.</summary>
    public virtual bool TryPlain(int index, out PlainNumber number) => PlainNumber.TryParse(Number(index), out number);

    /// <summary>The cell as a label, without the apostrophe that kept it from running in a spreadsheet.</summary>
    public virtual ReadOnlySpan<char> Label(int index) => this[index];

    /// <summary>The cell of a column that may hold labels or numbers.</summary>
    public virtual ReadOnlySpan<char> Value(int index) => this[index];

    /// <summary>Whether the cell stands in a text file as just this text.</summary>
    public virtual bool IsWritten(int index, ReadOnlySpan<char> text) => false;

    /// <summary>Whether the cell is written or stored as a number that can have decimals.</summary>
    public virtual bool IsReal(int index) => Number(index).Contains('.');

    public string[] Cells() => [.. Enumerable.Range(0, Count).Select(index => this[index].ToString())];

    public InputException Fault(string problem) => Fault(Line, problem);

    public InputException Fault(int line, string problem) =>
        line > 0 ? InputException.At(InputPlace.Of(Path, LineWord, line), problem) : InputException.At(Path, problem);

    /// <summary>Only empty cells may be extra, and only cells under no name may be missing.</summary>
    public void CheckWidth(string[] names)
    {
        int named = Array.FindLastIndex(names, name => name.Length > 0) + 1;
        bool extra = false;
        for (int index = names.Length; index < Count; index++)
        {
            extra |= !this[index].IsEmpty;
        }

        if (Count < named || extra)
        {
            throw Fault(
                $"the row {Words.Quote(Raw)} has {Words.Count(Count, "cell")}, and the header has {Words.Count(named)}. "
                    + (
                        extra
                            ? "Put quotes around a cell that holds the separator."
                            : "If the file was cut off, fetch it again or remove this line."
                    )
            );
        }
    }

    public abstract void Dispose();

    protected InputException TooManyColumns() =>
        Fault(
            $"there are {Words.Count(Count)} columns, and the limit is {Words.Count(Limits.Columns)}. Put each event on a row of its own."
        );
}
