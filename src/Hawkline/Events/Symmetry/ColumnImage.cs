using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Text;

namespace Hawkline.Events.Symmetry;

/// <summary>What a column of the data holds once buying and selling have changed places.</summary>
/// <param name="Source">The column whose values it takes: itself, or that of the other side.</param>
/// <param name="Sign">−1 if its numbers change sign.</param>
/// <param name="SwapsLabels">Whether each label becomes its opposite.</param>
internal sealed record ColumnImage(string Source, double Sign = 1, bool SwapsLabels = false)
{
    public const string QueueState = "queue_state";

    private static readonly string[] Unchanged = (
        $"spread spread_bp spread_state spread_s1 spread_s2 spread_s3 mechanism duration98 duration90 {BookCovariates.TimeOfDay} "
        + EventSeries.HaltedColumn
    ).Split(' ');

    /// <summary>By the meaning of a book's column, or else by the sides that the column's name or its labels have.</summary>
    /// <exception cref="InputException">Neither tells.</exception>
    public static ColumnImage Of(string column, IReadOnlyList<EventSeries> episodes)
    {
        string plain = JointSeries.Split(column).Plain.Split(BookCovariates.InstrumentSign)[^1];
        bool Is(params string[] names) => names.Contains(plain, StringComparer.OrdinalIgnoreCase);
        return Is(Unchanged) || Sides.HasWord(plain, "unsigned") || (Is("size") && !episodes.Any(HasNegative)) ? new(column)
            : Is("imbalance", "imbalance2", "imbalance3", "trade_imbalance98") || Sides.HasWord(plain, "signed") ? new(column, -1, true)
            : Is(QueueState) ? Learnt(column, episodes)
            : OtherSide(column, episodes) is { } other ? new(other)
            : HasOpposites(column, episodes) ? new(column, SwapsLabels: true)
            : throw InputException.At(
                episodes[0].Name,
                $"symmetry=mirror cannot tell what becomes of column {Words.Quote(column)} when buying and selling "
                    + $"change places. Leave it out, or rename it {plain}_signed if it changes sign, or {plain}_unsigned if it stays. "
                    + "Name two columns that change places as in bid_depth and ask_depth, and opposite labels as in buy and sell."
            );

        bool HasNegative(EventSeries episode) =>
            episode.GetColumn(column) is var sizes
            && Enumerable.Range(0, sizes.Length).Any(row => sizes.IsNumeric ? sizes.NumberAt(row) < 0 : sizes.TextAt(row).StartsWith('-'));
    }

    /// <summary>The opposite of one of the column's labels.</summary>
    public string Label(string label, IEnumerable<string> labels) =>
        !SwapsLabels ? label
        : JointSeries.Split(Source).Plain == QueueState && label.Split('a') is [['b', .. var bid], var ask] ? $"b{ask}a{bid}"
        : Sides.Opposite(label, labels) ?? label;

    /// <summary>The column in an episode's mirror image.</summary>
    public Column In(EventSeries episode, string name) => new Mirrored(name, episode.GetColumn(Source), this);

    /// <summary>Bins can change places only if both sides have the same edges, as they have when they are learnt from both.</summary>
    private static ColumnImage Learnt(string column, IReadOnlyList<EventSeries> episodes) =>
        LearntEncoding.SourcesOf(column) is [_, ..] sources && episodes.All(episode => sources.All(episode.Holds))
            ? new(column, SwapsLabels: true)
            : throw InputException.At(
                episodes[0].Name,
                $"symmetry=mirror must learn {column} with the same edges for both sides. "
                    + "Add the columns bid_size and ask_size."
            );

    /// <summary>A bid's price does not become the ask's, since prices run the other way in the image.</summary>
    private static string? OtherSide(string column, IReadOnlyList<EventSeries> episodes) =>
        !Sides.HasWord(column, "price")
        && !Sides.HasWord(column, "px")
        && JointSeries.Split(column).Plain.ToUpperInvariant() is not ("BID" or "ASK" or "OFFER")
        && Sides.Opposite(column, episodes[0].Columns.Select(each => each.Name)) is { } other
        && episodes.All(episode => episode.Holds(other))
            ? other
            : null;

    /// <summary>Numbers say nothing: −1 and 1 may be two sides, or a low and a high level.</summary>
    private static bool HasOpposites(string column, IReadOnlyList<EventSeries> episodes)
    {
        bool HoldsNumbers(Column each) =>
            each.IsNumeric || Enumerable.Range(0, each.Length).Select(each.TextAt).FirstOrDefault(text => text.Length > 0) is { } first
                && Words.TryNumber(first, out _);
        return !episodes.Any(episode => HoldsNumbers(episode.GetColumn(column)))
            && Episodes.LabelNames(episodes, column) is var labels
            && labels.Any(label => labels.Contains(Sides.Opposite(label, labels)));
    }

    private sealed class Mirrored(string name, Column source, ColumnImage image) : Column(name, source.Length)
    {
        internal override bool IsNumeric => source.IsNumeric;

        public override double NumberAt(int row) => (image.Sign * source.NumberAt(row)) + 0.0;

        public override string TextAt(int row) =>
            !image.SwapsLabels ? source.TextAt(row)
            : Labels.Codes[row] is >= 0 and short code ? Labels.Names[code]
            : "";

        internal override bool IsBlank(int row) => source.IsBlank(row);

        internal override InputPlace Locate(string series, int row) => source.Locate(series, row);

        /// <summary>The source's names in their order, and then the opposites that it lacks.</summary>
        private protected override Labels ToLabels()
        {
            IReadOnlyList<string> names = source.Labels.Names;
            string[] opposites = [.. names.Select(label => image.Label(label, names))];
            return new Labels(opposites, source.Labels.Codes).InOrder([.. names.Union(opposites)]);
        }
    }
}
