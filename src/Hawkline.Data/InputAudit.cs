using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>Looks for evidence of a misreading in what one input gave, whatever its format.</summary>
internal sealed class InputAudit(string name, Reading reading)
{
    /// <summary>Fewer rows than this hardly show how long a silence may be by chance.</summary>
    private const int EnoughRows = 20;

    /// <summary>The reasons for skipping a row that would otherwise have counted, and that a sound file has few of.</summary>
    private static readonly string[] Losses =
    [
        "noVolume", "noPrice", "tradeWithoutSide", "beforeFirstQuote", "zeroQuote", "lockedQuote", "crossedQuote", "emptySide",
        "unknownOrder", "beforeSnapshot", "outsideOverlap", "correctedTrade", "saleCondition",
    ];

    private readonly (long Read, long Used, IReadOnlyDictionary<string, long> Skipped) _before =
        (reading.Rows.Read, reading.Rows.Used, reading.Rows.Skipped);
    private bool _hasEvents;
    private int _episodes,
        _silent;

    /// <summary>The warning about the longest series with a silent end.</summary>
    private (string Text, int Rows)? _silence;

    /// <summary>Takes an episode as it was read.</summary>
    public void See(EventSeries episode) => _hasEvents = _hasEvents || episode.Codes.ContainsAnyExcept(EventSeries.NoType);

    /// <summary>Takes an episode that is kept, before and after its window was set.</summary>
    public void SeeWindow(EventSeries episode, EventSeries windowed)
    {
        _episodes++;
        double covered = Math.Min(episode.To, windowed.To) - Math.Max(episode.From, windowed.From);
        string? text =
            episode.Rows >= 100 && covered < 0.9 * (windowed.To - windowed.From)
                ? $"{episode.Name} covers {episode.Window}, and the window is {windowed.Window}. The rest"
                : Silence(windowed);
        if (text is not null)
        {
            _silent++;
            _silence = _silence?.Rows >= episode.Rows ? _silence : (text, episode.Rows);
        }
    }

    public void Finish()
    {
        // Among many short sequences, a few have a silent end by chance.
        if (_silence is { } silence && (silence.Rows >= 100 || 10 * _silent > _episodes))
        {
            reading.Warn(
                $"{silence.Text} counts as time in which nothing happened, which makes events look more clustered. "
                    + (_silent > 1 ? $"{Words.Count(_silent)} of {Words.Count(_episodes)} episodes have such an end. " : "")
                    + $"If it was not observed, set {OptionName.From} and {OptionName.To} to the data's hours, and check "
                    + $"{OptionName.TimeZone}."
            );
        }

        if (!_hasEvents && reading.Rows.Used - _before.Used is > 0 and long used)
        {
            reading.Warn(
                $"{name}: {Words.Count(used, "row")} {(used == 1 ? "was" : "were")} used, and none is an event. "
                    + $"Check the column of types ({OptionName.TypeColumn}), or for market data the scheme ({OptionName.Events})."
            );
        }

        TellOfSkipped();
    }

    /// <summary>A tenth of the window or more at one end, with no rows but a stray few, and far longer than any gap in the rest.</summary>
    private static string? Silence(EventSeries series)
    {
        if (series.Intervals is not [{ } opening, ..] || series.Intervals[^1].EndRow - opening.FirstRow < 3)
        {
            return null;
        }

        Interval closing = series.Intervals[^1];
        int rows = closing.EndRow - opening.FirstRow,
            strays = Math.Min(5, rows / 50);
        ReadOnlySpan<double> times = series.Times[(opening.FirstRow + strays)..(closing.EndRow - strays)];
        (double before, double after) = (Math.Min(times[0], opening.To) - opening.From, closing.To - Math.Max(times[^1], closing.From));
        double longest = Math.Max(before, after),
            allowed = longest / (rows >= EnoughRows ? 3 : 100);
        bool isLong = longest > 0.1 * series.ObservedTime && times[^1] > times[0];
        for (int row = 1; isLong && row < times.Length; row++)
        {
            isLong = times[row] - times[row - 1] < allowed;
        }

        return isLong
            ? $"{series.Name}: the {(before > after ? "first" : "last")} {TimeText.Duration(longest)} of the window {series.Window} "
                + $"{(strays > 0 ? "has next to no rows" : "has no rows")}. That"
            : null;
    }

    private void TellOfSkipped()
    {
        IReadOnlyDictionary<string, long> skipped = reading.Rows.Skipped;
        long Count(string reason) => skipped.GetValueOrDefault(reason) - _before.Skipped.GetValueOrDefault(reason);
        (long lost, long chosen) = (Losses.Sum(Count), reading.Rows.Read - _before.Read - Count("otherSymbol") - Count("otherExchange"));
        if (lost >= 2 && 10 * lost > chosen)
        {
            IEnumerable<string> reasons = Losses.Where(each => Count(each) > 0).Select(each => $"{each} {Words.Count(Count(each))}");
            reading.Warn(
                $"{name}: {Words.Count(lost)} of {Words.Count(chosen, "row")} were skipped ({Words.List(reasons)}). "
                    + "Check that the file is sound, and that each column was taken for what it is."
            );
        }
    }
}
