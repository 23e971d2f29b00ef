using System.Runtime.CompilerServices;
using Hawkline.Data.Clocks;
using Hawkline.Data.Rows;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>
/// Turns one episode's times into seconds after an origin. Large times are subtracted exactly, so that nanoseconds survive.
/// </summary>
internal sealed class TableClock(TimeColumn times, RowReader file)
{
    private bool _started;
    private MidnightCount _midnights;

    /// <summary>The origin, where times are plain numbers and it fits the quick way. Otherwise −1.</summary>
    private long _whole = -1;

    /// <summary>The earliest dated stamp so far, as seconds after the origin, and the offset from UTC that it stated.</summary>
    private (double Time, int Offset) _earliest = (double.PositiveInfinity, 0);

    /// <summary>For dated stamps, a Unix time.</summary>
    public decimal Origin { get; private set; }

    /// <summary>The zone in which the episode's first midnight falls.</summary>
    public Zone Zone => times.Zone ?? Zone.Fixed(_earliest.Offset);

    /// <summary>The current row's time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Offset() =>
        _whole >= 0 && file.TryPlain(times.Index, out PlainNumber number) && number.TryToDouble(times.Places, _whole, out double time)
            ? time
            : Exact();

    /// <summary>Reads the run's times up to the first that needs <see cref="Offset"/>, and returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ReadAhead(in PlainRun run, Span<double> offsets)
    {
        (int column, int places, long origin, bool isPoint) = (times.Index, times.Places, _whole, run.IsPoint(times.Index));
        for (int line = 0; line < offsets.Length; line++)
        {
            // A row whose time does not start with a digit may be no data.
            ReadOnlySpan<char> cell = run[line, column];
            if (
                origin < 0
                || cell is not [>= '0' and <= '9', ..]
                || !PlainNumber.TryParse(cell, out PlainNumber number)
                || (number.HasPoint && !isPoint)
                || !number.TryToDouble(places, origin, out double offset)
            )
            {
                return line;
            }

            offsets[line] = offset;
        }

        return offsets.Length;
    }

    private double Exact()
    {
        decimal seconds = times.Seconds(ref _midnights);
        if (!_started)
        {
            (_started, Origin) = (true, times.HasStamps ? Math.Floor(seconds) : EventSeries.OriginFor(seconds));
            _whole = times.Places >= 0 && Origin is >= 0 and < long.MaxValue ? (long)Origin : -1;
        }

        // A decimal has only 28 digits, which is too few for a tiny time.
        double time =
            _whole == 0 && times.Places == 0 && Words.TryNumber(file.Number(times.Index), out double plain)
                ? plain
                : TimeText.ToDouble(seconds - Origin);
        _earliest = time < _earliest.Time ? (time, times.Offset) : _earliest;
        return time;
    }
}
