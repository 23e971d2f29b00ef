using System.Globalization;
using Hawkline.Reports.Charts;
using Hawkline.Text;

namespace Hawkline.Reports.Drawing;

/// <summary>An axis with its range settled, in the distances of <see cref="Axis.Place"/>, and the ticks that suit a length.</summary>
internal sealed record Ruler(Axis Axis, double Low, double High)
{
    private static readonly double[] ClockSteps = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200];

    private static readonly string[] SmallUnits = ["ns", "µs", "ms"];

    /// <summary>Holds the values with a little room, except at a set end, or at a zero that bars stand on.</summary>
    public static Ruler Around(Axis axis, IEnumerable<double> values, double room, bool standing)
    {
        if (axis.Kind == AxisKind.Categories)
        {
            return new Ruler(axis, -0.5, Math.Max(1, axis.Labels.Count) - 0.5);
        }

        (double low, double high) = standing && !axis.IsLog ? (0, 0) : (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double place in values.Select(axis.Place).Where(double.IsFinite))
        {
            (low, high) = (Math.Min(low, place), Math.Max(high, place));
        }

        (double least, double most) = (axis.Place(axis.Min ?? double.NaN), axis.Place(axis.Max ?? double.NaN));
        (low, high) = low > high ? (0, 1) : (low, high);
        (low, high) = (double.IsNaN(least) ? Math.Min(low, double.IsNaN(most) ? low : most) : least, double.IsNaN(most) ? high : most);
        high = Math.Max(low, high);
        bool flat = high - low <= 1e-12 * Math.Abs(high);
        double pad =
            !flat ? room * (high - low)
            : axis.IsLog || high == 0 || axis.Kind is AxisKind.Dates or AxisKind.Clock ? 1
            : 0.1 * Math.Abs(high);
        double below = !double.IsNaN(least) || (standing && !axis.IsLog && low == 0) ? 0 : pad;
        return new Ruler(
            axis,
            low - (standing && axis.IsLog && below > 0 ? Math.Max(below, 0.3) : below),
            high + (flat || double.IsNaN(most) ? pad : 0)
        );
    }

    /// <summary>Seconds after midnight as 09:30, or 09:30:15 where seconds matter.</summary>
    public static string Clock(double seconds, bool exact = false)
    {
        long whole = (((long)Math.Round(seconds) % 86400) + 86400) % 86400;
        return TimeSpan.FromSeconds(whole).ToString(exact ? @"hh\:mm\:ss" : @"hh\:mm", CultureInfo.InvariantCulture);
    }

    /// <summary>Labelled ticks, at least <paramref name="spacing"/> pixels apart where the axis is that many pixels long.</summary>
    public (double Place, string Label)[] Ticks(double pixels, double spacing)
    {
        double least = (High - Low) * spacing / Math.Max(pixels, 1.5 * spacing);
        IEnumerable<(double Place, string Label)> ticks = Axis.Kind switch
        {
            AxisKind.Categories => Multiples(Math.Ceiling(least))
                .Where(at => at < Axis.Labels.Count)
                .Select(at => (at, Axis.Labels[(int)at])),
            AxisKind.Log or AxisKind.Lag => Logarithmic(least),
            AxisKind.Clock when least is > 0.2 and <= 43200 => Times(ClockSteps.First(step => step >= least)),
            AxisKind.Dates => Days(least * 1.3),
            _ => Even(Round(least)),
        };
        return [.. ticks.Where(tick => Holds(tick.Place))];
    }

    /// <summary>Unlabelled ticks, which show that a scale is logarithmic.</summary>
    public double[] SmallTicks(double pixels) =>
        !Axis.IsLog
            ? []
            :
            [
                .. Decades()
                    .SelectMany(decade =>
                        Enumerable.Range(1, pixels / (High - Low) > 45 ? 9 : 1).Select(digit => decade + Math.Log10(digit))
                    )
                    .Where(Holds),
            ];

    private static double Round(double least)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return unit * ((double[])[1, 2, 5, 10]).First(factor => factor * unit >= least * (1 - 1e-9));
    }

    private static string Plain(double value) => (value + 0.0).ToString("#,0.############", CultureInfo.InvariantCulture).Replace('-', '−');

    private bool Holds(double place) => place >= Low - (1e-9 * (High - Low)) && place <= High + (1e-9 * (High - Low));

    private IEnumerable<double> Multiples(double step)
    {
        double first = Math.Ceiling((Low / step) - 1e-9);
        return Enumerable.Range(0, (int)((High - Low) / step) + 2).Select(count => ((first + count) * step) + 0.0);
    }

    private IEnumerable<int> Decades() => Enumerable.Range((int)Math.Floor(Low), (int)(High - Low) + 2);

    private IEnumerable<(double, string)> Times(double step) => Multiples(step).Select(time => (time, Clock(time, step < 60)));

    private IEnumerable<(double, string)> Even(double step)
    {
        double scale = Axis.Kind == AxisKind.Share ? 100 : 1;
        int decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step * scale) + 1e-9));
        double largest = Math.Max(Math.Abs(Low), Math.Abs(High)) * scale;
        bool extreme = (largest < 1e-4 || largest >= 1e7) && step * scale > largest / 500;
        string Text(double value) =>
            extreme && value != 0 ? value.ToString("0.###e0", CultureInfo.InvariantCulture) : Words.Fixed(value, extreme ? 0 : decimals);
        return Multiples(step).Select(value => (value, Text(value * scale).Replace('-', '−') + (scale == 1 ? "" : "%")));
    }

    private IEnumerable<(double, string)> Logarithmic(double least)
    {
        string Text(double value) =>
            Axis.Kind == AxisKind.Lag && value is >= 0.99e-9 and < 0.999 ? Small(value)
            : Low > -4 && High < 5 ? Plain(value) + (Axis.Kind == AxisKind.Lag ? " s" : "")
            : Axis.Kind == AxisKind.Lag && value is >= 0.999 and < 1e4 ? Plain(value) + " s"
            : Power(value) + (Axis.Kind == AxisKind.Lag ? " s" : "");

        if (High - Low < 0.7)
        {
            var linear = new Ruler(Axis, Math.Pow(10, Low), Math.Pow(10, High));
            return linear
                .Multiples(Round((linear.High - linear.Low) * least / (High - Low)))
                .Select(value => (Math.Log10(value), Text(value)));
        }

        int stride = (int)Math.Ceiling(least);
        stride = Axis.Kind == AxisKind.Lag && stride > 3 ? (stride + 2) / 3 * 3 : stride;
        int[] digits =
            least < 0.3 && High - Low < 2.5 ? [1, 2, 5]
            : High - Low < 1.6 ? [1, 3]
            : [1];
        return Decades()
            .Where(decade => decade % stride == 0)
            .SelectMany(decade => digits.Select(digit => (decade + Math.Log10(digit), Text(digit * Math.Pow(10, decade)))));
    }

    private static string Small(double seconds)
    {
        int unit = Math.Clamp((int)Math.Floor((Math.Log10(seconds) + 9.001) / 3), 0, 2);
        return $"{Plain(Math.Round(seconds * Math.Pow(10, 9 - (3 * unit)), 6))} {SmallUnits[unit]}";
    }

    /// <summary>In OxyPlot's notation for a superscript.</summary>
    private static string Power(double value)
    {
        double exponent = Math.Floor(Math.Log10(value) + 1e-9),
            digit = Math.Round(value / Math.Pow(10, exponent), 6);
        return exponent == 0 ? Plain(digit) : $"{(digit == 1 ? "" : Plain(digit) + "×")}10^{{{Plain(exponent)}}}";
    }

    private IEnumerable<(double, string)> Days(double least)
    {
        int months = ((int[])[1, 2, 3, 6]).FirstOrDefault(count => count * 30 >= least, 12 * (int)Round(Math.Max(1, least / 365)));
        return Multiples(least <= 14 ? ((double[])[1, 2, 7, 14]).First(step => step >= least) : 1)
            .Where(day => day >= 0 && day <= DateOnly.MaxValue.DayNumber)
            .Select(day => DateOnly.FromDayNumber((int)day))
            .Where(date => least <= 14 || (date.Day == 1 && ((date.Year * 12) + date.Month - 1) % months == 0))
            .Select(date => ((double)date.DayNumber, date.ToString(least <= 14 ? "yyyy-MM-dd" : "yyyy-MM", CultureInfo.InvariantCulture)));
    }
}
