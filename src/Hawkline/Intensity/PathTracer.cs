using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Intensity;

/// <summary>Traces a model's intensities along prepared episodes.</summary>
internal sealed class PathTracer
{
    private readonly HawkesModel _model;
    private readonly IReadOnlyList<EventSeries> _episodes;
    private readonly SourceGroups _sources;
    private readonly (int Type, int State)[][] _keys;
    private readonly bool[][] _everyRow;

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

        _sources = new SourceGroups(episodes, states, _keys.SelectMany(keys => keys));
        _everyRow = [.. episodes.Select(episode => new bool[episode.Rows])];
        Array.ForEach(_everyRow, rows => rows.AsSpan().Fill(value: true));
    }

    /// <param name="target">The type's index in the model.</param>
    /// <param name="full">
    /// Whether to keep each event's intensity, and to integrate λ², which costs the square of the number of terms at each row.
    /// </param>
    /// <param name="machine">The vector width, and how to stop.</param>
    public IntensityPath Trace(int target, bool full, Machine machine)
    {
        int[] groups = Array.ConvertAll(_keys[target], key => _sources.IndexOf(key.Type, key.State));
        Timeline timeline = TimelineBuilder.Build(_episodes, _sources, groups, target, _everyRow);
        var path = new IntensityPath(timeline.Events, full);
        TypeIntensity intensity = _model.Intensities[target];
        return machine.Width switch
        {
            VectorWidth.Bits512 => new PathSweep<Lanes512>(timeline, groups, intensity, full, path).Run(_episodes, machine),
            VectorWidth.Bits256 => new PathSweep<Lanes256>(timeline, groups, intensity, full, path).Run(_episodes, machine),
            _ => new PathSweep<Lanes128>(timeline, groups, intensity, full, path).Run(_episodes, machine),
        };
    }
}
