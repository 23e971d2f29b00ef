using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Intensity.Exponential;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Searches;

/// <summary>A change of decays at a local optimum, from which a solver may reach a higher one.</summary>
/// <param name="Changes">The decays that go to another time scale: usually one.</param>
/// <param name="Scale">What the other rates and weights of that decay's target are multiplied by.</param>
/// <param name="Loss">What it costs in log-likelihood before the other parameters adapt.</param>
/// <param name="IsPeak">Whether it lands on a local maximum of the decay's profile likelihood, or is as promising.</param>
internal sealed record DecayMove(DecayMove.Change[] Changes, double Scale, double Loss, bool IsPeak)
{
    /// <summary>
    /// How far, in log-decay, a move must be from the term's own decay and from its other moves: at a peak, and elsewhere.
    /// </summary>
    private const double BetweenPeaks = 1.2,
        BetweenOthers = 3.9;

    /// <summary>How far, in log-decay, the halves of a split term start from its place.</summary>
    private const double SplitDistance = 0.8;

    /// <summary>Whether it gains even before the other parameters adapt.</summary>
    public bool IsSure => Loss < -0.1;

    /// <summary>
    /// The moves from a point: each decay to every other peak of its profile and to a few far places, and all sure gains at once.
    /// </summary>
    public static List<DecayMove> From(ExponentialProblem problem, double[] x, double[] grid)
    {
        DecayProfile[][] profiles =
        [
            .. problem.Targets.Zip(problem.Split(x), (target, own) => target.Loop.Profile(target.Dense.Expand(own), grid)),
        ];
        List<DecayMove> moves = [];
        foreach (DecayVariable decay in problem.Decays)
        {
            bool idle = Array.TrueForAll(decay.Terms, term => term.WeightAt(x) == 0);
            DecayProfile[] own = Array.ConvertAll(decay.Terms, term => profiles[term.Target][term.Slot]);
            AddMoves(moves, decay, own, idle ? [] : [x[decay.Variable]], grid);
            if (own is [{ } only])
            {
                AddSplit(moves, problem, decay, only.Gains[^1], x);
            }
        }

        // The terms of one kernel compete for the same gain, so each kernel sends only its best.
        DecayMove[] sure =
        [
            .. moves.Where(move => move.IsSure).OrderBy(move => move.Loss).DistinctBy(move => move.Changes[0].Decay.Kernel),
        ];
        return sure.Length > 1
            ? [new DecayMove([.. sure.Select(move => move.Changes[0])], 1, sure.Sum(move => move.Loss), IsPeak: true), .. moves]
            : moves;
    }

    public double[] Apply(ExponentialProblem problem, double[] from)
    {
        (double[][] points, int target) = (problem.Split(from), Changes[0].Decay.Terms[0].Target);
        problem.Targets[target].Map.Rescale(points[target], Scale);
        double[] x = problem.Join(points);
        foreach ((DecayVariable decay, double logDecay, double[] weights) in Changes)
        {
            x[decay.Variable] = logDecay;
            foreach ((TermVariables term, double weight) in decay.Terms.Zip(weights).Where(each => each.First.Weight >= 0))
            {
                x[term.Weight] = weight;
            }
        }

        return x;
    }

    /// <summary>
    /// The term leaves its place to share that of its kernel's heaviest other term. No profile shows that, since both must move.
    /// </summary>
    private static void AddSplit(List<DecayMove> moves, ExponentialProblem problem, DecayVariable decay, double loss, double[] x)
    {
        double Weight(DecayVariable of) => of.Terms[0].WeightAt(x);
        IEnumerable<DecayVariable> siblings = problem.Decays.Where(other =>
            other != decay && other.Kernel == decay.Kernel && other.Terms.Length == 1
        );
        if (siblings.MaxBy(Weight) is { } heaviest && Weight(heaviest) != 0)
        {
            (double centre, double[] half) = (x[heaviest.Variable], [Weight(heaviest) / 2]);
            moves.Add(new([new(decay, centre - SplitDistance, half), new(heaviest, centre + SplitDistance, half)], 1, loss, IsPeak: true));
        }
    }

    private static void AddMoves(List<DecayMove> moves, DecayVariable decay, DecayProfile[] terms, List<double> taken, double[] grid)
    {
        // Terms that share a decay are profiled one at a time, so the sum of their gains overstates what they gain together.
        double[] gains = new double[grid.Length + 1];
        Array.ForEach(terms, term => Spans.AddScaled(gains, 1, term.Gains));
        int[] order = [.. Enumerable.Range(0, grid.Length)];
        Array.Sort(order, (a, b) => gains[a] != gains[b] ? gains[b].CompareTo(gains[a]) : a - b);
        foreach (bool peaks in (bool[])[true, false])
        {
            foreach (int at in order)
            {
                double logDecay = Math.Log(grid[at]);
                bool isPeak = (at == 0 || gains[at] >= gains[at - 1]) && (at == grid.Length - 1 || gains[at] >= gains[at + 1]);
                if (
                    isPeak == peaks
                    && gains[at] > 1e-3
                    && taken.TrueForAll(other => Math.Abs(other - logDecay) > (peaks ? BetweenPeaks : BetweenOthers))
                )
                {
                    taken.Add(logDecay);
                    var change = new Change(decay, logDecay, Array.ConvertAll(terms, term => term.Weights[at] / Math.Sqrt(terms.Length)));
                    moves.Add(new DecayMove([change], terms.Length == 1 ? terms[0].Scales[at] : 1, gains[^1] - gains[at], isPeak));
                }
            }
        }
    }

    /// <summary>One decay's new value, and for each term that uses it, a weight that suits it there.</summary>
    internal sealed record Change(DecayVariable Decay, double LogDecay, double[] Weights);
}
