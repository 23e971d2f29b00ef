using System.Collections.Concurrent;
using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Estimation.Parameters;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Starts;

/// <summary>
/// Finds each term's time scale, anywhere between the data's shortest gaps and its whole length. One pass gives the sums for a grid of
/// decays. Each term in turn then tries every decay, at the cost of a small quadratic programme and no further pass.
/// </summary>
internal sealed class ScaleScan
{
    private const int MostFeatures = 2000,
        MostSweeps = 6;

    private readonly SquaresData _shared;
    private readonly FitData _data;
    private readonly Execution _execution;

    /// <summary>The decays that free terms may take, and then those that stand for the fixed shapes.</summary>
    private readonly double[] _decays;
    private readonly int _free;

    /// <summary>Targets with the same sources and the same frequency share a pass.</summary>
    private readonly ConcurrentDictionary<(int Target, double Frequency), Lazy<TargetSums>> _sums = [];

    public ScaleScan(SquaresData shared, ParameterMap any, Execution execution)
    {
        (_shared, _data, _execution) = (shared, shared.Fit, execution);
        double[] grid = _data.Scales.Grid;
        int stride = 1 + (grid.Length * (any.Slots.Length / _data.Spec.Terms.Count) / MostFeatures);
        grid = [.. grid.Where((_, at) => (grid.Length - 1 - at) % stride == Math.Min(stride, grid.Length) / 2)];
        _free = grid.Length;
        _decays =
        [
            .. grid,
            .. any
                .Forms.OfType<KernelTerm>()
                .Where((_, slot) => slot < _data.Spec.Terms.Count && any.Slots[slot].Spec.IsFixedShape)
                .Select(term => 1 / (term.Delay + term.Shape.TimeScale)),
        ];
    }

    /// <summary>For each target and slot, a time scale and the weight that an exponential has there.</summary>
    /// <param name="maps">Targets that share a decay, or one.</param>
    /// <param name="points">Their coordinates, of which only a cosine's frequency matters.</param>
    /// <param name="attempt">Each number starts the terms at other decays.</param>
    public (double Scale, double Weight)[][] Run(ParameterMap[] maps, double[][] points, int attempt)
    {
        var random = new RandomStream(attempt);
        IReadOnlyList<TermSpec> terms = _data.Spec.Terms;
        int held = _free;
        int[] starts = [.. terms.Select((term, index) => term.IsFixedShape ? held++ : First(attempt, (index + 0.5) / terms.Count, random))];
        GridTarget[] targets =
        [
            .. maps.Select(
                (map, at) =>
                    new GridTarget(
                        map,
                        Sums(map, (Baseline)map.Part(0, points[at])!),
                        [.. map.Slots.Select((_, slot) => slot / terms.Count * _decays.Length)],
                        Array.ConvertAll(map.Slots, slot => starts[slot.Index]),
                        _execution.Cancellation
                    )
            ),
        ];
        (GridTarget Target, int[] Slots)[][] variables =
        [
            .. targets
                .SelectMany(target =>
                    Enumerable.Range(0, target.Choices.Length).Select(slot => (Target: target, Slot: slot, About: target.Map.Slots[slot]))
                )
                .Where(each => !each.About.Spec.IsFixedShape)
                .GroupBy(each =>
                    (
                        each.About.Spec.Sharing == DecaySharing.All ? null : each.Target,
                        each.About.Spec.Sharing == DecaySharing.None ? each.Slot : each.About.Index
                    )
                )
                .Select(variable =>
                    variable.GroupBy(each => each.Target, each => each.Slot).Select(part => (part.Key, part.ToArray())).ToArray()
                ),
        ];
        for (int sweep = 0, moves = 1; ; sweep++)
        {
            Array.ForEach(targets, target => target.Refit());
            if (moves == 0 || sweep == MostSweeps)
            {
                return Array.ConvertAll(targets, target =>
                    target.Choices.Select((choice, slot) => (1 / _decays[choice], target.Weight(slot))).ToArray()
                );
            }

            moves = variables.Count(Move);
        }
    }

    /// <summary>
    /// The first attempt spreads the terms over the gaps between events, the second over the whole grid, and others at random.
    /// </summary>
    private int First(int attempt, double share, RandomStream random) =>
        attempt switch
        {
            0 => Math.Min(_free - 1, Sorted.CountBelow(_decays.AsSpan(0, _free), Math.Exp(_data.Scales.OfGap(share)))),
            1 => (int)((1 - share) * _free),
            _ => random.Next(_free),
        };

    /// <summary>Moves one decay to its best grid value, refitting the weights of the same sources. Returns whether it moved.</summary>
    private bool Move((GridTarget Target, int[] Slots)[] variable)
    {
        int terms = _data.Spec.Terms.Count,
            before = variable[0].Target.Choices[variable[0].Slots[0]];
        Func<int, bool, double>[] trials = Array.ConvertAll(variable, each =>
            each.Target.Try(each.Slots, [.. each.Slots.SelectMany(slot => Enumerable.Range(slot - (slot % terms), terms))])
        );
        double[] values = [.. Enumerable.Range(0, _free).Select(choice => trials.Sum(trial => trial(choice, false)))];
        int best = values.Min() < values[before] - (1e-12 * Math.Abs(values[before])) ? Array.IndexOf(values, values.Min()) : before;
        Array.ForEach(trials, trial => trial(best, true));
        return best != before;
    }

    private TargetSums Sums(ParameterMap map, Baseline baseline)
    {
        IEnumerable<KernelTerm> terms = map
            .Forms.OfType<KernelTerm>()
            .Where((_, slot) => slot % _data.Spec.Terms.Count == 0)
            .SelectMany(form => _decays.Select(decay => new KernelTerm(form.Source, 0, new ExpKernel(decay), form.State)));
        var grid = new TypeIntensity(_data.Types[map.Target], baseline, terms);
        return _sums
            .GetOrAdd(
                (_shared.SourcesKey(map.Target), (baseline as CosineBaseline)?.Frequency ?? 0),
                new Lazy<TargetSums>(() => new SquaresPass(_shared, map.Target, _execution).Run(grid, decays: false, impacts: false))
            )
            .Value;
    }
}
