using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Models.Specs;

namespace Hawkline.Selection;

/// <summary>Named lists of specs to compare.</summary>
internal static class SpecSets
{
    private static readonly string[] Plain = ["poisson", "std-1", "std-2", "std-3"],
        OfBook = ["ksd-I-1", "ksd-S1-1", "msd-I-3", "msd-S1-3", "msd-I-S1-3", "qr-3"],
        Factors = ["std", "msd-I", "msd-S1", "msd-S2", "msd-S3", "msd-I-S1", "msd-I-S2", "msd-I-S3"];

    /// <summary>The columns that the default set reads, where the data has them.</summary>
    public static IEnumerable<string> DefaultColumns => OfBook.SelectMany(name => ModelSpec.Parse(name).Columns);

    /// <summary>The 43 specifications of Sfendourakis and Muni Toke, section 3.3.</summary>
    public static string[] Sfendourakis =>
        [.. Factors.SelectMany(family => "12345".Select(terms => $"{family}-{terms}")), "ksd-I-1", "ksd-S1-1", "ksd-S2-1"];

    /// <summary>The seven models of Mucciante and Sancetta, section 5.3: E, H01, H02, H1, H2, H1L and H2L.</summary>
    public static string[] Mucciante =>
        ["book-0", "std-1 cross=none", "std-2 cross=none", "book-1", "book-2", "book-linear-1", "book-linear-2"];

    /// <summary>No excitation, one to three terms, and a few models of each family whose columns the data has.</summary>
    public static ModelSpec[] Default(IReadOnlyList<EventSeries> episodes)
    {
        bool Has(string column) =>
            episodes.All(episode =>
                episode.HasColumn(column) || (LearntEncoding.SourcesOf(column) is [_, ..] sources && sources.All(episode.HasColumn))
            );
        return [.. Plain.Concat(OfBook).Select(ModelSpec.Parse).Where(spec => spec.Columns.All(Has))];
    }
}
