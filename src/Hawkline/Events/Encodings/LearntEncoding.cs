using Hawkline.Events.Columns;

namespace Hawkline.Events.Encodings;

/// <summary>A column derived from others by a rule that is learnt on the fitting window and saved with the model.</summary>
internal abstract class LearntEncoding(string name, IReadOnlyList<string> sources)
{
    /// <summary>The columns that can be learnt, in the order in which an event table lists them.</summary>
    public static readonly string[] Names = ["spread_s1", "spread_s3", "queue_state"];

    /// <summary>The column that the rule makes.</summary>
    public string Name => name;

    /// <summary>The columns that the rule reads.</summary>
    public IReadOnlyList<string> Sources => sources;

    /// <summary>The columns behind a learnt one, of its own instrument if it names one. None for any other name.</summary>
    public static string[] SourcesOf(string column)
    {
        (string instrument, string plain) = JointSeries.Split(column);
        return plain switch
        {
            "spread_s1" or "spread_s3" => [instrument + "spread"],
            "queue_state" => [instrument + "bid_size", instrument + "ask_size"],
            _ => [],
        };
    }

    /// <summary>The learnt columns among these, and among those from which they are computed.</summary>
    public static IEnumerable<string> Among(IEnumerable<string> columns) =>
        columns
            .SelectMany(ColumnExpression.Inputs)
            .Distinct()
            .Where(column => SourcesOf(column).Length > 0)
            .OrderBy(column => Array.IndexOf(Names, JointSeries.Split(column).Plain));

    /// <summary>Learns those of them whose sources every episode has.</summary>
    public static LearntEncoding[] Learn(IEnumerable<string> columns, IReadOnlyList<EventSeries> episodes) =>
        [
            .. Among(columns)
                .Where(name => episodes.All(episode => Has(episode, SourcesOf(name))))
                .Select(name => Learn(name, SourcesOf(name), episodes)),
        ];

    /// <summary>Adds the encodings' columns. An episode that lacks a rule's sources keeps its own column of that name.</summary>
    public static EventSeries Apply(IReadOnlyList<LearntEncoding> encodings, EventSeries episode)
    {
        foreach (LearntEncoding encoding in encodings.Where(encoding => Has(episode, encoding.Sources)))
        {
            episode = episode.With(encoding.Encode([.. encoding.Sources.Select(episode.GetColumn)]));
        }

        return episode;
    }

    protected abstract Column Encode(Column[] sources);

    private static bool Has(EventSeries episode, IEnumerable<string> columns) => columns.All(episode.Holds);

    private static LearntEncoding Learn(string name, string[] sources, IReadOnlyList<EventSeries> episodes)
    {
        TimeShares[] shares = [.. sources.Select(source => TimeShares.Of(episodes, source))];
        return JointSeries.Split(name).Plain switch
        {
            "spread_s1" => new ThresholdEncoding(name, sources[0], shares[0].Quantile(0.5)),
            "spread_s3" => FrequencyEncoding.Learn(name, sources[0], shares[0]),
            _ => QuantileEncoding.Learn(name, sources, shares),
        };
    }
}

/// <summary>−1 up to and including a threshold, and 1 above it: the code S1 of Sfendourakis and Muni Toke.</summary>
internal sealed class ThresholdEncoding(string name, string source, double threshold) : LearntEncoding(name, [source])
{
    public double Threshold => threshold;

    protected override Column Encode(Column[] sources) =>
        new SignColumn(Name, sources[0].Length, row => sources[0].NumberAt(row) > threshold);
}
