using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Estimation.Objectives.Streamed.Steps;
using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation.Objectives.Streamed;

/// <summary>The episodes of a fit, read once and kept as blocks of steps. They need not fit in memory together.</summary>
internal sealed class StreamedEpisodes : IDisposable
{
    private const int ValuesBetweenCollections = 4_000_000,
        MostTerms = 100;

    private readonly ModelSpec _spec;
    private readonly AlternatingOptions _options;
    private readonly CancellationToken _cancellation;

    /// <summary>The episodes, unless they come as a stream.</summary>
    private readonly IReadOnlyList<EventSeries>? _all;
    private readonly LearntEncoding[] _encodings = [];
    private readonly List<string> _notes = [];
    private StepData? _steps;

    /// <summary>The number of values read so far, and up to the last garbage collection.</summary>
    private long _values,
        _collected;

    public StreamedEpisodes(ModelSpec spec, IEnumerable<EventSeries> episodes, AlternatingOptions options, Execution execution)
    {
        (_spec, _options, _cancellation, _all) = (spec, options, execution.Cancellation, episodes as IReadOnlyList<EventSeries>);
        if (_all is not null)
        {
            Episodes.RequireTime(_all);
            _encodings = LearntEncoding.Learn(spec.Columns, _all);
        }

        try
        {
            foreach (EventSeries episode in episodes)
            {
                Add(episode);
            }

            FitData.RequireEvents(Steps.Counts.Sum(), Steps.Outlines);
            CheckSize();
            Sample = EventSample.Of(Steps, _cancellation);
            (Design, string[] constantColumns) = NewDesign(execution);
            int[] counts = Array.ConvertAll(Episodes.Types(Steps.Outlines), type => checked((int)Steps.Counts[CodeOf(type)]));
            Data = new FitData(spec, Steps.Outlines, new(counts, Sample, new StreamedFactor(Design, constantColumns), _encodings));
            Data.Notes.AddRange(_notes);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public FitData Data { get; }

    public StepData Steps => _steps ?? throw new InvalidOperationException("The stream had no episode.");

    public FactorDesign Design { get; }

    /// <summary>The events alone, or some intervals of them, on which the time scales are searched for.</summary>
    public EventSeries[] Sample { get; }

    /// <summary>All the episodes, or only the last of a long stream.</summary>
    public List<EventSeries> Kept { get; } = [];

    public Target TargetOf(ParameterMap map) =>
        new(
            CodeOf(Data.Types[map.Target]),
            Array.ConvertAll(map.Slots, slot => slot with { Source = CodeOf(Data.Types[slot.Source]) }),
            map.Events,
            Data.Scales
        );

    public void Dispose()
    {
        Design?.Dispose();
        _steps?.Dispose();
    }

    private int CodeOf(string type) => Steps.Types.Index().First(each => each.Item == type).Index;

    /// <summary>A method of its own, because the loop's stack frame would keep the first episode alive to the end.</summary>
    private void Add(EventSeries episode)
    {
        _steps ??= Open(_all ?? [episode]);
        _steps.Add(LearntEncoding.Apply(_encodings, episode));
        _values += episode.Rows * (_steps.Columns.Length + 4L);
        if (_all is null && _values > _options.MostValuesKept)
        {
            Kept.Clear();
            if (_values - _collected > ValuesBetweenCollections)
            {
                // Without this, discarded days accumulate in memory, and more of them the longer the stream is.
                GC.Collect();
                _collected = _values;
            }
        }

        Kept.Add(episode);
    }

    private StepData Open(IReadOnlyList<EventSeries> known)
    {
        string[] columns = BookCovariates.Resolve(_spec.Factor!.Columns, known, _notes.Add);
        FactorDesign.CheckSize(1 + columns.Length);
        _options.CheckColumns(columns);
        return new StepData(columns, _spec.Factor.Kind == "bins", _options.MostInMemory, _cancellation);
    }

    private void CheckSize()
    {
        if ((_spec.Cross ? Steps.Types.Count : 1) * _spec.Terms.Count > MostTerms)
        {
            throw new InputException(
                $"The model {Words.Quote(_spec.ToString())} would have more than {Words.Count(MostTerms)} kernel terms for each type, "
                    + "which this factor cannot be fitted with. Use fewer types or terms, or cross=none."
            );
        }
    }

    /// <summary>The design, and the columns that can have no effect, since they are constant or fall in a single bin.</summary>
    private (FactorDesign, string[]) NewDesign(Execution execution)
    {
        if (_spec.Factor!.Kind != "bins")
        {
            var linear = new LinearDesign(Steps, _spec.Factor.Kind == "positive", execution);
            return (linear, [.. Steps.Columns.Where((_, column) => linear.Held[column + 1])]);
        }

        double[][] edges = Steps.Edges(_spec.Factor.Quantiles);
        FactorDesign.CheckSize(1 + edges.Sum(each => each.Length + 1));
        var design = new OneHotDesign(Steps, edges, Array.ConvertAll(Steps.Columns, _options.DirectionOf), execution);
        Steps.Store.Dispose();
        return (design, [.. Steps.Columns.Where((_, column) => edges[column].Length == 0)]);
    }
}
