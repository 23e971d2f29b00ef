using Hawkline.Data.Clocks;
using Hawkline.Data.Markets;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>
/// An instrument of <c>--with NAME=INPUT</c>. Its days are read as the modelled ones ask for them, and its covariates are sampled at
/// their rows.
/// </summary>
internal sealed class OtherInstrument
{
    /// <summary>A share of the window that the other instrument may miss without a note.</summary>
    private const double Unremarked = 0.01;

    private readonly string _name;
    private readonly Reading _main;
    private readonly ReadOptions _options;
    private readonly IReadOnlyList<Input> _inputs;
    private IEnumerator<EventSeries>? _days;
    private Reading? _reading;
    private bool _hasDates;

    private OtherInstrument(string name, string[] paths, Reading main)
    {
        // The clock is the modelled instrument's. What picks its events, its rows or its columns does not carry over.
        _options = new ReadOptions
        {
            Settings = new DataSettings { Hidden = main.Options.Settings.Hidden },
            TimeZone = main.Options.TimeZone,
            TimeUnit = main.Options.TimeUnit,
            TimeColumn = main.Options.TimeColumn,
            DateOrder = main.Options.DateOrder,
            DecimalMark = main.Options.DecimalMark,
            Encoding = main.Options.Encoding,
            Map = main.Options.Map,
            Symbol = main.Options.Symbol is null ? null : name,
            Named = [],
        };
        if (Sessions.CrossesMidnight(main.Options))
        {
            _options = _options with { From = main.Options.From, To = main.Options.To };
        }

        (_name, _main, _inputs) = (name, main, EventReader.Find(paths, _options, main.Note, main.Cancellation));
    }

    public IEnumerable<string> Files => _inputs.SelectMany(input => input.Files);

    /// <summary>The instruments of the reading's options. A name that is given again adds an input to its instrument.</summary>
    public static OtherInstrument[] Of(Reading reading) =>
        [
            .. reading
                .Options.With.Select(Split)
                .GroupBy(given => given[0], given => given[1], StringComparer.OrdinalIgnoreCase)
                .Select(paths => new OtherInstrument(paths.Key, [.. paths], reading)),
        ];

    /// <summary>Whether the text can name an instrument, and so stand before its types and columns.</summary>
    public static bool IsName(string name) =>
        name.Length > 0 && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.');

    /// <summary>The episode with the columns of all the instruments. A column of one that was not given gets its mend.</summary>
    public static EventSeries AddAll(OtherInstrument[] instruments, EventSeries episode, Reading reading)
    {
        episode = instruments.Aggregate(episode, (series, instrument) => instrument.AddTo(series));
        foreach (string column in reading.Options.Columns ?? [])
        {
            int sign = column.LastIndexOf(BookCovariates.InstrumentSign);
            if (
                sign > 0
                && BookCovariates.Names.Contains(column[(sign + 1)..])
                && !episode.Columns.Any(each => each.Name.StartsWith(column[..(sign + 1)], StringComparison.OrdinalIgnoreCase))
            )
            {
                throw InputException.At(
                    episode.Name,
                    $"the model needs {Words.Quote(column)}, a covariate of another instrument. "
                        + $"Give its data with {OptionName.OtherInstruments} {column[..sign]}=INPUT."
                );
            }
        }

        return episode;
    }

    /// <summary>The name and the path.</summary>
    private static string[] Split(string text) =>
        text.Split('=', 2) is [{ } name, { Length: > 0 }] parts && IsName(name)
            ? parts
            : throw new InputException(
                $"{OptionName.OtherInstruments} is {Words.Quote(text)}. Give NAME=INPUT, such as SPY=spy/, with a name of letters, digits, "
                    + "'_', '-' and '.'."
            );

