using Hawkline.Estimation.Alternating.Designs;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Alternating;

/// <summary>Turns one type's estimates into the parts of a model, with standard errors if the fit has a covariance.</summary>
internal sealed class FittedIntensity(FactorDesign design, Target target, IReadOnlyList<string> types, TypeFit fit)
{
    private readonly int _terms = target.Slots.Length;

    private int BaselineAt => design.Size;

    public TypeIntensity Build()
    {
        (Baseline baseline, Factor factor) = (new ConstantBaseline(fit.Hawkes.Baseline), design.ToFactor(fit.Variables));
        if (fit.Covariance is not null)
        {
            baseline = baseline.WithErrors([Mark("rate", fit.Hawkes.Baseline, BaselineAt)]);
            factor = factor.WithErrors(FactorErrors(factor));
        }

        // Free terms of one kernel can change places, so they are listed from the fastest to the slowest.
        int[] order = [.. Enumerable.Range(0, _terms)];
        foreach (
            int[] alike in order.Where(target.IsFree).GroupBy(term => target.Slots[term].Source).Select(group => group.ToArray()).ToList()
        )
        {
            foreach ((int place, int term) in alike.Zip(alike.OrderByDescending(term => fit.Hawkes.LogDecays[term])))
            {
                order[place] = term;
            }
        }

        return new TypeIntensity(types[target.Type], baseline, order.Select(Term), factor);
    }

    /// <summary>The standard error of the norm up to a lag of the kernel from a source, as a share of that norm.</summary>
    public double NormError(string source, double lag)
    {
        (double[] gradient, double norm) = (NewGradient(), 0);
        foreach (int term in Enumerable.Range(0, _terms).Where(term => types[target.Slots[term].Source] == source))
        {
            (double weight, double x) = (fit.Hawkes.Weights[term], Math.Min(LaneMath.Reach, Math.Exp(fit.Hawkes.LogDecays[term]) * lag));
            (gradient[WeightAt(term)], gradient[WeightAt(term) + _terms]) = (1 - Math.Exp(-x), weight * x * Math.Exp(-x));
            norm += weight * gradient[WeightAt(term)];
        }

        return ErrorOf(gradient) / norm;
    }

    private int WeightAt(int term) => BaselineAt + 1 + term;

    private double[] NewGradient() => new double[BaselineAt + 1 + (2 * _terms)];

    private KernelTerm Term(int term)
    {
        (TermSlot slot, double weight, double logDecay) = (target.Slots[term], fit.Hawkes.Weights[term], fit.Hawkes.LogDecays[term]);
        double decay = slot.Spec.Decay ?? Math.Exp(logDecay);
        var kernel = new KernelTerm(types[slot.Source], weight, new ExpKernel(decay));
        if (fit.Covariance is not { } covariance)
        {
            return kernel;
        }

        (string, double?, string?)[] ofDecay = target.IsFree(term)
            ?
            [
                ErrorNotes.Mark(
                    "decay",
                    decay,
                    decay * covariance.OfLogarithm(WeightAt(term) + _terms),
                    weight > 0 && target.IsAtEnd(term, logDecay)
                ),
            ]
            : [];
        return kernel.WithErrors([Mark("weight", weight, WeightAt(term)), .. ofDecay]);
    }

    private (string, double?, string?) Mark(string name, double value, int at)
    {
        double[] gradient = NewGradient();
        gradient[at] = 1;
        bool free = fit.Covariance!.IsFree(at);
        return ErrorNotes.Mark(name, value, free ? ErrorOf(gradient) : double.NaN, !free);
    }

    private IEnumerable<(string, double?, string?)> FactorErrors(Factor factor)
    {
        double[][] gradients = [.. factor.ParameterValues.Select(_ => NewGradient())];
        foreach (int variable in Enumerable.Range(0, design.Size).Where(fit.Covariance!.IsFree))
        {
            double[] unit = new double[design.Size];
            unit[variable] = 1;
            foreach ((double[] gradient, double slope) in gradients.Zip(design.Parameters(unit)))
            {
                gradient[variable] = slope;
            }
        }

        // A factor without a constant has it in the model all the same, held at zero.
        return factor
            .ParameterNames.Zip(factor.ParameterValues, gradients)
            .Skip(design.Held[0] ? 1 : 0)
            .Select(each =>
            {
                bool moves = Array.Exists(each.Third, slope => slope != 0);
                return ErrorNotes.Mark(each.First, each.Second, moves ? ErrorOf(each.Third) : double.NaN, !moves);
            });
    }

    /// <summary>
    /// The error of a function of the normalised estimates, which does not change as the factor grows and the rest shrinks.
    /// </summary>
    private double ErrorOf(double[] gradient)
    {
        double[] linear = [fit.Hawkes.Baseline, .. fit.Hawkes.Weights];
        double alongScale = Spans.Dot(fit.Variables, gradient) - Spans.Dot(linear, gradient.AsSpan(BaselineAt));
        Spans.AddScaled(gradient.AsSpan(0, design.Size), -alongScale, design.Means);
        return fit.Covariance!.StandardError(gradient);
    }
}
