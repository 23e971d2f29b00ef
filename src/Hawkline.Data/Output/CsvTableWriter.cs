using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Output;

/// <summary>UTF-8 with commas or tabs, and a header. Times and numbers read back exactly.</summary>
internal sealed class CsvTableWriter : TableWriter
{
    private const int BufferBytes = 1 << 16,
        ShortCell = 32,
        Slots = 1024;

    private readonly Stream _stream;
    private readonly char _separator;
    private readonly byte[] _buffer = new byte[BufferBytes + (2 * ShortestDigits.MostBytes)];
    private int _length;

    /// <summary>Short texts that were written lately, with the bytes of their cells and how many they are.</summary>
    private readonly string?[] _recent = new string?[Slots];
    private readonly byte[] _recentBytes = new byte[Slots * ShortCell];
    private readonly int[] _recentLengths = new int[Slots];

    /// <summary>The series of the last time, with its times, and its origin or −1 if that does not fit the quick way.</summary>
    private EventSeries? _series;
    private double[] _times = [];
    private long _origin;

    public CsvTableWriter(Stream stream, IReadOnlyList<Field> fields, char separator = ',')
        : base(fields)
    {
        (_stream, _separator) = (stream, separator);
        foreach (Field field in fields)
        {
            Cell(CellText.Write(field.Name));
        }
    }

    /// <summary>Labels come as the same few strings again and again, so each is checked and encoded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Text(string? text)
    {
        text ??= "";
        int slot = text.Length == 0 ? 0 : (text.Length + (text[0] * 37) + (text[text.Length / 2] * 149) + (text[^1] * 11)) & (Slots - 1);
        if (!ReferenceEquals(_recent[slot], text))
        {
            NewText(text, slot);
            return;
        }

        _recentBytes.AsSpan(slot * ShortCell, ShortCell).CopyTo(_buffer.AsSpan(_length, ShortCell));
        EndCell(_length + _recentLengths[slot]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Number(double? value)
    {
        double number = value ?? double.NaN;
        _buffer[_length] = (byte)'-';
        if (ShortestDigits.Write(0, Math.Abs(number), _buffer, _length + (number < 0 ? 1 : 0)) is >= 0 and int end)
        {
            EndCell(end);
            return;
        }

        // pandas, R and DuckDB all read this spelling of infinity.
        Cell(
            double.IsFinite(number) ? Words.Exact(number)
            : double.IsNaN(number) ? ""
            : number > 0 ? "Inf"
            : "-Inf"
        );
    }

    public override void Whole(long? value) => Cell(value?.ToString(CultureInfo.InvariantCulture) ?? "");

    public override void Flag(bool? value) =>
        Cell(
            value is null ? ""
            : value.Value ? "true"
            : "false"
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Time(EventSeries series, int row)
    {
        if (series != _series)
        {
            (_series, _times, _origin) = (series, series.SharedTimes, WholeOrigin(series));
        }

        if (_origin >= 0 && ShortestDigits.Write(_origin, _times[row], _buffer, _length) is >= 0 and int end)
        {
            EndCell(end);
            return;
        }

        Cell(TimeOf(series, _times[row]));
    }

    /// <summary>Hands the cells so far to the stream.</summary>
    public void Flush() => Finish();

    protected override void Finish()
    {
        _stream.Write(_buffer, 0, _length);
        _length = 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long WholeOrigin(EventSeries series) =>
        series.Origin is >= 0 and < 1e15m && decimal.IsInteger(series.Origin) ? (long)series.Origin : -1;

    /// <summary>A decimal has too few places for a tiny time.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string TimeOf(EventSeries series, double offset) =>
        series.Origin == 0 && Math.Abs(offset) < 1e-9 ? Words.Exact(offset) : TimeText.Exact(series.Clock(offset));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void NewText(string text, int slot)
    {
        string cell = CellText.Write(text);
        bool fits = Encoding.UTF8.TryGetBytes(cell, _recentBytes.AsSpan(slot * ShortCell, ShortCell), out _recentLengths[slot]);
        _recent[slot] = fits ? text : null;
        Cell(cell);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Cell(string text)
    {
        if (!Encoding.UTF8.TryGetBytes(text, _buffer.AsSpan(_length, BufferBytes - _length), out int length))
        {
            Finish();
            _stream.Write(Encoding.UTF8.GetBytes(text));
            length = 0;
        }

        EndCell(_length + length);
    }

    /// <summary>It leaves room in the buffer for a number or a short cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndCell(int end)
    {
        Advance();
        (_buffer[end], _length) = ((byte)(IsAtRowStart ? '\n' : _separator), end + 1);
        if (_length >= BufferBytes)
        {
            Finish();
        }
    }
}