    /// <summary>For each row, the other's last row at or before its time, or −1. Both hold from just after that time.</summary>
    private static int[] Sample(EventSeries episode, EventSeries other)
    {
        int[] rows = new int[episode.Rows];
        double shift = TimeText.ToDouble(other.Origin - episode.Origin);
        for (int row = 0, next = 0; row < rows.Length; row++)
        {
            while (next < other.Rows && other.Times[next] + shift <= episode.Times[row])
            {
                next++;
            }

            rows[row] = next - 1;
        }

        return rows;
    }

    private EventSeries AddTo(EventSeries episode)
    {
        EventSeries other = DayOf(episode);
        _reading!.Notes.ForEach(_main.Note);
        _reading.Warnings.ForEach(_main.Warn);
        CheckOverlap(episode, other);
        string[] book = [.. BookCovariates.Names.Where(name => name != BookCovariates.TimeOfDay && other.TryGetColumn(name, out _))];
        string[] names =
            _inputs[0].Kind == InputKind.Table ? BookCovariates.Resolve([BookCovariates.EveryWord], [other], _main.Note) : book;
        int[] rows = Sample(episode, other);
        foreach (Column column in names.Select(other.GetColumn))
        {
            // The other's first row lies in the future of the rows before it, so they get zero, and not its values.
            string name = $"{_name}{BookCovariates.InstrumentSign}{column.Name}";
            episode = episode.With(new NumberColumn(name, rows.Length, row => rows[row] < 0 ? 0 : column.NumberAt(rows[row])));
        }

        return episode;
    }

    /// <summary>The day of the same date, or the next one where a date is not known. Days in another order take a second reading.</summary>
    private EventSeries DayOf(EventSeries episode)
    {
        List<string> passed = [];
        EventSeries? day = _days is null ? null : Advance(_days, episode, passed);
        if (day is null && (_days is null || (episode.Date is not null && _hasDates)))
        {
            _days?.Dispose();
            _reading = ReadOption.Begin(_options, progress: null, _main.Cancellation);
            _days = new EpisodeSource(_inputs, _reading).Episodes().GetEnumerator();
            day = Advance(_days, episode, passed = []);
        }

        return day
            ?? throw new InputException(
                episode.Date is { } date && passed.Count > 0
                    ? $"{episode.Name} is of {Zone.Text(date)}, and {_name} has only {Words.List(passed, 5)}, so their times do not "
                        + $"overlap. Give {OptionName.OtherInstruments} the same days."
                    : $"{episode.Name}: {_name} has no episode left to go with it. Give {OptionName.OtherInstruments} one for each of the "
                        + "modelled instrument's."
            );
    }

    private EventSeries? Advance(IEnumerator<EventSeries> days, EventSeries episode, List<string> passed)
    {
        while (days.MoveNext())
        {
            _hasDates = days.Current.Date is not null;
            if (episode.Date is null || days.Current.Date is not { } date || date == episode.Date)
            {
                return days.Current;
            }

            passed.Add(Zone.Text(date));
        }

        return null;
    }

    private void CheckOverlap(EventSeries episode, EventSeries other)
    {
        decimal shared =
            other.Rows == 0 ? 0 : Math.Min(episode.Window.To, other.Window.To) - Math.Max(episode.Window.From, other.Window.From);
        double share = (double)shared / (episode.To - episode.From);
        if (shared <= 0 && episode.To > episode.From)
        {
            throw new InputException(
                $"The times of {_name} and {episode.Name} do not overlap: {other.Name} covers {other.Window}, and the window is "
                    + $"{episode.Window}. Give {OptionName.OtherInstruments} the same day and hours, on the same clock."
            );
        }

        if (share < 1 - Unremarked)
        {
            _main.Note(
                $"{_name} covers {other.Window}, only {Words.Percent(share)} of the window {episode.Window} of {episode.Name}. "
                    + $"Its covariates are 0 before that, and keep their last values after it. Narrow the window with {OptionName.From} "
                    + $"and {OptionName.To}."
            );
        }
    }
}
