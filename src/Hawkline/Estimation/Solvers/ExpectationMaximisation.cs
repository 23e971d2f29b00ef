using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Intensity.Exponential;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers;

/// <summary>
/// Maximises by expectation-maximisation, after Sfendourakis and Muni Toke, appendix B. Their E-step gives each pair of events the
/// chance p that one triggered the other. The M-step needs only two sums of those for each term, and both follow from the
/// likelihood's own recursion, so a step is one pass. With w the weight, I its exposure, and D the derivative in log β:
/// <code>
///   n = Σ p      = w (∂L/∂w + I)         w ← n / I
///   m = Σ p βu   = n − w DI − DL         β ← β (n − w DI) / m
/// </code>
/// The factor's coefficients take a Newton step on the same expectation. Pairs of steps are extrapolated as in the SQUAREM of
/// Varadhan and Roland, and a step that would lower the likelihood is shortened.
/// </summary>
internal sealed class ExpectationMaximisation(ExponentialProblem problem)
{
    /// <summary>EM gains too slowly next to the maximum for a finer tolerance to be worth its passes.</summary>
    private const double FinestTolerance = 1e-6;

    /// <summary>This many rounds count as one of the caller's passes, since they gain about as much as a Newton step.</summary>
    private const int RoundsInPass = 3;

    private const int MostHalvings = 12;

    private readonly Evaluation _point = new(problem.Size);
    private readonly BoxStep _step = new(problem.Size);

    /// <summary>As <see cref="NewtonAscent.Maximise"/>. The Hessian only says how far the maximum still is.</summary>
    public Optimum Maximise(double[] start, double tolerance, int mostPasses, StopRule? stop)
    {
        Iterate at = Evaluate(start);
        (double longest, double predicted, int passes) = (4, double.PositiveInfinity, 0);
        while (++passes < mostPasses && double.IsFinite(at.Value))
        {
            predicted = _step.Find(_point, 0, new double[problem.Size]);
            if (predicted < Math.Max(tolerance, FinestTolerance) || stop?.Invoke(_point, predicted) == true)
            {
                break;
            }

            double before = at.Value;
            for (int round = 0; round < RoundsInPass; round++)
            {
                at = Round(at, ref longest);
            }

            if (!(at.Value > before))
            {
                break;
            }
        }

        return new Optimum(
            at.X,
            double.IsNaN(at.Value) ? double.NegativeInfinity : at.Value,
            predicted < Math.Max(tolerance, 1e-3),
            passes
        );
    }

    /// <summary>Two steps, an extrapolation along them, and a step from there. The result is the point that was evaluated last.</summary>
    private Iterate Round(Iterate first, ref double longest)
    {
        Iterate second = Step(first);
        (double moved, double changed) = (0, 0);
        for (int at = 0; at < problem.Size; at++)
        {
            moved += _point.Scale[at] * Math.Pow(second.X[at] - first.X[at], 2);
            changed += _point.Scale[at] * Math.Pow(second.Next[at] - (2 * second.X[at]) + first.X[at], 2);
        }

        double length = changed > 0 ? Math.Clamp(Math.Sqrt(moved / changed), 1, longest) : 1;
        double[] extrapolated = new double[problem.Size];
        for (int at = 0; at < extrapolated.Length; at++)
        {
            double move = second.X[at] - first.X[at],
                change = second.Next[at] - second.X[at] - move;
            extrapolated[at] = Math.Clamp(first.X[at] + (2 * length * move) + (length * length * change), _point.Low[at], _point.High[at]);
        }

        if (
            Evaluate(extrapolated) is var jumped
            && double.IsFinite(jumped.Value)
            && Evaluate(jumped.Next) is var landed
            && landed.Value >= second.Value
        )
        {
            longest *= length == longest ? 4 : 1;
            return landed;
        }

        longest = Math.Max(4, length / 4);
        return Step(second);
    }

    private Iterate Step(Iterate from)
    {
        double[] x = from.Next;
        for (int halving = 0; halving < MostHalvings; halving++, x = [.. x.Zip(from.X, (to, at) => (to + at) / 2)])
        {
            if (Evaluate(x) is var next && next.Value >= from.Value)
            {
                return next;
            }
        }

        return Evaluate(from.X);
    }

    /// <summary>The E-step at a point, and the M-step from it.</summary>
    private Iterate Evaluate(double[] x)
    {
        x.CopyTo(_point.X, 0);
        problem.Evaluate(_point);
        double[] next = [.. x];
        if (double.IsFinite(_point.Value))
        {
            MoveCoefficients(next);
            Array.ForEach(problem.Decays, decay => MoveDecay(decay, next));
            for (int target = 0; target < problem.Targets.Length; target++)
            {
                MoveLinear(target, next);
            }
        }

        return new Iterate(x, _point.Value, next);
    }

    /// <summary>The expectation has the likelihood's own gradient and Hessian in the coefficients.</summary>
    private void MoveCoefficients(double[] next)
    {
        double[] scale = [.. _point.Scale];
        foreach ((ExponentialLikelihood target, int[] variables) in problem.Targets.Zip(problem.Variables))
        {
            Array.ForEach(variables[..target.Map.FactorStart], variable => _point.Scale[variable] = 0);
        }

        _step.Find(_point, 0, next);
        scale.CopyTo(_point.Scale, 0);
    }

    private void MoveDecay(DecayVariable decay, double[] next)
    {
        (int variable, double gradient) = (decay.Variable, _point.Gradient[decay.Variable]);
        double lags = -gradient;
        foreach (TermVariables term in decay.Terms)
        {
            (LikelihoodPoint own, int weight) = (problem.Targets[term.Target].Point, problem.Targets[term.Target].Layout.Weight(term.Slot));
            lags += term.WeightAt(_point.X) * (own.Gradient[weight] + own.Exposures[weight] - own.ExposureDerivatives[term.Slot]);
        }

        double change = lags > 0 ? Math.Log(Math.Max(0, 1 + (gradient / lags))) : 0;
        next[variable] = Math.Clamp(_point.X[variable] + change, _point.Low[variable], _point.High[variable]);
    }

    private void MoveLinear(int target, double[] next)
    {
        ExponentialLikelihood part = problem.Targets[target];
        (LikelihoodPoint own, ParameterLayout layout) = (part.Point, part.Layout);
        double Change(int entry) => problem.VariableOf(target, entry) is >= 0 and int variable ? next[variable] - _point.X[variable] : 0;
        for (int index = 0; index < layout.Linear; index++)
        {
            int variable = problem.VariableOf(target, index);
            if (variable < 0 || !(own.Exposures[index] > 0))
            {
                continue;
            }

            (double value, double exposure, double gradient) = (_point.X[variable], own.Exposures[index], own.Gradient[index]);

            // The exposure at the new decay and coefficients, to first order in its logarithm.
            int term = index - layout.Rates;
            double growth = term < 0 ? 0 : own.ExposureDerivatives[term] * Change(layout.LogDecay(term));
            for (int coefficient = layout.Coefficient(0); coefficient < layout.Size; coefficient++)
            {
                growth += own.Information[(coefficient * layout.Size) + index] * Change(coefficient);
            }

            // EM can neither reach zero nor leave it, so a part that explains under half an event takes a Newton step instead.
            double events = value * (gradient + exposure),
                best = events < 0.5
                    ? value + (gradient / own.Scale[index])
                    : events / exposure * Math.Exp(-Math.Clamp(growth / exposure, -10, 10));
            next[variable] = part.Map.Coordinates[part.Dense.Coordinates[index]].Clamp(best);
        }
    }

    private sealed record Iterate(double[] X, double Value, double[] Next);
}
