using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Models.Specs;

namespace Hawkline.Selection;

/// <summary>Named lists of specs to compare.</summary>
internal static class SpecSets
{
    private const string KindColumn = "kind";

    /// <summary>The number of free decays, and with it the time, grows with the square of the number of types.</summary>
    private const int MostTypesForFiveTerms = 4;

    private static readonly string[] OfBook = ["ksd-I", "ksd-S1", "ksd-kind", "ksd-kind-msd", "msd-I", "msd-S1", "msd-I-S1", "qr"],
        Factors = ["std", "msd-I", "msd-S1", "msd-S2", "msd-S3", "msd-I-S1", "msd-I-S2", "msd-I-S3"];

    /// <summary>The columns that the default set reads, where the data has them.</summary>
    public static IEnumerable<string> DefaultColumns => OfBook.SelectMany(family => ModelSpec.Parse($"{family}-1").Columns);

    /// <summary>The 43 specifications of Sfendourakis and Muni Toke, section 3.3.</summary>
    public static string[] Sfendourakis =>
        [.. Factors.SelectMany(family => "12345".Select(terms => $"{family}-{terms}")), "ksd-I-1", "ksd-S1-1", "ksd-S2-1"];

    /// <summary>The seven models of Mucciante and Sancetta, section 5.3: E, H01, H02, H1, H2, H1L and H2L.</summary>
    public static string[] Mucciante =>
        ["book-0", "std-1 cross=none", "std-2 cross=none", "book-1", "book-2", "book-linear-1", "book-linear-2"];

    /// <summary>
    /// No excitation, the ordinary process with one to five terms, and each family whose columns the data has with three and with five,
    /// so that no family wins by its number of terms. With many types all stop at three. Last comes auto.
    /// </summary>
    public static ModelSpec[] Default(IReadOnlyList<EventSeries> episodes)
    {
        bool Has(string column) =>
            episodes.All(episode =>
                episode.HasColumn(column) || (LearntEncoding.SourcesOf(column) is [_, ..] sources && sources.All(episode.HasColumn))
            );

        // A plain table may have a column named kind that means something else.
        bool kinds = Has(KindColumn) && Has("imbalance_state") && episodes.Any(HasTypeOfSeveralKinds);
        int[] terms = Episodes.Types(episodes).Length <= MostTypesForFiveTerms ? [3, 5] : [3];
        string[] names =
        [
            "poisson",
            .. Enumerable.Range(1, terms[^1]).Select(count => $"std-{count}"),
            .. OfBook.SelectMany(family => terms.Select(count => $"{family}-{count}")),
            ModelSpec.Auto,
        ];
        return [.. names.Select(ModelSpec.Parse).Where(spec => spec.Columns.All(Has) && (kinds || spec.KernelState != KindColumn))];
    }

    /// <summary>If each type has one kind, as in the scheme level1, kernels by kind are the ordinary ones.</summary>
    private static bool HasTypeOfSeveralKinds(EventSeries episode)
    {
        Column kinds = episode.GetColumn(KindColumn);
        string?[] first = new string?[episode.Types.Count];
        for (int row = episode.FirstRow, end = episode.EndRow; row < end; row++)
        {
            if (episode.Codes[row] is not EventSeries.NoType and short type && (first[type] ??= kinds.TextAt(row)) != kinds.TextAt(row))
            {
                return true;
            }
        }

        return false;
    }
}
