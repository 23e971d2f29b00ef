namespace Hawkline.Models.History;

/// <summary>What a history factor reads from the rows so far. <see cref="RecentRows"/> works the inputs out.</summary>
/// <param name="KindColumn">The column that gives each row's kind, or null if that is its type.</param>
/// <param name="Kinds">The kinds' names.</param>
/// <param name="HasOtherRows">Whether a row of no kind counts, as one more kind, if it changes one of the columns.</param>
/// <param name="TimeScales">The <see cref="Scales"/> times over which counts decay, in seconds, rising.</param>
/// <param name="Columns">The named columns.</param>
internal sealed record HistoryInputs(
    string? KindColumn,
    IReadOnlyList<string> Kinds,
    bool HasOtherRows,
    IReadOnlyList<double> TimeScales,
    IReadOnlyList<HistoryColumn> Columns
)
{
    /// <summary>The column of an order book that tells its twelve kinds of level-1 event apart.</summary>
    public const string BookKinds = "kind";

    /// <summary>The number of time scales, which fill one vector.</summary>
    public const int Scales = 8;

    /// <summary>How many of the latest rows give their kinds and gaps.</summary>
    public const int Latest = 3;

    /// <summary>The inputs and the outputs both grow with the kinds, and the weights with their product.</summary>
    public const int MostKinds = 100;

    /// <summary>The kinds, with the rows of no kind last if they count.</summary>
    public int KindCount => Kinds.Count + (HasOtherRows ? 1 : 0);

    /// <summary>The number of inputs.</summary>
    public int Count => Groups.Sum(group => group.Size);

    /// <summary>The inputs in order, by what a reader would call them.</summary>
    public IEnumerable<(string Name, int Size)> Groups =>
        [
            ("decayed counts", (KindCount + 1) * Scales),
            ("latest kinds", Latest * KindCount),
            ("latest gaps", Latest),
            .. Columns.Select(column => (column.Name, column.Size)),
        ];
}

/// <summary>A named column of a history factor.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Labels">Its labels, of which a row gives an index. Null for a column of numbers.</param>
/// <param name="Commonest">For a column of numbers, its commonest value, such as a round lot or a spread of one tick.</param>
/// <param name="Unit">For a column of numbers, a small size. Well above it, asinh(value / unit) is a logarithm.</param>
internal sealed record HistoryColumn(string Name, IReadOnlyList<string>? Labels, double Commonest = 0, double Unit = 1)
{
    /// <summary>The inputs that change sign with a number: itself, its asinh, and that of the row before.</summary>
    public const int Values = 3;

    /// <summary>
    /// A column of labels has an input for each. One of numbers has its <see cref="Values"/>, and then whether it equals the number in the
    /// row before, that in the row before that, and the commonest.
    /// </summary>
    public int Size => Labels?.Count ?? (Values + 3);
}
