using Hawkline.Estimation.History;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Estimation.Auto;

/// <summary>The columns that <c>auto</c> tries.</summary>
/// <param name="Numbers">Those of numbers.</param>
/// <param name="Labels">Those of labels.</param>
/// <param name="IsBook">Whether they are an order book's.</param>
/// <param name="Notes">Why the others of a table are left out.</param>
internal sealed record AutoColumns(string[] Numbers, string[] Labels, bool IsBook, string[] Notes)
{
    private const int MostColumns = 24,
        MostLabels = 16;

    /// <summary>A column whose mean moves by this many standard deviations between the window's halves mostly tells the time.</summary>
    private const double Drift = 1;

    private static readonly string[] OfQuotes = ["imbalance", "spread", "bid_size", "ask_size"];

    private static readonly string[] OfBook = [.. OfQuotes, "size", "imbalance2", "imbalance3"];

    /// <summary>Levels and clocks, which later data does not repeat.</summary>
    private static readonly string[] Never = [EventSeries.HaltedColumn, BookCovariates.TimeOfDay, "mid", "price"];

    public static AutoColumns Of(IReadOnlyList<EventSeries> episodes)
    {
        string[] common =
        [
            .. episodes[0].Columns.Select(column => column.Name).Where(name => episodes.All(episode => episode.TryGetColumn(name, out _))),
        ];
        if (OfQuotes.All(common.Contains))
        {
            bool IsOthers(string name) => name.Split(BookCovariates.InstrumentSign, ':') is [_, .., "imbalance"];
            return new([.. OfBook.Intersect(common).Concat(common.Where(IsOthers)).Take(MostColumns)], [], IsBook: true, []);
        }

        (List<string> numbers, List<string> labels, List<(string Name, string Cause)> left) = ([], [], []);
        foreach (string name in common.Except(Never, StringComparer.OrdinalIgnoreCase))
        {
            bool isLabels = HistoryDesign.HoldsLabels(name, episodes);
            string? cause =
                !name.All(each => char.IsLetterOrDigit(each) || each is '_' or '.' or '-' or ':') || name == BookCovariates.BookWord
                    ? "a spec cannot name them"
                : numbers.Count + labels.Count == MostColumns ? $"it takes at most {Words.Count(MostColumns)}"
                : !episodes.All(episode => IsWhole(episode, episode.GetColumn(name), isLabels))
                    ? "some of their values are missing or not numbers"
                : isLabels ? FaultOfLabels(name, episodes)
                : FaultOfNumbers(HistoryDesign.Sample(episodes, name));
            (
                cause is not null ? null
                : isLabels ? labels
                : numbers
            )?.Add(name);
            left.AddRange(cause is null ? [] : [(name, cause)]);
        }

        return new(
            [.. numbers],
            [.. labels],
            IsBook: false,
            [
                .. left.GroupBy(each => each.Cause, each => each.Name)
                    .Select(names => $"auto leaves out the columns {Words.List(names, 6)}, since {names.Key}."),
            ]
        );
    }

    /// <summary>A row of no type may leave a label as it is.</summary>
    private static bool IsWhole(EventSeries episode, Column column, bool isLabels) =>
        column.IsNumeric
        || Enumerable
            .Range(0, column.Length)
            .All(row =>
                isLabels ? !column.IsBlank(row) || episode.Codes[row] == EventSeries.NoType : Words.TryNumber(column.TextAt(row), out _)
            );

    private static string? FaultOfLabels(string name, IReadOnlyList<EventSeries> episodes) =>
        episodes
            .Select(episode => episode.GetColumn(name))
            .SelectMany(column => Enumerable.Range(0, column.Length).Select(column.TextAt))
            .Where(label => label.Length > 0)
            .Distinct()
            .Take(MostLabels + 1)
            .Count() switch
        {
            < 2 => "they never change",
            > MostLabels => $"they have over {Words.Count(MostLabels)} labels",
            _ => null,
        };

    private static string? FaultOfNumbers(double[] values)
    {
        if (!values.Distinct().Skip(1).Any())
        {
            return "they never change";
        }

        double mean = values.Average(),
            deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        return 2 * Math.Abs(values.Take(values.Length / 2).Average() - mean) > Drift * deviation ? "they drift through the window" : null;
    }
}
