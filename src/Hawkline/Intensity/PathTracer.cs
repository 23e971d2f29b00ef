using Hawkline.Events;
using Hawkline.Intensity.Exponential;
using Hawkline.Intensity.General;
using Hawkline.Intensity.History;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;

namespace Hawkline.Intensity;

/// <summary>Traces a model's intensities along prepared episodes.</summary>
internal sealed class PathTracer
{
    private readonly HawkesModel _model;
    private readonly IReadOnlyList<EventSeries> _episodes;
    private readonly SourceGroups _sources;
    private readonly (int Type, int State)[][] _keys;
    private readonly Lazy<bool[][]> _everyRow;

    /// <summary>Set if the model has a history factor, whose paths this makes in place of the sweeps here.</summary>
    private readonly HistoryPaths? _history;

    /// <summary>For such a model, the tracer of the ordinary one on the expanded episodes.</summary>
    private readonly Lazy<PathTracer>? _expanded;

    /// <param name="model">The model.</param>
    /// <param name="episodes">Episodes from <see cref="HawkesModel.Prepare"/>.</param>
    /// <param name="states">For each episode, each row's state, if the model has states.</param>
    public PathTracer(HawkesModel model, IReadOnlyList<EventSeries> episodes, short[][]? states)
    {
        (_model, _episodes) = (model, episodes);
        (List<string> types, List<string> names) = ([.. model.Types], [.. model.States?.Names ?? []]);
        _keys = new (int, int)[types.Count][];
        for (int type = 0; type < types.Count; type++)
        {
            _keys[type] =
            [
                .. model
                    .Intensities[type]
                    .Kernels.Select(term =>
                        (types.IndexOf(term.Source), term.State is null ? SourceGroups.AnyState : names.IndexOf(term.State))
                    ),
            ];
        }

        if (model.History is not null)
        {
            var history = _history = new HistoryPaths(model, episodes);
            _expanded = new(() => new PathTracer(HistoryExpansion.Ordinary(model), history.Expanded, history.Expand(states)));
        }

        _sources = new SourceGroups(episodes, states, _keys.SelectMany(keys => keys));
        _everyRow = new(() => [.. episodes.Select(episode => Enumerable.Repeat(element: true, episode.Rows).ToArray())]);
    }

    /// <param name="target">The type's index in the model.</param>
    /// <param name="full">
    /// Whether to keep each event's intensity, and to integrate λ², which costs the square of the number of terms at each row.
    /// </param>
    /// <param name="execution">The vector width, and how to stop.</param>
    /// <param name="rows">Whether to keep the intensity and its integral at every row.</param>
    public IntensityPath Trace(int target, bool full, Execution execution, bool rows = false)
    {
        if (_history is not null)
        {
            return _history.Direct(target, execution.Cancellation) ?? _history.Fold(_expanded!.Value.Trace(target, full, execution, rows));
        }

        TypeIntensity intensity = _model.Intensities[target];
        int events = _episodes.Sum(episode =>
            episode.Intervals.Sum(span => episode.Codes[span.FirstRow..span.EndRow].Count((short)target))
        );
        double[][]? ByRow() => rows ? [.. _episodes.Select(episode => new double[episode.Rows])] : null;
        var path = new IntensityPath(events, full) { RowIntegrals = ByRow(), RowIntensities = ByRow() };
        if (!intensity.Structure.Supports(Capability.ExponentialScoring))
        {
            var sweep = new GeneralSweep(intensity, target, path);
            for (int episode = 0; episode < _episodes.Count; episode++)
            {
                sweep.Add(episode, _episodes[episode], ExcitationOf(target, episode, execution.Cancellation), full);
            }

            return path;
        }

        bool steady = intensity is { Baseline: ConstantBaseline, Factor: null };
        Sweep(target, everyRow: full || rows || !steady, full, path, execution);
        if (steady && (full || rows))
        {
            // A timeline with other steps rounds differently, and a score must repeat its fit's log-likelihood to the last bit.
            IntensityPath brief = Sweep(target, everyRow: false, squares: false, new IntensityPath(events, detailed: false), execution);
            (path.LogSum, path.Compensator) = (brief.LogSum, brief.Compensator);
        }

        return path;
    }

    /// <summary>The intensity just before each of some rising times, in seconds after the episode's origin.</summary>
    public double[] At(int target, int episode, double[] times, CancellationToken cancellation)
    {
        if (_history is not null)
        {
            return _history.DirectAt(target, episode, times) ?? _expanded!.Value.At(target, episode, times, cancellation);
        }

        (TypeIntensity intensity, EventSeries series) = (_model.Intensities[target], _episodes[episode]);
        (RowValues factors, RowValues baselines) = (intensity.FactorAlong(series), intensity.Baseline.Along(series));
        double[] rates = ExcitationOf(target, episode, cancellation).At(new TimeTree(times));
        for (int at = 0; at < rates.Length; at++)
        {
            int row = Math.Max(0, series.RowsBefore(times[at]) - 1);
            double moving = (intensity.Baseline as MovingBaseline)?.RateAt((double)series.Origin + times[at]) ?? 0;
            rates[at] = factors[row] * intensity.Link.Apply(baselines[row] + moving + rates[at]);
        }

        return rates;
    }

    /// <summary>The compensator ahead of any time, over the cells between these lags.</summary>
    public ForwardCompensator Forward(int target, double[] lags) => new(_model.Intensities[target], _sources, GroupsOf(target), lags);

    private IntensityPath Sweep(int target, bool everyRow, bool squares, IntensityPath path, Execution execution)
    {
        (int[] groups, TypeIntensity intensity) = (GroupsOf(target), _model.Intensities[target]);
        Timeline timeline = TimelineBuilder.Build(_episodes, _sources, groups, target, everyRow ? _everyRow.Value : null);
        return execution.Width switch
        {
            VectorWidth.Bits512 => new PathSweep<Lanes512>(timeline, groups, intensity, squares, path).Run(_episodes, execution),
            VectorWidth.Bits256 => new PathSweep<Lanes256>(timeline, groups, intensity, squares, path).Run(_episodes, execution),
            _ => new PathSweep<Lanes128>(timeline, groups, intensity, squares, path).Run(_episodes, execution),
        };
    }

    private int[] GroupsOf(int target) => Array.ConvertAll(_keys[target], key => _sources.IndexOf(key.Type, key.State));

    private Excitation ExcitationOf(int target, int episode, CancellationToken cancellation) =>
        new(_model.Intensities[target], _sources, GroupsOf(target), (episode, _episodes[episode]), cancellation);
}
