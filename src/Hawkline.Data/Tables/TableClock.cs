using System.Globalization;
using System.Runtime.CompilerServices;
using Hawkline.Data.Clocks;
using Hawkline.Data.Delimited;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>
/// Turns one episode's times into seconds after an origin. Large times are subtracted exactly, so that nanoseconds survive.
/// </summary>
internal sealed class TableClock(TimeColumn times, RowReader file)
{
    private bool _started;

    /// <summary>The origin, where times are numbers of seconds and it fits the quick way.</summary>
    private long? _whole;

    /// <summary>The earliest dated stamp so far, as seconds after the origin, and the offset from UTC that it stated.</summary>
    private (double Time, int Offset) _earliest = (double.PositiveInfinity, 0);

    /// <summary>For dated stamps, a Unix time.</summary>
    public decimal Origin { get; private set; }

    /// <summary>The zone in which the episode's first midnight falls.</summary>
    public Zone Zone => times.Zone ?? Zone.Fixed(_earliest.Offset);

    /// <summary>The current row's time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Offset()
    {
        if (_whole is not { } origin)
        {
            return Exact();
        }

        // The origin is a whole number, so the quick way takes it off the digits before the point, and keeps the rest.
        ReadOnlySpan<char> cell = file.Number(times.Index);
        if (NumberText.TryShort(cell, out long digits, out long divisor) && digits / divisor >= origin)
        {
            return (double)(digits - (origin * divisor)) / divisor;
        }

        Span<char> moved = stackalloc char[64];
        int point = cell.IndexOf('.') is >= 0 and int at ? at : cell.Length;
        return
            cell.Length <= 40
            && !cell[Math.Min(cell.Length, point + 1)..].ContainsAnyExceptInRange('0', '9')
            && long.TryParse(cell[..point], NumberStyles.None, CultureInfo.InvariantCulture, out long whole)
            && whole >= origin
            && (whole - origin).TryFormat(moved, out int length, default, CultureInfo.InvariantCulture)
            && cell[point..].TryCopyTo(moved[length..])
            ? double.Parse(moved[..(length + cell.Length - point)], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture)
            : Exact();
    }

    private double Exact()
    {
        decimal seconds = times.Seconds();
        if (!_started)
        {
            (_started, Origin) = (true, times.HasStamps ? Math.Floor(seconds) : EventSeries.OriginFor(seconds));
            _whole = times.IsPlainSeconds && Origin is >= 0 and < long.MaxValue ? (long)Origin : null;
        }

        // A decimal has only 28 digits, which is too few for a tiny time.
        double time =
            _whole == 0 && Words.TryNumber(file.Number(times.Index), out double plain) ? plain : TimeText.ToDouble(seconds - Origin);
        _earliest = time < _earliest.Time ? (time, times.Offset) : _earliest;
        return time;
    }
}
