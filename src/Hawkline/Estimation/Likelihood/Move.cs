using Hawkline.Intensity;

namespace Hawkline.Estimation.Likelihood;

/// <summary>A way out of a summit, from which a climb may reach a higher one.</summary>
/// <param name="Jumps">The decays that go to another time scale: usually one.</param>
/// <param name="Scale">What the other rates and weights of that decay's target are multiplied by.</param>
/// <param name="Loss">What it costs in log-likelihood before the other parameters adapt.</param>
/// <param name="IsPeak">Whether it lands on a local maximum of the decay's profile, or is as promising.</param>
internal sealed record Move(Jump[] Jumps, double Scale, double Loss, bool IsPeak)
{
    /// <summary>How far, in log-decay, a move must be from the term's own decay and from its other moves.</summary>
    private const double BetweenPeaks = 1.2,
        BetweenSlopes = 3.9;

    /// <summary>How far, in log-decay, the halves of a split term start from its place.</summary>
    private const double SplitDistance = 0.8;

    /// <summary>Whether it gains even before the other parameters adapt.</summary>
    public bool IsSure => Loss < -0.1;

    /// <summary>
    /// The moves from a point: each decay to every other peak of its profile and to some slopes, and all the sure gains at once.
    /// </summary>
    public static List<Move> From(FitProblem problem, double[] x, double[] grid)
    {
        var profiles = problem.Parts.ToDictionary(part => part, part => part.Likelihood.Profile(part.Parameters(x), grid));
        List<Move> moves = [];
        foreach (DecayVariable decay in problem.Decays)
        {
            bool idle = decay.Terms.TrueForAll(term => x[term.Part.WeightVariable(term.Term)] == 0);
            AddMoves(moves, decay, [.. decay.Terms.Select(term => profiles[term.Part][term.Term])], idle ? [] : [x[decay.Variable]], grid);
            if (decay.Terms is [(TargetPart part, int term)])
            {
                AddSplit(moves, problem, decay, profiles[part][term].Gains[^1], x);
            }
        }

        // The terms of one kernel compete for the same gain, so each kernel sends only its best.
        Move[] sure = [.. moves.Where(move => move.IsSure).OrderBy(move => move.Loss).DistinctBy(move => move.Jumps[0].Decay.Kernel)];
        return sure.Length > 1
            ? [new Move([.. sure.Select(move => move.Jumps[0])], 1, sure.Sum(move => move.Loss), IsPeak: true), .. moves]
            : moves;
    }

    public double[] Apply(double[] from)
    {
        double[] x = [.. from];
        TargetPart target = Jumps[0].Decay.Terms[0].Part;
        for (int linear = 0; linear < target.Layout.Linear; linear++)
        {
            x[target.Variables[linear]] *= Scale;
        }

        foreach (Jump jump in Jumps)
        {
            x[jump.Decay.Variable] = jump.LogDecay;
            for (int term = 0; term < jump.Weights.Length; term++)
            {
                x[jump.Decay.Terms[term].Part.WeightVariable(jump.Decay.Terms[term].Term)] = jump.Weights[term];
            }
        }

        return x;
    }

    /// <summary>
    /// The term leaves its place to share that of its kernel's heaviest other term, which no profile shows, since both must move.
    /// </summary>
    private static void AddSplit(List<Move> moves, FitProblem problem, DecayVariable decay, double loss, double[] x)
    {
        double Weight(DecayVariable of) => x[of.Terms[0].Part.WeightVariable(of.Terms[0].Term)];
        if (
            problem.Decays.Where(other => other != decay && other.Kernel == decay.Kernel && other.Terms.Count == 1).MaxBy(Weight)
                is { } heaviest
            && Weight(heaviest) > 0
        )
        {
            (double centre, double[] half) = (x[heaviest.Variable], [Weight(heaviest) / 2]);
            moves.Add(
                new Move(
                    [new Jump(decay, centre - SplitDistance, half), new Jump(heaviest, centre + SplitDistance, half)],
                    1,
                    loss,
                    IsPeak: true
                )
            );
        }
    }

    private static void AddMoves(List<Move> moves, DecayVariable decay, DecayProfile[] terms, List<double> taken, double[] grid)
    {
        // Terms that share a decay are profiled one at a time, so the sum of their gains overstates what they gain together.
        double[] gains = new double[grid.Length + 1];
        foreach (DecayProfile term in terms)
        {
            for (int at = 0; at < gains.Length; at++)
            {
                gains[at] += term.Gains[at];
            }
        }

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
                    && taken.TrueForAll(other => Math.Abs(other - logDecay) > (peaks ? BetweenPeaks : BetweenSlopes))
                )
                {
                    taken.Add(logDecay);
                    var jump = new Jump(decay, logDecay, Array.ConvertAll(terms, term => term.Weights[at] / Math.Sqrt(terms.Length)));
                    moves.Add(new Move([jump], terms.Length == 1 ? terms[0].Scales[at] : 1, gains[^1] - gains[at], isPeak));
                }
            }
        }
    }
}
