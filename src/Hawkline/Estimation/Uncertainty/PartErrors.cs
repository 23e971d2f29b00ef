using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;

namespace Hawkline.Estimation.Uncertainty;

/// <summary>
/// Carries one type's covariance over to the parameters of its model file. The fit has log-decays, logarithms of a table's values,
/// and rates and weights at the centres of the factor's columns, where the file has them at zero.
/// </summary>
internal sealed class PartErrors(FitData data, TypeEstimate estimate, TypeErrors errors)
{
    private readonly ParameterLayout _layout = estimate.Layout;

    /// <summary>It keeps nothing that is as long as the data.</summary>
    public static NormError NormErrors(FitData data, TypeEstimate[] estimates)
    {
        (string[] types, string[] states) = (data.Types, data.StateNames);
        ILookup<Diagnostics.KernelKey, int> terms = types
            .SelectMany((target, type) => data.SlotsOf(type).Select((slot, term) => (Target: target, Slot: slot, Term: term)))
            .ToLookup(
                each => new Diagnostics.KernelKey(each.Target, types[each.Slot.Source], states.ElementAtOrDefault(each.Slot.State)),
                each => each.Term
            );
        return (kernel, lag) =>
        {
            TypeEstimate own = estimates[Array.IndexOf(types, kernel.Target)];
            (double norm, List<(int, double)> slopes) = (0, []);
            foreach (int term in terms[kernel])
            {
                (int weight, int decay) = (own.Layout.Weight(term), own.Layout.LogDecay(term));
                double x = Math.Min(700, Math.Exp(own.Parameters[decay]) * lag);
                norm += own.Parameters[weight] * (1 - Math.Exp(-x));
                slopes.AddRange((weight, 1 - Math.Exp(-x)), (decay, own.Parameters[weight] * x * Math.Exp(-x)));
            }

            return own.Errors!.Of(slopes) / norm;
        };
    }

    public Baseline Mark(Baseline baseline) =>
        baseline.WithErrors(baseline.ParameterNames.Select((name, rate) => Linear(name, baseline.ParameterValues[rate], rate)));

    /// <param name="term">The fitted term.</param>
    /// <param name="index">Its place in the estimate.</param>
    /// <param name="slot">What the spec says of it.</param>
    public KernelTerm Mark(KernelTerm term, int index, TermSlot slot)
    {
        double decay = ((ExpKernel)term.Shape).Decay;
        List<(string, double?, string?)> marks = slot.Spec.Weight is null ? [Linear("weight", term.Weight, _layout.Weight(index))] : [];
        if (slot.Spec.Decay is null)
        {
            marks.Add(ErrorNotes.Mark("decay", decay, decay * errors.OfLogarithm(_layout.LogDecay(index)), atBound: false));
        }

        return term.WithErrors(marks);
    }

    /// <summary>The label whose value sets a table's scale has no error to give.</summary>
    public Factor Mark(Factor factor, int type) =>
        factor.WithErrors(
            from parameter in factor.ParameterNames.Index()
            where data.Spec.FixesScale || parameter.Index != data.Book.Table?.Reference(type)
            let index = _layout.Coefficient(parameter.Index)
            let value = factor.ParameterValues[parameter.Index]
            let error = errors.IsFree(index) ? errors.Of([(index, factor is TableFactor ? value : 1)]) : double.NaN
            select ErrorNotes.Mark(parameter.Item, value, error, !errors.IsFree(index) && (value != 0 && value != 1))
        );

    private (string, double?, string?) Linear(string name, double value, int index)
    {
        IEnumerable<(int, double)> slopes = data
            .Book.FoldedCentres(estimate.Parameters.AsSpan(_layout.Coefficient(0)))
            .Select((centre, coefficient) => (_layout.Coefficient(coefficient), -centre * value))
            .Append((index, value / estimate.Parameters[index]));
        return ErrorNotes.Mark(
            name,
            value,
            errors.IsFree(index) ? errors.Of(slopes) : double.NaN,
            !errors.IsFree(index) && !errors.IsHeld(index)
        );
    }
}
