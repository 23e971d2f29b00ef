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

            for (int left = random.NextPoisson(mean, impact == 1 ? brood.ChanceOfNone : Math.Exp(-mean)); left > 0; left--)
            {
                (KernelTerm term, int target) = brood.Terms[brood.Sums.Length == 1 ? 0 : random.ChooseBySums(brood.Sums)];
                double time = parent.Time + term.Delay + Lag(term.Shape, random);
                if (time <= _end)
                {
                    queue.Add(new Child(time, parent.Parent, _bounds[target].Highest, parent.Generation + 1, target));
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

    /// <summary>The gamma kernel has no quantile in closed form, and the exponential is too common to pay for a virtual call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Lag(Kernel shape, RandomStream random) =>
        shape switch
        {
            ExpKernel exponential => random.NextExponential() / exponential.Decay,
            GammaKernel gamma => random.NextGamma(gamma.Shape) / gamma.Rate,
            _ => shape.Quantile(Math.Max(random.NextDouble(), 1e-17)),
        };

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
        foreach ((KernelTerm term, int target) in brood.Terms)
        {
            _bounds[target].Cover(new Litter(term, target, parent.Time, parent.Parent, impact * term.Weight), from, litters);
        }
    }

    /// <summary>Terms that one impact scales: that on <c>marked</c>, or none if that is −1. One Poisson count serves them all.</summary>
    private sealed class Brood
    {
        private readonly int _marked;

        public Brood((KernelTerm Term, int Target)[] terms, int marked, FactorBound[] bounds)
        {
            double sum = 0;
            (Terms, _marked) = (terms, marked);
            Sums = Array.ConvertAll(terms, each => sum += each.Term.Weight * bounds[each.Target].Highest);
            ChanceOfNone = Math.Exp(-sum);
        }

        public (KernelTerm Term, int Target)[] Terms { get; }

        /// <summary>The running sums of the terms' mean numbers of children.</summary>
        public double[] Sums { get; }

        public double ChanceOfNone { get; }

        public double Impact(ReadOnlySpan<double> impacts) => _marked < 0 || impacts.IsEmpty ? 1 : impacts[_marked];
    }
}
