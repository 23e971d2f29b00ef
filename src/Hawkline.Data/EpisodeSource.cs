using Hawkline.Data.Clocks;
using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>Reads inputs one episode at a time, and keeps none of them.</summary>
public sealed class EpisodeSource
{
    private readonly IReadOnlyList<Input> _inputs;
    private readonly Reading _reading;
    private readonly Scheme _scheme;
    private readonly OtherInstrument[] _others;
    private readonly string[] _files;
    private bool? _fitsScheme;

    /// <exception cref="InputException">An input cannot be read at all, which is said before any other is read.</exception>
    internal EpisodeSource(IReadOnlyList<Input> inputs, Reading reading)
    {
        (_inputs, _reading, _others) = (inputs, reading, OtherInstrument.Of(reading));
        _files = [.. inputs.SelectMany(input => input.Files).Concat(_others.SelectMany(other => other.Files)).Distinct()];
        bool onlyTables = inputs.All(input => input.Kind == InputKind.Table);
        _scheme = Scheme.Named(
            onlyTables ? null : reading.Options.Settings.Scheme,
            hasQuotes: inputs.All(input => input.Kind != InputKind.Trades)
        );
        _ = inputs.FirstOrDefault(input => input.Kind == InputKind.Broken)?.Read(_scheme, reading);
        Settings = reading.Options.Settings with { Scheme = onlyTables ? null : _scheme.Name };
        (HasTable, HasBook) = (inputs.Any(input => input.Kind == InputKind.Table), inputs.All(input => input.Kind == InputKind.Book));
    }

    /// <summary>The settings that apply. The scheme is null unless market data is read.</summary>
    public DataSettings Settings { get; }

    internal bool HasTable { get; }

    internal bool HasBook { get; }

    internal EventData ReadToEnd() => DataOf([.. Episodes()]);

    /// <summary>The notes and the counts of the rows that were read so far, with no episodes.</summary>
    public EventData ToData() => DataOf([]);

    /// <summary>These episodes, with the account and the notes, which grow as more is read.</summary>
    internal EventData DataOf(IReadOnlyList<EventSeries> episodes) =>
        new(episodes, Settings, _reading.Rows, _reading.Notes)
        {
            Warnings = _reading.Warnings,
            Files = _files,
            Zones = _reading.Zones,
            HasTable = HasTable,
            HasBook = HasBook,
        };

    /// <summary>
    /// Reads each episode once, when asked. A day, or a table's episode, with no time in the window is left out, unless there is no other.
    /// </summary>
    public IEnumerable<EventSeries> Episodes()
    {
        (EventSeries Day, Input Input)? spare = null;
        List<string> leftOut = [];
        bool any = false;
        foreach ((int index, Input input) in _inputs.Index())
        {
            _reading.Inputs = (index, _inputs.Count);
            _reading.Reach(0);
            var audit = new InputAudit(input.Name, _reading);
            try
            {
                foreach (EventSeries episode in input.Read(_scheme, _reading))
                {
                    audit.See(episode);
                    _fitsScheme ??= Scheme.Has(_reading.Given.Settings.Scheme, episode.Types);
                    if (input.IsCutIntoDays ? !HasTimeInWindow(episode, input) : IsOutsideWindow(episode, input))
                    {
                        spare = any || spare?.Day.Rows >= episode.Rows ? spare : (episode, input);
                        leftOut.Add(episode.Name);
                        continue;
                    }

                    (any, spare) = (true, null);
                    yield return Prepare(episode, input, audit);
                }

                audit.Finish();
            }
            finally
            {
                // The next input may go on from here in the same archive.
                if (index + 1 == _inputs.Count || _inputs[index + 1].Sources[0].Archive != input.Sources[0].Archive || !any)
                {
                    input.Sources.ToList().ForEach(source => source.Rest());
                }
            }
        }

        if (spare is { } only)
        {
            leftOut.Remove(only.Day.Name);
        }

        if (leftOut.Count > 0)
        {
            string parts = HasTable ? "episodes" : "days";
            _reading.Note($"These {parts} have no observed time in the window, and were left out: {Words.List(leftOut, 5)}.");
        }

        WarnOfIdleOptions();
        if (spare is { } last)
        {
            yield return Prepare(last.Day, last.Input, audit: null);
        }
    }

    private void WarnOfIdleOptions()
    {
        (ReadOptions given, HashSet<string> used) = (_reading.Given, _reading.UsedOptions);
        (string Name, object? Value, string Cause)[] options =
        [
            ("columns", given.Header, "the input has its own header or layout"),
            ("time-unit", given.TimeUnit, "the input's times say their own unit"),
            ("date-order", given.DateOrder, "the input's times have no written dates"),
            ("episode-column", HasTable ? null : given.EpisodeColumn, "market data has an episode for each day"),
        ];
        foreach ((string name, _, string cause) in options.Where(each => each.Value is not null && !used.Contains(each.Name)))
        {
            _reading.Warn($"{new OptionName(name)} had no effect, since {cause}.");
        }

        Array.ForEach(IdleOptions.Warnings(given, Settings.Scheme is not null, HasTable, _fitsScheme == true), _reading.Warn);
    }

    /// <summary>Whether one of a table's episodes ends before the only end that was given, or starts after it.</summary>
    private bool IsOutsideWindow(EventSeries episode, Input input) =>
        input.Kind == InputKind.Table
        && episode.Name != input.Name
        && _reading.Options is { From: null, To: not null } or { From: not null, To: null }
        && (_reading.Options.From ?? episode.Window.From) >= (_reading.Options.To ?? episode.Window.To);

    /// <summary>On a market's day, the window's ends are times on the wall clock.</summary>
    private decimal? OnClock(decimal? end, EventSeries episode, Input input) =>
        end is { } wall && input.IsCutIntoDays && episode.Date is { } date && Zone.Named(_reading.Options.TimeZone) is { } zone
            ? zone.Elapsed(date, wall)
            : end;

    private bool HasTimeInWindow(EventSeries episode, Input input) =>
        episode.ObservedTime > 0
        && !(OnClock(_reading.Options.From, episode, input) >= episode.Window.To)
        && !(OnClock(_reading.Options.To, episode, input) <= episode.Window.From);

    private EventSeries Prepare(EventSeries episode, Input input, InputAudit? audit)
    {
        EventSeries narrowed = episode.WithWindow(
            OnClock(_reading.Options.From, episode, input),
            OnClock(_reading.Options.To, episode, input)
        );
        int warnings = _reading.Warnings.Count;
        narrowed = input.Kind == InputKind.Table ? narrowed : Coverage.Cut(episode, narrowed, _reading);
        if (_reading.Warnings.Count == warnings)
        {
            audit?.SeeWindow(episode, narrowed);
        }

        return ResolveTies(OtherInstrument.AddAll(_others, narrowed, _reading));
    }

    private EventSeries ResolveTies(EventSeries episode)
    {
        if (Settings.Ties == Ties.Last)
        {
            EventSeries kept = TiedEvents.KeepLast(episode);
            int merged = kept.Codes.Count(EventSeries.NoType) - episode.Codes.Count(EventSeries.NoType);
            (_reading.Rows.Used, _reading.Rows.Merged) = (_reading.Rows.Used - merged, _reading.Rows.Merged + merged);
            if (merged > 0)
            {
                _reading.Note($"{episode.Name}: {Words.Count(merged, "event")} gave way to a later one with the same timestamp.");
            }

            return kept;
        }

        return Settings.Ties == Ties.Jitter ? TiedEvents.Jitter(episode, new RandomStream(Settings.Seed, episode.Rows)) : episode;
    }
}
