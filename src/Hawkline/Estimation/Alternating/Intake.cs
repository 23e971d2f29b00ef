using Hawkline.Estimation.Alternating.Steps;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Models.Specs;

namespace Hawkline.Estimation.Alternating;

/// <summary>The one pass over a fit's episodes. It settles which columns are meant, and keeps what the scorer will be given.</summary>
internal sealed class Intake : IDisposable
{
    private const int ValuesBetweenCollections = 4_000_000;

    private StepData? _data;

    public Intake(ModelSpec spec, IEnumerable<EventSeries> episodes, AlternatingOptions choices, CancellationToken cancellation)
    {
        var all = episodes as IReadOnlyList<EventSeries>;
        if (all is not null)
        {
            Episodes.RequireTime(all);
            Encodings = LearntEncoding.Learn(spec.Columns, all);
        }

        (long values, long uncollected) = (0, 0);
        try
        {
            foreach (EventSeries episode in episodes)
            {
                _data ??= Open(spec, all ?? [episode], choices, cancellation);
                _data.Add(LearntEncoding.Apply(Encodings, episode));
                long own = episode.Rows * (_data.Columns.Length + 4L);
                (values, uncollected) = (values + own, uncollected + own);
                if (all is null && values > choices.MostValuesKept)
                {
                    Kept.Clear();
                    uncollected = Collect(uncollected);
                }

                Kept.Add(episode);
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

    /// <summary>
    /// Left to itself, the collector lets several dropped days pile up, and more the longer the stream is. Returns the values still owed.
    /// </summary>
    private static long Collect(long uncollected)
    {
        if (uncollected < ValuesBetweenCollections)
        {
            return uncollected;
        }

        GC.Collect();
        return 0;
    }

    private StepData Open(ModelSpec spec, IReadOnlyList<EventSeries> known, AlternatingOptions choices, CancellationToken cancellation)
    {
        string[] columns = BookCovariates.Resolve(spec.Factor!.Columns, known, Notes.Add);
        FactorProblem.CheckSize(1 + columns.Length);
        choices.CheckColumns(columns);
        return new StepData(columns, spec.Factor.Kind == "bins", choices.MostInMemory, cancellation);
    }
}
