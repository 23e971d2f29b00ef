using System.Globalization;
using Hawkline.Reports.Charts;
using Hawkline.Summaries;

namespace Hawkline.Reports.Studies;

/// <summary>Draws a quantity that has a value on each instrument-day: over time, and as boxes by instrument.</summary>
internal sealed class DayFigures
{
    public const string BoxKey = "Boxes hold the middle half of the days, and whiskers reach the 5th and 95th percentiles.";

    private const int MostLines = 7,
        MostBoxes = 40;

    private readonly Axis _time;
    private readonly double[] _places;
    private readonly IGrouping<string, int>[] _instruments;

    /// <param name="days">By instrument, then in order of time.</param>
    public DayFigures(IReadOnlyList<(string Instrument, string Day)> days)
    {
        _instruments = [.. Enumerable.Range(0, days.Count).GroupBy(day => days[day].Instrument)];
        _places = [.. days.Select(day => DayNumber(day.Day))];
        _time = _places.All(double.IsFinite) ? Axis.Dates() : Axis.Linear("day of the instrument");
        foreach ((int place, int day) in _time.Kind == AxisKind.Dates ? [] : _instruments.SelectMany(instrument => instrument.Index()))
        {
            _places[day] = place + 1;
        }
    }

    public bool SpansDays => _places.Distinct().Skip(1).Any();

    /// <summary>The panels in a row that leave room for the instruments' names.</summary>
    public int BoxColumns => Math.Clamp(60 / _instruments.Length, 2, 4);

    /// <summary>How to read <see cref="OverTime"/>.</summary>
    public string TimeKey =>
        _instruments.Length > MostLines
            ? "The line is each day's median over the instruments, and the band runs from their 10th percentile to their 90th."
            : "The dashed line is the median.";

    /// <summary>How to read <see cref="ByInstrument"/>.</summary>
    public string InstrumentKey => BoxKey + (_instruments.Length > MostBoxes ? " These are some of the instruments, evenly spaced." : "");

    /// <summary>All the items, or as many as are allowed, evenly spaced from the first to the last.</summary>
    public static IEnumerable<T> Spread<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most ? items : Enumerable.Range(0, most).Select(at => items[at * (items.Count - 1) / (most - 1)]);

    public Chart OverTime(string title, Axis axis, Func<int, double> value)
    {
        var chart = new Chart(title, _time, axis);
        IEnumerable<int> all = Enumerable.Range(0, _places.Length);
        if (_instruments.Length > MostLines)
        {
            IGrouping<double, double>[] dates = [.. all.GroupBy(day => _places[day], value).OrderBy(date => date.Key)];
            IEnumerable<double> At(double level) => dates.Select(date => Daily.Quantile(date, level));
            return chart
                .Band("", dates.Select(date => date.Key), At(0.1), At(0.9), Ink.Of(0))
                .Line("", dates.Select(date => date.Key), At(0.5), Ink.Of(0));
        }

        foreach ((int index, IGrouping<string, int> days) in _instruments.Index())
        {
            IEnumerable<double> places = days.Select(day => _places[day]);
            _ = days.Skip(1).Any()
                ? chart.Line(days.Key, places, days.Select(value), Ink.Of(index))
                : chart.Points(days.Key, places, days.Select(value), Ink.Of(index));
        }

        return chart.Level(Daily.Median(all.Select(value)));
    }

    public Chart ByInstrument(string title, Axis axis, Func<int, double> value)
    {
        IGrouping<string, int>[] shown = [.. Spread(_instruments, MostBoxes)];
        return new Chart(title, Axis.Categories("instrument", shown.Select(days => days.Key)), axis).Boxes(
            "",
            shown.Select(days => days.Select(value))
        );
    }

    private static double DayNumber(string day) =>
        DateOnly.TryParseExact(day, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            ? date.DayNumber
            : double.NaN;
}
