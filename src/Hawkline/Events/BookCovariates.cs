using Hawkline.Text;

namespace Hawkline.Events;

/// <summary>The covariates of Mucciante and Sancetta, section 5.1, and the words that stand for all that an input has.</summary>
internal static class BookCovariates
{
    /// <summary>Among a factor's columns: the book's covariates, with those of other instruments.</summary>
    public const string BookWord = "book";

    /// <summary>Among a factor's columns: every column of numbers.</summary>
    public const string EveryWord = "*";

    /// <summary>Joins another instrument's name to its column, as in <c>SPY.imbalance</c>.</summary>
    public const char InstrumentSign = '.';

    public const string TimeOfDay = "time_of_day";

    public static readonly string[] Names =
    [
        "imbalance",
        "imbalance2",
        "imbalance3",
        "spread_bp",
        "trade_imbalance98",
        "duration98",
        "duration90",
        TimeOfDay,
    ];

    /// <summary>Whether the columns depend on what the input has.</summary>
    public static bool IsOpen(IEnumerable<string> columns) => columns.Any(column => column is BookWord or EveryWord);

    /// <summary>Puts columns that every episode has in place of the two words, and notes the covariates that are left out.</summary>
    public static string[] Resolve(IReadOnlyList<string> columns, IReadOnlyList<EventSeries> episodes, Action<string> note)
    {
        IEnumerable<string> Expand(string column) =>
            column switch
            {
                BookWord when !episodes[0].TryGetColumn(BookWord, out _) => OfBook(episodes, note),
                EveryWord => Numeric(episodes),
                _ => [column],
            };
        return [.. columns.SelectMany(Expand).Distinct(StringComparer.OrdinalIgnoreCase)];
    }

    private static string[] OfBook(IReadOnlyList<EventSeries> episodes, Action<string> note)
    {
        string[] instruments =
        [
            "",
            .. episodes[0]
                .Columns.Select(column => column.Name)
                .Where(name => name.LastIndexOf(InstrumentSign) is > 0 and int at && Names.Contains(name[(at + 1)..]))
                .Select(name => name[..(name.LastIndexOf(InstrumentSign) + 1)])
                .Distinct(),
        ];
        ILookup<bool, string> present = instruments
            .SelectMany(prefix => Names.Where(name => prefix.Length == 0 || name != TimeOfDay).Select(name => prefix + name))
            .ToLookup(name => episodes.All(episode => episode.TryGetColumn(name, out _)));
        if (!present[true].Any())
        {
            string[] numeric = Numeric(episodes);
            note($"The input has none of an order book's covariates, so its columns of numbers are used: {Words.List(numeric)}.");
            return numeric;
        }

        if (present[false].Any())
        {
            bool onlyDepth = present[false].All(name => name[^1] is '2' or '3');
            string cause = onlyDepth ? "the book has too few levels" : "the input lacks them";
            note($"These covariates are left out, because {cause}: {Words.List(present[false])}.");
        }

        return [.. present[true]];
    }

    private static string[] Numeric(IReadOnlyList<EventSeries> episodes)
    {
        string[] numeric =
        [
            .. episodes[0]
                .Columns.Where(column => !column.Name.Equals(EventSeries.HaltedColumn, StringComparison.OrdinalIgnoreCase))
                .Where(column => column.LooksNumeric() == true)
                .Where(column => episodes.Skip(1).All(episode => episode.TryGetColumn(column.Name, out _)))
                .Select(column => column.Name),
        ];
        return numeric.Length > 0
            ? numeric
            : throw InputException.At(
                episodes[0].Name,
                "the model needs covariates, and there is no column of numbers. "
                    + "Give an order book or a table with such columns, or choose a model without a factor, such as std-1."
            );
    }
}
