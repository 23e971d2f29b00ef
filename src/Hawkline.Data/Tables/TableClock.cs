using System.Globalization;
using System.Runtime.CompilerServices;
using Hawkline.Data.Delimited;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>
/// Turns a table's times into seconds after an origin. Large times are subtracted in decimal, so that nanoseconds survive.
/// </summary>
internal sealed class TableClock(string? unitName)
{
    private readonly decimal _unit = unitName is null
        ? 1
        : TimeText.Unit(unitName)
            ?? throw new InputException(
                $"The time unit {Words.Quote(unitName)} is not known. Give --time-unit one of: {TimeText.UnitNames}."
            );

    private bool _started;

    /// <summary>The origin, where times are in seconds and it fits the quick way.</summary>
    private long? _whole;

    public decimal Origin { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Offset(ReadOnlySpan<char> cell, DelimitedReader file)
    {
        // The origin is a whole number, so the quick way takes it off the digits before the point, and keeps the rest.
        Span<char> moved = stackalloc char[64];
        int point = cell.IndexOf('.') is >= 0 and int at ? at : cell.Length;
        return
            _whole is { } origin
            && cell.Length <= 40
            && !cell[Math.Min(cell.Length, point + 1)..].ContainsAnyExceptInRange('0', '9')
            && long.TryParse(cell[..point], NumberStyles.None, CultureInfo.InvariantCulture, out long whole)
            && whole >= origin
            && (whole - origin).TryFormat(moved, out int length, default, CultureInfo.InvariantCulture)
            && cell[point..].TryCopyTo(moved[length..])
            ? double.Parse(moved[..(length + cell.Length - point)], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture)
            : Exact(cell, file);
    }

    private double Exact(ReadOnlySpan<char> cell, DelimitedReader file)
    {
        bool isNumber = decimal.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal seconds);
        if (
            isNumber
                ? (double)Math.Abs(seconds) * (double)_unit >= EventSeries.LargestTime
                : !cell.Contains(':') || !TimeText.TryParse(cell, out seconds)
        )
        {
            throw file.Fault(
                cell.IsEmpty
                    ? "the time is empty. Give every row one."
                    : $"the time is {Words.Quote(cell)}. Write a number such as 34200.5, or a time of day such as 09:30:00.5."
            );
        }

        seconds *= isNumber ? _unit : 1;
        if (!_started)
        {
            (_started, Origin) = (true, EventSeries.OriginFor(seconds));
            _whole = _unit == 1 && Origin is >= 0 and < long.MaxValue ? (long)Origin : null;
        }

        return _whole == 0 && isNumber ? double.Parse(cell, CultureInfo.InvariantCulture) : TimeText.ToDouble(seconds - Origin);
    }
}
