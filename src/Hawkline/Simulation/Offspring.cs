using System.Runtime.CompilerServices;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// Draws an event's direct children: through each term a Poisson number with mean bound × impact × weight, at lags from the
/// term's density. The cost is that of the children, however long the kernel's tail is.
/// </summary>
internal sealed class Offspring
{
    private readonly FactorBound[] _bounds;
    private readonly double _end;
    private readonly int _stateCount;

    /// <summary>For each type and state, the terms that such an event excites.</summary>
    private readonly Brood[][] _broods;

    /// <param name="model">The model.</param>
    /// <param name="bounds">The bound on each type's factor.</param>
    /// <param name="end">Children after this time are not kept.</param>
    public Offspring(HawkesModel model, FactorBound[] bounds, double end)
    {
        IReadOnlyList<string> states = model.States?.Names ?? [""];
        (_bounds, _end, _stateCount) = (bounds, end, states.Count);
        ILookup<string, (KernelTerm Term, int Target)> bySource = model
            .Intensities.SelectMany((intensity, target) => intensity.Kernels.Select(term => (Term: term, Target: target)))
            .Where(each => each.Term.Weight * bounds[each.Target].Highest > 0)
            .ToLookup(each => each.Term.Source);
        Reach = bySource.SelectMany(terms => terms).Select(each => each.Term.Delay + each.Term.Shape.Reach).DefaultIfEmpty().Max();
        _broods =
        [
            .. model.Types.SelectMany(source =>
                states.Select(state =>
                    bySource[source]
                        .Where(each => each.Term.State is null || each.Term.State == state)
                        .GroupBy(each => model.Intensities[each.Target].Impacts.Any(impact => impact.Source == source) ? each.Target : -1)
                        .Select(group => new Brood([.. group], group.Key, bounds))
                        .ToArray()
                )
            ),
        ];
    }

    /// <summary>Beyond this lag no term has any mass to speak of.</summary>
    public double Reach { get; }

    /// <summary>Puts an event's children in the queue.</summary>
    /// <param name="parent">The event, with its own number in <see cref="Child.Parent"/>.</param>
    /// <param name="state">The state that it leaves.</param>
    /// <param name="impacts">Its mark's impact on each target. Empty if all are 1.</param>
    /// <param name="random">The path's numbers.</param>
    /// <param name="queue">Where the children go.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Draw(in Child parent, int state, ReadOnlySpan<double> impacts, RandomStream random, ChildQueue queue)
    {
        foreach (Brood brood in _broods[(parent.Type * _stateCount) + state])
        {
            double impact = brood.Impact(impacts),
                mean = impact * brood.Sums[^1];
            if (mean > FactorBound.Few)
            {
                DrawByPiece(brood, parent, impact, random, queue);
                continue;
            }

            for (int left = brood.Count(impact, random.NextDouble()); left > 0; left--)
            {
                ref readonly Birth birth = ref brood.Births[brood.Sums.Length == 1 ? 0 : random.ChooseBySums(brood.Sums)];
                double time =
                    parent.Time
                    + birth.Delay
                    + (birth.MeanLag > 0 ? birth.MeanLag * random.NextExponential() : Lag(birth.Term.Shape, random));
                if (time <= _end)
                {
                    queue.Add(time, parent.Parent, birth.Bound, parent.Generation + 1, birth.Target);
                }
            }
        }
    }

    /// <summary>Adds the litters that an earlier event still has to come from a time on.</summary>
    public void Owed(in Child parent, int state, ReadOnlySpan<double> impacts, double from, List<Litter> litters)
    {
        foreach (Brood brood in _broods[(parent.Type * _stateCount) + state])
        {
            Cover(brood, parent, brood.Impact(impacts), from, litters);
        }
    }

    /// <summary>The gamma kernel has no quantile in closed form.</summary>
    private static double Lag(Kernel shape, RandomStream random) =>
        shape is GammaKernel gamma ? random.NextGamma(gamma.Shape) / gamma.Rate : shape.Quantile(Math.Max(random.NextDouble(), 1e-17));

    private void DrawByPiece(Brood brood, in Child parent, double impact, RandomStream random, ChildQueue queue)
    {
        List<Litter> litters = [];
        Cover(brood, parent, impact, parent.Time, litters);
        foreach (Litter litter in litters)
        {
            for (double drawn = random.NextExponential(); drawn < litter.Mean; drawn += random.NextExponential())
            {
                queue.Add(litter.Draw(random, parent.Generation + 1));
            }
        }
    }

    private void Cover(Brood brood, in Child parent, double impact, double from, List<Litter> litters)
    {
        foreach ((KernelTerm term, int target, _, _, _) in brood.Births)
        {
            _bounds[target].Cover(new Litter(term, target, parent.Time, parent.Parent, impact * term.Weight), from, litters);
        }
    }
}
