using Hawkline.Estimation.Alternating.Designs;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Alternating;

/// <summary>
/// Carries one type's estimates to the likelihood's maximum, by Newton's method in the factor and the Hawkes term together. Only their
/// product is identified, so a penalty that is zero at the maximum holds the factor's mean at 1.
/// </summary>
internal sealed class LikelihoodClimb
{
    /// <summary>About how many operations the search past the first maximum may take.</summary>
    private const double NormalBudget = 3e9,
        ThoroughBudget = 1e11;

    private const int TypicalPasses = 12,
        MostPasses = 300;

    /// <summary>A step may not floor the factor at an event: the likelihood is flat there, and would never bring it back.</summary>
    private const double FloorPenalty = 1e4;

    /// <summary>How far a linear factor's corner is rounded in the search, and then in each climb that sharpens it.</summary>
    private static readonly double[] Roundings = [1e-2, 1e-3, 1e-4];

    private readonly FactorDesign _design;
    private readonly Target _target;
    private readonly Execution _execution;
    private readonly FactorLikelihood _likelihood;
    private readonly NewtonAscent _ascent;

    public LikelihoodClimb(FactorDesign design, Target target, Execution execution)
    {
        (_design, _target, _execution, _likelihood) = (design, target, execution, new FactorLikelihood(design, target, execution));
        _ascent = new NewtonAscent(_likelihood.Size, Evaluate);
    }

    /// <summary>
    /// Climbs from the best start. If the data is short enough, it also tries the others, and moves terms to other time scales.
    /// </summary>
    public TypeFit Run(IReadOnlyList<TypeFit> starts, Search search, Action<double> report)
    {
        _likelihood.Factor.Rounding = _design.IsSigned ? Roundings[0] : 0;
        TypeFit[] ranked = [.. starts.Select(Feasible).OrderByDescending(start => start.LogLikelihood)];
        int trials =
            search == Search.Local ? 0 : (int)Math.Min(1000, (search == Search.Thorough ? ThoroughBudget : NormalBudget) / ClimbCost());
        (TypeFit best, int done) = (Climb(ranked[0], toBeat: double.NegativeInfinity, report), 0);
        foreach (TypeFit start in ranked.Skip(1).Concat(Moves(() => best)).Take(trials))
        {
            TypeFit trial = Climb(start, best.LogLikelihood, _ => report(0.9 + (0.1 * done / trials)));
            (best, done) = (trial.LogLikelihood > best.LogLikelihood + 1e-3 ? trial : best, done + 1);
        }

        foreach (double rounding in _design.IsSigned ? Roundings[1..] : [])
        {
            _likelihood.Factor.Rounding = rounding;
            best = Climb(best, toBeat: double.NegativeInfinity, _ => { });
        }

        return best;
    }

    /// <summary>The covariance of the variables that are not at a bound.</summary>
    public Covariance CovarianceAt(TypeFit fit, StandardErrors kind)
    {
        var point = new SmoothPoint(_likelihood.Size);
        fit.ToVector().CopyTo(point.X, 0);

        // The curvature of a rounded corner is no information.
        _likelihood.Factor.Rounding = 0;
        Evaluate(point);
        double[] low = _design.Low;
        bool[] free =
        [
            .. fit.Variables.Select((value, at) => !_design.Held[at] && value > 2 * low[at]),
            fit.Hawkes.Baseline > 1e3 * LeastBaseline,
            .. fit.Hawkes.Weights.Select(weight => weight > 0),
            .. fit.Hawkes.LogDecays.Select(
                (value, term) => _target.IsFree(term) && !_target.IsAtEnd(term, value) && fit.Hawkes.Weights[term] > 0
            ),
        ];
        int batches = Covariance.Batches((int)Math.Min(int.MaxValue, _target.Events));
        return Covariance.Of(kind, point.Information, free, () => _likelihood.ScorePairs(fit, batches), _execution.Cancellation);
    }

    private double LeastBaseline => 1e-12 * _target.Rate;

