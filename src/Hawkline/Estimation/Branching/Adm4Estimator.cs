using Hawkline.Estimation.Branching.Adm4;
using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching;

/// <summary>The estimator of Zhou, Zha and Song from end to end: the decay, and the penalised fit at it.</summary>
internal static class Adm4Estimator
{
    /// <summary>In units of log-likelihood: for the fit itself, and for those that only compare decays.</summary>
    private const double Tolerance = 1e-6,
        RoughTolerance = 0.5;

    /// <summary>The search for a decay starts with whole decades, and halves its step this many times.</summary>
    private const int Halvings = 3;

    public static BranchingResult Run(
        IReadOnlyList<EventSeries> episodes,
        string[] types,
        BranchingOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        var data = new FitData(ModelSpec.Parse("kernel=exp(decay=1)"), episodes);
        var problem = new Adm4Problem(data, execution);
        double decay = options.Decay ?? BestDecay(problem, data.Scales, progress.Stage("choosing the decay")),
            events = data.Counts.Sum();
        progress.Stage("fitting")(0);
        Adm4Point fit = problem.Minimise(decay, options.Lasso * events, options.Nuclear * events, Tolerance, start: null);
        int[] kept = Array.ConvertAll(types, type => Array.IndexOf(data.Types, type));
        var offspring = new Offspring(
            Matrix<double>.Build.Dense(kept.Length, kept.Length, (target, source) => fit.Rows[kept[target]][1 + kept[source]]),
            Array.ConvertAll(kept, type => data.Counts[type] / data.Scales.ObservedTime)
        )
        {
            Baseline = Array.ConvertAll(kept, type => fit.Rows[type][0]),
        };
        return new BranchingResult(options with { Decay = decay }, types, offspring)
        {
            Converged = fit.Converged,
            Adm4 = new Adm4Detail(fit.LogLikelihood, options.Decay is null),
        };
    }

    /// <summary>The decay with the highest likelihood, without penalties.</summary>
    private static double BestDecay(Adm4Problem problem, TimeScales scales, Action<double> progress)
    {
        (double step, double fastest) = (Math.Log(10), Math.Log(scales.Grid[^1]));
        int decades = 1 + (int)((fastest - scales.Slowest) / step);
        (double at, Adm4Point? best) = (fastest, null);
        bool Try(double logDecay, Adm4Point? start)
        {
            Adm4Point fit = problem.Minimise(Math.Exp(logDecay), 0, 0, RoughTolerance, start, best?.LogLikelihood);
            bool better = best is null || fit.LogLikelihood > best.LogLikelihood;
            (at, best) = better ? (logDecay, fit) : (at, best);
            return better;
        }

        // The middle of the gaps comes first. It is seldom far off, and a good fit in hand cuts the others short.
        double middle = scales.OfGap(0.5);
        Try(middle, start: null);
        for (int decade = 0; decade < decades; decade++)
        {
            Try(fastest - (decade * step), start: null);
            progress((decade + 1.0) / (decades + Halvings));
        }

        for (int halving = 1; halving <= Halvings; halving++)
        {
            step /= 2;
            _ = Try(scales.Clamp(at + step), best) || Try(scales.Clamp(at - step), best);
            progress((double)(decades + halving) / (decades + Halvings));
        }

        return Math.Exp(Peak(problem, scales, at, best!, step / 2));
    }

    /// <summary>The top of a parabola through three fits, and then that of a much narrower one around it.</summary>
    private static double Peak(Adm4Problem problem, TimeScales scales, double at, Adm4Point near, double step)
    {
        foreach (double width in (ReadOnlySpan<double>)[step, step / 16])
        {
            near = problem.Minimise(Math.Exp(at), 0, 0, Tolerance, near);
            double Loss(double by) => near.LogLikelihood - problem.Minimise(Math.Exp(at + by), 0, 0, Tolerance, near).LogLikelihood;
            (double below, double above) = (Loss(-width), Loss(width));
            at = below + above > 0 ? scales.Clamp(at + Math.Clamp(width * (below - above) / (2 * (below + above)), -step, step)) : at;
        }

        return at;
    }
}

/// <summary>How an ADM4 fit came out.</summary>
/// <param name="LogLikelihood">Without the penalties.</param>
/// <param name="DecayChosen">Whether the decay was chosen from the data.</param>
internal sealed record Adm4Detail(double LogLikelihood, bool DecayChosen);
