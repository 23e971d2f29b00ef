using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.History;

namespace Hawkline.Intensity.History;

/// <summary>
/// The paths of a model with history factors. Where they multiply constants, one direct pass serves all the types. Any other model is
/// traced as an ordinary one on a <see cref="HistoryExpansion"/>, and its paths are folded back onto the episodes' own rows.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="episodes">Episodes from <see cref="HawkesModel.Prepare"/>.</param>
internal sealed class HistoryPaths(HawkesModel model, IReadOnlyList<EventSeries> episodes)
{
    /// <summary>Each type's constant, or null if the factors multiply anything else.</summary>
    private readonly double[]? _rates = model.Intensities.All(each =>
        each is { Factor: HistoryFactor, Baseline: ConstantBaseline, Kernels: [] }
    )
        ? [.. model.Intensities.Select(each => each.Link.Apply(((ConstantBaseline)each.Baseline).Rate))]
        : null;

    private readonly Lazy<HistoryExpansion[]> _expansions = new(() =>
        [.. episodes.Select(episode => new HistoryExpansion(model.History!, episode))]
    );
    private readonly Lock _gate = new();

    /// <summary>From the latest direct pass, the paths that have not been handed out, since their takers may change them.</summary>
    private IntensityPath?[]? _waiting;

    public EventSeries[] Expanded => Array.ConvertAll(_expansions.Value, expansion => expansion.Series);

    public short[][]? Expand(short[][]? states) =>
        states is null ? null : [.. _expansions.Value.Zip(states, (expansion, each) => expansion.Expand(each))];

    /// <summary>A type's path with all its detail, or null if the model needs the expansion.</summary>
    public IntensityPath? Direct(int target, CancellationToken cancellation)
    {
        lock (_gate)
        {
            _waiting = _rates is null || _waiting?[target] is not null ? _waiting : Sweep(_rates, cancellation);
            return _waiting is null ? null : Interlocked.Exchange(ref _waiting[target], null);
        }
    }

    /// <summary>The intensity just before each of some rising times, or null if the model needs the expansion.</summary>
    public double[]? DirectAt(int target, int episode, double[] times)
    {
        (var walk, double[] factors) = (new HistoryWalk(model.History!, episodes[episode]), new double[model.Types.Count]);
        double At(double time)
        {
            walk.AddBefore(episodes[episode].RowsBefore(time));
            walk.State.Factors(walk.BinAt(time), factors);
            return _rates[target] * factors[target];
        }

        return _rates is null ? null : Array.ConvertAll(times, At);
    }

    /// <summary>Turns a path along the expanded episodes into one along their own rows.</summary>
    public IntensityPath Fold(IntensityPath path)
    {
        Array.Fill(path.Exogenous, double.NaN);
        for (int episode = 0; episode < (path.RowIntegrals?.Length ?? 0); episode++)
        {
            (int[] places, double[] integrals, double[] rates) = (
                _expansions.Value[episode].Places,
                path.RowIntegrals![episode],
                path.RowIntensities![episode]
            );
            path.RowIntensities[episode] = Array.ConvertAll(places, place => rates[place]);
            path.RowIntegrals[episode] =
            [
                .. places.Select(
                    (place, row) => row < episodes[episode].EndRow ? integrals[(row == 0 ? 0 : places[row - 1] + 1)..(place + 1)].Sum() : 0
                ),
            ];
        }

        return path;
    }

    /// <summary>Adds time in which the factors are constant, before a row or, for row −1, before an interval's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTime(IntensityPath[] paths, double[] rates, double[] factors, double length, (int, int) at, double[] residuals)
    {
        (int episode, int row) = at;
        for (int type = 0; type < rates.Length; type++)
        {
            (IntensityPath path, double rate) = (paths[type], rates[type] * factors[type]);
            residuals[type] += rate * length;
            path.Compensator += rate * length;
            path.SquareIntegral += rate * rate * length;
            if (row >= 0)
            {
                path.RowIntegrals![episode][row] += rate * length;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private IntensityPath[] Sweep(double[] rates, CancellationToken cancellation)
    {
        double[][] ByRow() => [.. episodes.Select(episode => new double[episode.Rows])];
        IntensityPath[] paths = Array.ConvertAll(Episodes.Counts(episodes, model.Types), count => new IntensityPath(count, detailed: true)
        {
            RowIntegrals = ByRow(),
            RowIntensities = ByRow(),
        });
        (double[] factors, double[] residuals, int[] events) = (new double[rates.Length], new double[rates.Length], new int[rates.Length]);
        for (int episode = 0; episode < episodes.Count; episode++)
        {
            EventSeries series = episodes[episode];
            var walk = new HistoryWalk(model.History!, series);
            foreach (Interval interval in series.Intervals)
            {
                double from = interval.From;
                for (int row = interval.FirstRow; row <= interval.EndRow; row++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    bool isRow = row < interval.EndRow;
                    double to = isRow ? series.Times[row] : interval.To;

                    // Tied rows see the same factors as the first of them.
                    if (to > from || row == interval.FirstRow)
                    {
                        walk.AddBefore(to > from ? row : series.RowsBefore(to));
                        for ((int bin, int last) = walk.BinsOf(from, to); bin <= last; bin++)
                        {
                            walk.State.Factors(bin, factors);
                            AddTime(paths, rates, factors, walk.TimeIn(bin, from, to), (episode, isRow ? row : -1), residuals);
                        }
                    }

                    from = to;
                    for (int type = 0; type < rates.Length && isRow; type++)
                    {
                        paths[type].RowIntensities![episode][row] = rates[type] * factors[type];
                    }

                    if (isRow && series.Codes[row] is not EventSeries.NoType and short own)
                    {
                        (IntensityPath path, double rate, int index) = (paths[own], rates[own] * factors[own], events[own]++);
                        path.AddLog(index, Math.Log(rate));
                        path.Sum += rate;
                        (path.Residuals[index], path.Intensities[index], path.Exogenous[index]) = (residuals[own], rate, double.NaN);
                        residuals[own] = 0;
                    }
                }
            }

            for (int type = 0; type < rates.Length; type++)
            {
                paths[type].Censored.Add((events[type], residuals[type]));
                residuals[type] = 0;
            }
        }

        return paths;
    }
}
