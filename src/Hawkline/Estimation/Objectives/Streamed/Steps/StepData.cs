using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;

namespace Hawkline.Estimation.Objectives.Streamed.Steps;

/// <summary>Episodes that are read one at a time and stored as steps, with the totals that a fit reports. No episode is retained.</summary>
internal sealed class StepData : IDisposable
{
    private readonly BlockBuilder _builder;
    private readonly BinEdges[] _edges;
    private readonly List<EventSeries> _outlines = [];
    private readonly List<string> _types = [];
    private readonly List<long> _counts = [];
    private double _tied;

    /// <param name="columns">The covariates.</param>
    /// <param name="learnsEdges">Whether the edges of their bins will be asked for.</param>
    /// <param name="mostInMemory">The bytes to keep before using a temporary file.</param>
    /// <param name="cancellation">Stops the work.</param>
    public StepData(string[] columns, bool learnsEdges, long mostInMemory, CancellationToken cancellation)
    {
        (Columns, Store) = (columns, new BlockStore(mostInMemory));
        _builder = new BlockBuilder(Store, columns.Length, cancellation);
        _edges = learnsEdges ? Array.ConvertAll(columns, _ => new BinEdges()) : [];
    }

    public string[] Columns { get; }

    public BlockStore Store { get; }

    /// <summary>The types in the order in which they were met, which is that of their codes in the blocks.</summary>
    public IReadOnlyList<string> Types => _types;

    /// <summary>The scored events of each type.</summary>
    public IReadOnlyList<long> Counts => _counts;

    /// <summary>Each episode's <see cref="EpisodeOutline"/>.</summary>
    public IReadOnlyList<EventSeries> Outlines => _outlines;

    public double ObservedTime => Episodes.ObservedTime(_outlines);

    public double TiedShare => _tied / Math.Max(1, _counts.Sum());

    public void Add(EventSeries episode)
    {
        Episodes.RequireTime([episode]);
        foreach (string type in episode.Types.Except(_types).ToList())
        {
            _types.Add(type);
            _counts.Add(0);
        }

        Labels.CheckCount(_types.Count, "type");
        short[] codes = [.. episode.Types.Select(type => (short)_types.IndexOf(type))];
        Column[] columns = Array.ConvertAll(Columns, name => Episodes.Filled(episode, name));
        _builder.Add(episode, columns, codes);
        foreach ((BinEdges edges, Column column) in _edges.Zip(columns))
        {
            edges.Add(episode, column);
        }

        int[] counts = Episodes.Counts([episode], episode.Types);
        foreach ((short code, int count) in codes.Zip(counts))
        {
            _counts[code] += count;
        }

        _tied += Math.Round(TiedEvents.Share([episode]) * counts.Sum());
        _outlines.Add(EpisodeOutline.Of(episode));
    }

    public double[][] Edges(IReadOnlyList<decimal>? quantiles = null) => Array.ConvertAll(_edges, edges => edges.Edges(quantiles));

    public void Dispose() => Store.Dispose();
}
