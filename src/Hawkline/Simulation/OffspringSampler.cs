using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// Draws an event's direct children: through each term a Poisson number with mean bound × impact × weight, at lags from the
/// term's density. The cost is that of the children, however long the kernel's tail is. Negative terms have no children, and are left to
/// <see cref="ThinnedBranching"/>.
/// </summary>
internal sealed class OffspringSampler
{
    private const int SmallCluster = 100;

    private readonly FactorBound[] _bounds;
    private readonly double _end;
    private readonly int _stateCount;

    /// <summary>For each type and state, the terms that such an event excites.</summary>
    private readonly OffspringDistribution[][] _distributions;
    private readonly Lazy<double> _largestMeanCluster;

    /// <param name="model">The model.</param>
    /// <param name="bounds">The bound on each type's factor.</param>
    /// <param name="end">Children after this time are not kept.</param>
    public OffspringSampler(HawkesModel model, FactorBound[] bounds, double end)
    {
        IReadOnlyList<string> states = model.States?.Names ?? [""];
        (_bounds, _end, _stateCount, _largestMeanCluster) = (bounds, end, states.Count, new(LargestMeanCluster));
        ILookup<string, (KernelTerm Term, int Target)> bySource = model
            .Intensities.SelectMany((intensity, target) => intensity.Kernels.Select(term => (Term: term, Target: target)))
            .Where(each => each.Term.Weight > 0 && bounds[each.Target].Highest > 0)
            .ToLookup(each => each.Term.Source);
        Reach = bySource.SelectMany(terms => terms).Select(each => each.Term.Delay + each.Term.Shape.Reach).DefaultIfEmpty().Max();
        _distributions =
        [
            .. model.Types.SelectMany(source =>
                states.Select(state =>
                    bySource[source]
                        .Where(each => each.Term.State is null || each.Term.State == state)
                        .GroupBy(each => model.Intensities[each.Target].Impacts.Any(impact => impact.Source == source) ? each.Target : -1)
                        .Select(group => new OffspringDistribution([.. group], group.Key, bounds))
                        .ToArray()
                )
            ),
        ];
    }

    /// <summary>Beyond this lag no term has any mass to speak of.</summary>
    public double Reach { get; }

    /// <summary>
    /// For a model with no states and no marks, whether every event has few descendants on average. Where it has not, one cluster could
    /// fill the memory before it is found to explode.
    /// </summary>
    public bool HasSmallClusters => _largestMeanCluster.Value <= SmallCluster;

    /// <summary>Each type's only offspring distribution, for a model with no states and no marks.</summary>
    public OffspringDistribution[] DistributionsByType() =>
        Array.ConvertAll(_distributions, distributions => distributions.SingleOrDefault() ?? new OffspringDistribution([], -1, _bounds));

    /// <summary>Puts an event's children in the queue.</summary>
    /// <param name="parent">The event.</param>
    /// <param name="impacts">Its mark's impact on each target. Empty if all are 1.</param>
    /// <param name="random">The path's numbers.</param>
    /// <param name="queue">Where the children go.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Draw(in Parent parent, ReadOnlySpan<double> impacts, RandomStream random, ChildQueue queue)
    {
        foreach (OffspringDistribution distribution in _distributions[(parent.Type * _stateCount) + parent.State])
        {
            double impact = distribution.Impact(impacts);
            if (impact * distribution.Mean > FactorBound.FewChildren)
            {
                DrawByPiece(distribution, parent, impact, random, queue);
                continue;
            }

            for (int left = distribution.Count(impact, random.NextDouble()); left > 0; left--)
            {
                ref readonly OffspringTerm term = ref distribution.Choose(random);
                double time = parent.Time + term.Lag(random);
                if (time <= _end)
                {
                    queue.Add(time, parent.Number, term.Bound, parent.Generation + 1, term.Target);
                }
            }
        }
    }

    /// <summary>Adds the batches of an earlier event's children that fall after a time.</summary>
    public void AddPending(in Parent parent, ReadOnlySpan<double> impacts, double from, List<OffspringBatch> batches)
    {
        foreach (OffspringDistribution distribution in _distributions[(parent.Type * _stateCount) + parent.State])
        {
            Cover(distribution, parent, distribution.Impact(impacts), from, batches);
        }
    }

    /// <summary>The largest mean cluster size, summed over enough generations for a critical model's to count as large.</summary>
    private double LargestMeanCluster()
    {
        OffspringDistribution[] distributions = DistributionsByType();
        double[] sizes = new double[distributions.Length];
        for (int generation = 0; generation < 4 * SmallCluster && sizes.Max() <= SmallCluster; generation++)
        {
            for (int type = 0; type < distributions.Length; type++)
            {
                double size = 1;
                foreach (OffspringTerm term in distributions[type].Terms)
                {
                    size += term.Term.Weight * sizes[term.Target];
                }

                sizes[type] = size;
            }
        }

        return sizes.Max();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void DrawByPiece(OffspringDistribution distribution, in Parent parent, double impact, RandomStream random, ChildQueue queue)
    {
        List<OffspringBatch> batches = [];
        Cover(distribution, parent, impact, parent.Time, batches);
        foreach (OffspringBatch batch in batches)
        {
            ChildQueue.RequireRoom(batch.Mean);
            for (double drawn = random.NextExponential(); drawn < batch.Mean; drawn += random.NextExponential())
            {
                batch.Draw(random, parent.Generation + 1, queue);
            }
        }
    }

    private void Cover(OffspringDistribution distribution, in Parent parent, double impact, double from, List<OffspringBatch> batches)
    {
        foreach (OffspringTerm term in distribution.Terms)
        {
            var batch = new OffspringBatch(term.Term, term.Target, parent.Time, parent.Number, impact * term.Term.Weight);
            _bounds[term.Target].Cover(batch, from, batches);
        }
    }
}

/// <summary>An event whose children are to be drawn.</summary>
/// <param name="Time">When it happened.</param>
/// <param name="Number">From 1 in the path, and back from −1 in the history.</param>
/// <param name="Generation">0 for an event of the baseline or of the history.</param>
/// <param name="Type">Its type.</param>
/// <param name="State">The state that it left.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Parent(double Time, long Number, int Generation, int Type, int State);
