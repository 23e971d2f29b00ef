using Hawkline.Estimation.Alternating.Designs;
using Hawkline.Estimation.Alternating.Steps;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Models.Specs;

namespace Hawkline.Estimation.Alternating;

/// <summary>The one pass over a fit's episodes. It settles which columns are meant, and keeps what the scorer will be given.</summary>
internal sealed class Intake : IDisposable
{
    private const int ValuesBetweenCollections = 4_000_000;

    private readonly ModelSpec _spec;
    private readonly AlternatingOptions _choices;
    private readonly CancellationToken _cancellation;

    /// <summary>The episodes, unless they come as a stream.</summary>
    private readonly IReadOnlyList<EventSeries>? _all;
    private StepData? _data;

    /// <summary>The values taken in so far, and up to the last collection.</summary>
    private long _values,
        _collected;

    public Intake(ModelSpec spec, IEnumerable<EventSeries> episodes, AlternatingOptions choices, CancellationToken cancellation)
    {
        (_spec, _choices, _cancellation, _all) = (spec, choices, cancellation, episodes as IReadOnlyList<EventSeries>);
        if (_all is not null)
        {
            Episodes.RequireTime(_all);
            Encodings = LearntEncoding.Learn(spec.Columns, _all);
        }

        try
        {
            foreach (EventSeries episode in episodes)
            {
                Add(episode);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public StepData Data => _data ?? throw new InvalidOperationException("The stream had no episode.");

    public LearntEncoding[] Encodings { get; } = [];

    /// <summary>All the episodes, or only the last of a long stream.</summary>
    public List<EventSeries> Kept { get; } = [];

    public List<string> Notes { get; } = [];

    public void Dispose() => _data?.Dispose();

    /// <summary>Apart from the loop, whose frame would keep its first episode alive to the end.</summary>
    private void Add(EventSeries episode)
    {
        _data ??= Open(_all ?? [episode]);
        _data.Add(LearntEncoding.Apply(Encodings, episode));
        _values += episode.Rows * (_data.Columns.Length + 4L);
        if (_all is null && _values > _choices.MostValuesKept)
        {
            Kept.Clear();
            if (_values - _collected > ValuesBetweenCollections)
            {
                // Left to itself, the collector lets dropped days pile up, and more of them the longer the stream is.
                GC.Collect();
                _collected = _values;
            }
        }

        Kept.Add(episode);
    }

    private StepData Open(IReadOnlyList<EventSeries> known)
    {
        string[] columns = BookCovariates.Resolve(_spec.Factor!.Columns, known, Notes.Add);
        FactorDesign.CheckSize(1 + columns.Length);
        _choices.CheckColumns(columns);
        return new StepData(columns, _spec.Factor.Kind == "bins", _choices.MostInMemory, _cancellation);
    }
}
