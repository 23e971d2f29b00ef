using System.Buffers;
using System.Globalization;
using System.Text;
using Hawkline.Data.Tables;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Output;

/// <summary>UTF-8 with commas and a header. Times and numbers read back exactly.</summary>
internal sealed class CsvTableWriter : TableWriter
{
    private const int BufferBytes = 1 << 16;

    private readonly Stream _stream;
    private readonly ArrayBufferWriter<byte> _buffer = new(2 * BufferBytes);

    public CsvTableWriter(Stream stream, IReadOnlyList<Field> fields)
        : base(fields)
    {
        _stream = stream;
        foreach (Field field in fields)
        {
            Cell(CellText.Write(field.Name));
        }
    }

    public override void Text(string? text) => Cell(CellText.Write(text ?? ""));

    /// <summary>pandas, R and DuckDB all read this spelling of infinity.</summary>
    public override void Number(double? value) =>
        Cell(
            value switch
            {
                null or double.NaN => "",
                double.PositiveInfinity => "Inf",
                double.NegativeInfinity => "-Inf",
                _ => Words.Exact(value.Value),
            }
        );

    public override void Whole(long? value) => Cell(value?.ToString(CultureInfo.InvariantCulture));

    public override void Flag(bool? value) =>
        Cell(
            value is null ? ""
            : value.Value ? "true"
            : "false"
        );

    public override void Time(EventSeries series, int row)
    {
        Span<char> text = stackalloc char[32],
            clock = stackalloc char[64];
        double offset = series.Times[row];
        offset.TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
        if (offset is < 1e-4 or >= 1e15 || series.Origin < 0)
        {
            Cell(series.Origin == 0 && Math.Abs(offset) < 1e-9 ? text[..length] : TimeText.Exact(series.Clock(offset)));
            return;
        }

        // The origin is a whole number, so it changes only the digits before the point.
        (series.Origin + (long)offset).TryFormat(clock, out int digits, default, CultureInfo.InvariantCulture);
        Span<char> fraction = text[..length].IndexOf('.') is >= 0 and int point ? text[point..length] : default;
        fraction.CopyTo(clock[digits..]);
        Cell(clock[..(digits + fraction.Length)]);
    }

    protected override void Finish()
    {
        _stream.Write(_buffer.WrittenSpan);
        _buffer.ResetWrittenCount();
    }

    private void Cell(ReadOnlySpan<char> text)
    {
        Span<byte> bytes = _buffer.GetSpan((3 * text.Length) + 1);
        int length = Encoding.UTF8.GetBytes(text, bytes);
        bytes[length] = (byte)(Advance() == Fields.Count - 1 ? '\n' : ',');
        _buffer.Advance(length + 1);
        if (_buffer.WrittenCount >= BufferBytes)
        {
            Finish();
        }
    }
}
