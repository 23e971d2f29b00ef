using System.Text;
using ExcelDataReader;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>An .xlsx workbook, whose cells are given as text, one sheet and one row at a time.</summary>
internal sealed class Workbook : IDisposable
{
    /// <summary>The size of Excel's grid.</summary>
    private const int MostRows = 1 << 20,
        MostColumns = 1 << 14;

    private const long Millisecond = 1_000_000;

    private readonly StoredTime _date = new(StoredTime.DayUnit, hasDate: true),
        _stamp = new(1000, hasDate: true),
        _clock = new(1, hasDate: false);

    private readonly char[] _text = new char[64];
    private readonly byte[] _bytes;
    private readonly IExcelDataReader _reader;

    /// <summary>
    /// The package rounds dates to the millisecond. A second reader that cannot find the styles gives their serial numbers.
    /// </summary>
    private IExcelDataReader? _serials;
    private int _serialsRow,
        _sheet;

    public Workbook(Source source, Reading reading)
    {
        using (Stream stream = source.OpenSeekable(reading))
        {
            _bytes = new byte[stream.Length <= Array.MaxLength ? stream.Length : throw SourceStream.TooLarge(source.Name)];
            stream.ReadExactly(_bytes);
        }

        CheckParts(source, reading);

        // The package asks for Windows-1252 whatever the file holds, and the framework knows it only through this provider.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        _reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(_bytes));
    }

    public int Sheets => _reader.ResultsCount;

    public string SheetName => _reader.Name;

    public bool IsHidden => _reader.VisibleState is "hidden" or "veryhidden";

    /// <summary>The number of the last row that was read, as the sheet shows it.</summary>
    public int Row { get; private set; }

    public int Rows => _reader.RowCount;

    /// <summary>Stands before the first row of a sheet.</summary>
    public void MoveTo(int sheet)
    {
        if (sheet < _sheet || (sheet == _sheet && Row > 0))
        {
            _reader.Reset();
            _sheet = 0;
        }

        for (; _sheet < sheet; _sheet++)
        {
            _reader.NextResult();
        }

        _serials?.Dispose();
        (_serials, _serialsRow, Row) = (null, 0, 0);
        if (_reader.RowCount > MostRows || _reader.FieldCount > MostColumns)
        {
            throw new InvalidDataException("a cell lies outside Excel's grid");
        }
    }

    /// <summary>The next row's cells up to the last that is not empty, or null after the last row.</summary>
    public string[]? ReadRow()
    {
        if (!_reader.Read())
        {
            return null;
        }

        Row++;
        int width = _reader.FieldCount;
        while (width > 0 && TextAt(width - 1).Length == 0)
        {
            width--;
        }

        return [.. Enumerable.Range(0, width).Select(TextAt)];
    }

    public void Dispose()
    {
        _serials?.Dispose();
        _reader.Dispose();
    }

    /// <summary>The package checks neither what the parts unpack to nor their checksums.</summary>
    private void CheckParts(Source source, Reading reading)
    {
        using IArchiveFile zip = ZipFile.Open(new MemoryStream(_bytes));
        ArchiveEntry[] parts = [.. zip.Entries];
        if (!Array.Exists(parts, part => part.Name.Equals("xl/workbook.xml", StringComparison.OrdinalIgnoreCase)))
        {
            string kind = Array.Exists(parts, part => part.Name == "xl/workbook.bin")
                ? "a binary workbook (.xlsb)"
                : "an Office document with no workbook";
            throw InputException.At(source.Name, $"this is {kind}, which Hawkline does not read. Save its table as .xlsx or CSV.");
        }

        if (parts.Sum(part => (double)part.Length) > source.MostUnpackedBytes)
        {
            throw SourceStream.TooLarge(source.Name);
        }

        foreach (ArchiveEntry part in parts)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            using var bytes = new EntryStream(zip.Open(part.Index), part, closed: () => { });
            bytes.CopyTo(Stream.Null);
        }
    }

    private string TextAt(int column) =>
        _reader.GetValue(column) switch
        {
            string text => text.Trim(),
            double number when double.IsInteger(number) && Math.Abs(number) < 9e18 => Words.Exact((long)number),
            double number => StoredNumber.Format(number, _text).ToString(),
            bool flag => StoredNumber.FormatFlag(flag),
            DateTime date => DateText(date, SerialAt(column)),
            TimeSpan duration => ClockText(SerialAt(column) ?? duration.TotalDays),
            _ => "",
        };

    /// <summary>A serial number in the calendar's first year is a time of day, or one that has passed midnight.</summary>
    private string DateText(DateTime rounded, double? serial)
    {
        if (serial is >= 0 and < 366)
        {
            return ClockText(serial.Value);
        }

        // A double holds a date to about a microsecond, and one that was saved with 15 digits to about five.
        double days = serial ?? 0,
            fraction = (days - Math.Floor(days)) * StoredTime.DayUnit,
            lost = Math.IEEERemainder(fraction, Millisecond) / 1000,
            noise = Math.Round(days, 10) == days ? 5 : 1;
        long microseconds = (rounded - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
        if (Math.Abs(lost) >= noise)
        {
            microseconds += (long)Math.Round(Math.IEEERemainder(fraction - rounded.TimeOfDay.TotalNanoseconds, StoredTime.DayUnit) / 1000);
        }

        (long day, long rest) = Math.DivRem(microseconds, TimeSpan.MicrosecondsPerDay);
        return (rest == 0 ? _date.Format(day, _text) : _stamp.Format(microseconds, _text)).ToString();
    }

    /// <summary>Fifteen digits hold a time of day to the nanosecond, and a longer one to the microsecond.</summary>
    private string ClockText(double days) =>
        _clock
            .Format(Math.Abs(days) < 10 ? (long)Math.Round(days * StoredTime.DayUnit) : 1000 * (long)Math.Round(days * 86_400e6), _text)
            .ToString();

    private double? SerialAt(int column)
    {
        if (_serials is null)
        {
            byte[] unstyled = [.. _bytes];
            for (Span<byte> rest = unstyled; rest.IndexOf("styles.xml"u8) is >= 0 and int at; rest = rest[at..])
            {
                rest[at] = (byte)'_';
            }

            _serials = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(unstyled));
            for (int sheet = 0; sheet < _sheet; sheet++)
            {
                _serials.NextResult();
            }
        }

        while (_serialsRow < Row && _serials.Read())
        {
            _serialsRow++;
        }

        return _serials.GetValue(column) as double?;
    }
}
