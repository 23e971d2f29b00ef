using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>One sheet of a workbook as rows of text, with empty rows and comments passed over.</summary>
internal sealed class WorkbookRows : RowReader
{
    private const int SampleRows = 60;

    private readonly Workbook _book;
    private readonly Reading _reading;

    /// <summary>The rows that were read for the sample, and are still to be given.</summary>
    private readonly Queue<(int Number, string[] Cells)> _ahead;

    /// <summary>The last row of the titles that an implied header takes the place of.</summary>
    private readonly int _lastTitle;
    private string[] _cells = [];

    /// <summary>A sheet does not store a row's last cells if they are empty, so a row is as wide as the widest so far.</summary>
    private int _width;

    private WorkbookRows(string path, Workbook book, Reading reading)
        : base(path)
    {
        (_book, _reading) = (book, reading);
        List<(int Number, string[] Cells)> head = Head(book.Sheets == 1 ? 0 : ChooseSheet());
        ImpliedHeader? implied = ImpliedHeader.Of(head.ConvertAll(row => row.Cells), reading);
        if (implied is not null)
        {
            _lastTitle = implied.Titles > 0 ? head[implied.Titles - 1].Number : 0;
            head = [(0, implied.Names), .. head.Skip(implied.Titles)];
            implied.Tell(this, reading);
        }

        (_ahead, Sample) = (new(head), new Sample(',', head.ConvertAll(row => row.Cells)) { Implied = implied });
    }

    public override Sample Sample { get; }

    public override string LineWord => "row";

    public override ReadOnlySpan<char> this[int index] => index < _cells.Length ? _cells[index] : default;

    public static RowReader Open(Source source, Reading reading)
    {
        try
        {
            return new WorkbookRows(source.Name, new Workbook(source, reading), reading);
        }
        catch (Exception fault) when (SourceStream.IsDamage(fault))
        {
            throw SourceStream.Undecodable(source.Name, "the workbook", fault);
        }
    }

    public override bool MoveNext()
    {
        try
        {
            if ((_ahead.Count > 0 ? _ahead.Dequeue() : NextRow()) is not (int number, string[] cells))
            {
                return false;
            }

            EmptyLines += Math.Max(0, number - Math.Max(Line, _lastTitle) - 1);
            (Line, _cells, Count) = (number, cells, cells.Length);
        }
        catch (Exception fault) when (SourceStream.IsDamage(fault))
        {
            throw SourceStream.Undecodable(Path, "the workbook", fault, _book.Row);
        }

        return Count <= Limits.Columns ? true : throw TooManyColumns();
    }

    public override void Dispose() => _book.Dispose();

    private (int Number, string[] Cells)? NextRow()
    {
        while (_book.ReadRow() is { } cells)
        {
            if ((_book.Row & 0xFFF) == 0)
            {
                _reading.Reach((double)_book.Row / _book.Rows);
            }

            if (cells.Length > 1 || (cells.Length == 1 && !Sample.IsComment(cells[0])))
            {
                _width = Math.Max(_width, cells.Length);
                return (_book.Row, cells.Length == _width ? cells : [.. cells, .. Enumerable.Repeat("", _width - cells.Length)]);
            }
        }

        return null;
    }

    private List<(int Number, string[] Cells)> Head(int sheet)
    {
        _book.MoveTo(sheet);
        _width = 0;
        List<(int Number, string[] Cells)> rows = [];
        while (rows.Count < SampleRows && NextRow() is { } row)
        {
            rows.Add(row);
        }

        return rows;
    }

    /// <summary>The first visible sheet that names a column of times, or else the first with any cells.</summary>
    private int ChooseSheet()
    {
        List<(int Index, string Name, int Rank)> filled = [];
        for (int sheet = 0; sheet < _book.Sheets; sheet++)
        {
            if (Head(sheet) is { Count: > 0 } rows)
            {
                bool hasTimes = rows.Zip(rows.Skip(1))
                    .Any(pair =>
                        ColumnNames.FindTime(pair.First.Cells, _reading) is >= 0 and int time && CellText.IsTime(pair.Second.Cells[time])
                    );
                filled.Add((sheet, Words.Quote(_book.SheetName), (hasTimes ? 0 : 2) + (_book.IsHidden ? 1 : 0)));
            }
        }

        if (filled.Count == 0)
        {
            throw Fault("no sheet with cells was found. If it is a Strict Open XML workbook, save it as an ordinary .xlsx or as CSV.");
        }

        (int index, string name, _) = filled.MinBy(sheet => sheet.Rank);
        if (filled.Count > 1)
        {
            string others = Words.List(filled.Where(sheet => sheet.Index != index).Select(sheet => sheet.Name), 5);
            Action<string> tell = filled.Count(sheet => sheet.Rank < 2) == 1 ? _reading.Note : _reading.Warn;
            tell($"{Path}: the sheet {name} was read, and not {others}. To read another, save it as a file of its own.");
        }

        return index;
    }
}