    private double ClimbCost()
    {
        double series = 1 + (2 * _target.Slots.Length),
            size = _likelihood.Size;
        double pass = _design.Store.Shapes.Sum(shape => series * ((8.0 * shape.Steps) + shape.Runs));
        return TypicalPasses * (pass + (_target.Events * (_design.OuterCost + (series * series) + 50)) + (size * size * size / 2));
    }

    /// <summary>Each free term of the best fit so far, the weakest first, moved to every other point of the grid of time scales.</summary>
    private IEnumerable<TypeFit> Moves(Func<TypeFit> best)
    {
        int[] terms = [.. Enumerable.Range(0, _target.Slots.Length).Where(_target.IsFree).OrderBy(term => best().Hawkes.Weights[term])];
        double[] grid = [.. _target.Scales.Grid.Select(decay => Math.Log(decay))];
        foreach (double place in grid.Where((_, at) => at % 4 == 2).Concat(grid.Where((_, at) => at % 4 == 0)))
        {
            foreach (
                int term in terms.Where(term => best().Hawkes.Weights[term] == 0 || Math.Abs(best().Hawkes.LogDecays[term] - place) > 1)
            )
            {
                TypeFit old = best();
                (double[] weights, double[] logDecays) = ([.. old.Hawkes.Weights], [.. old.Hawkes.LogDecays]);
                (weights[term], logDecays[term]) = (Math.Max(0.02, weights[term]), _target.LogDecay(term, place));
                yield return old with
                {
                    Hawkes = new HawkesTerm(Math.Max(old.Hawkes.Baseline, 0.05 * _target.Rate), weights, logDecays),
                };
            }
        }
    }

    /// <summary>
    /// Least squares may leave the factor near zero at an event, so the start is the best of some blends with a flat one.
    /// </summary>
    private TypeFit Feasible(TypeFit start)
    {
        TypeFit Blended(double share)
        {
            double[] variables = [.. start.Variables.Zip(_design.Flat, (own, flat) => ((1 - share) * own) + (share * flat))];
            var blend = new TypeFit(variables, start.Hawkes, Converged: false);
            return blend with { LogLikelihood = _likelihood.Value(blend) - (FloorPenalty * _likelihood.Floored) };
        }

        TypeFit best = Blended(0);
        foreach (double share in (double[])[0.05, 0.3, 0.7, 1])
        {
            TypeFit next = Blended(share);
            if (!(next.LogLikelihood > best.LogLikelihood) && _likelihood.Floored == 0)
            {
                break;
            }

            best = next.LogLikelihood > best.LogLikelihood ? next : best;
        }

        return best;
    }

    private TypeFit Climb(TypeFit start, double toBeat, Action<double> report)
    {
        int passes = 0;
        bool Hopeless(SmoothPoint point, double promised)
        {
            report(0.9 - (4.5 / (5 + ++passes)));
            return passes > 3 && point.Value + (20 * promised) < toBeat;
        }

        Summit summit = _ascent.Climb(start.ToVector(), tolerance: 1e-5, MostPasses, Hopeless);
        double[] variables = summit.X[.._design.Size];
        _design.Standardise(variables);
        var fit = new TypeFit(variables, HawkesTerm.Of(summit.X.AsSpan(_design.Size)), summit.Converged) { LogLikelihood = summit.Value };
        return fit.Rescaled(_design.Mean(variables));
    }

    private void Evaluate(SmoothPoint point)
    {
        _likelihood.Evaluate(point);
        (int own, int size, double[] means) = (_design.Size, _likelihood.Size, _design.Means);
        double excess = _design.Mean(point.X) - 1,
            stiffness = _target.Events;
        point.Value -= (stiffness * excess * excess / 2) + (FloorPenalty * _likelihood.Floored);
        Spans.AddScaled(point.Gradient.AsSpan(0, own), -stiffness * excess, means);
        for (int row = 0; row < own; row++)
        {
            Spans.AddScaled(point.Information.AsSpan(row * size, own), stiffness * means[row], means);
            point.Scale[row] += point.Scale[row] > 0 ? stiffness * means[row] * means[row] : 0;
        }

        _design.Low.CopyTo(point.Low, 0);
        point.High.AsSpan(0, own).Fill(double.PositiveInfinity);
        _target.Bound(point, own, LeastBaseline);
    }
}
