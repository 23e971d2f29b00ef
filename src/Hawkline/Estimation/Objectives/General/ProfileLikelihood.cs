using System.Runtime.CompilerServices;
using Hawkline.Estimation.Parameters;
using Hawkline.Models.Kernels;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>
/// The profile likelihood of one term's shape, which tells cheaply what another shape would gain in its place. The new term gets its best
/// weight and the rest of the intensity one common scale. That leaves a concave problem in one variable: the new term's share of the
/// expected events. Under a link that share may be negative. The clipping is then ignored, so the result is only a start.
/// </summary>
internal sealed class ProfileLikelihood
{
    private readonly GeneralLikelihood _likelihood;
    private readonly ParameterMap _map;
    private readonly int _slot;
    private readonly double[] _x,
        _inverses,
        _factors,
        _counts;

    /// <summary>The compensator without the term.</summary>
    private readonly double _rest;

    private readonly double _meanRate;

    public ProfileLikelihood(GeneralLikelihood likelihood, int slot, double[] x)
    {
        (_likelihood, _map, _slot, _x) = (likelihood, likelihood.Map, slot, x);
        likelihood.Value(x);
        double weight = _map.Values(1 + slot, x)[0];
        TermSums? own = weight == 0 ? null : likelihood.Pass.Sums.At(slot, x, keep: true);
        (_factors, _inverses, _counts) = (
            [.. likelihood.Pass.SpanFactors],
            [.. likelihood.Pass.AtEvents.Predictors],
            new double[likelihood.Observed.Events.Count]
        );
        _meanRate = Numerics.Spans.Sum(_inverses) / _inverses.Length;
        for (int at = 0; at < _inverses.Length; at++)
        {
            _inverses[at] = 1 / Math.Max(_inverses[at] - (weight * (own?.AtEvents[at * own.Width] ?? 0)), 1e-12 * _inverses[at]);
            _counts[at] = likelihood.Observed.Events[at].Count;
        }

        _rest = Math.Max(likelihood.Pass.Compensator - (own is null ? 0 : weight * Mass(own)), 1e-12 * likelihood.Pass.Compensator);
    }

    /// <summary>The gain of <see cref="Fill"/> at a weight of zero.</summary>
    public double WithoutTerm =>
        _map.Data.Spec.FixesScale ? -_rest : _likelihood.Observed.Count * (Math.Log(_likelihood.Observed.Count / _rest) - 1);

    /// <summary>The sums of a shape in this term's place. They serve any term of the same source.</summary>
    public TermSums Sum(KernelTerm term) => _likelihood.Try(_slot, [term], _x)[0];

    /// <summary>The profile log-likelihood of a shape, up to a constant that all shapes share, and the point that attains it.</summary>
    public (double Gain, double[] X) Fill(KernelTerm term, TermSums sums)
    {
        (double mass, int events, double[] x) = (Mass(sums), _likelihood.Observed.Count, [.. _x]);
        (double scale, double weight) = (1, _map.Slots[_slot].Spec.Weight ?? 0);
        if (_map.Slots[_slot].Spec.Weight is null && mass > 0)
        {
            double share = BestShare(sums.AtEvents, _rest / mass, LeastShare(term, sums.AtEvents, mass));
            (scale, weight) = _map.Data.Spec.FixesScale
                ? (1, share * events / mass)
                : ((1 - share) * events / _rest, share * events / mass);
        }

        _map.Rescale(x, scale);
        _map.Set(1 + _slot, [weight, .. term.ParameterValues.Skip(1)], x);
        return (LogSum(sums.AtEvents, scale, weight) - (scale * _rest) - (weight * mass), x);
    }

    /// <summary>The same for a shape near the term's own. Under a link it is the exact likelihood, with all else held.</summary>
    public (double Gain, double[] X) Try(KernelTerm term)
    {
        if (_map.LinkPart is null)
        {
            return Fill(term, Sum(term));
        }

        double[] x = [.. _x];
        _map.Set(1 + _slot, term.ParameterValues, x);
        return (_likelihood.Value(x), x);
    }

    /// <summary>The log-likelihood ratio of the best fit with this shape to that without the term.</summary>
    public double GainOf(KernelTerm term) => Fill(term, Sum(term)).Gain - WithoutTerm;

    /// <summary>
    /// Zero without a link. With one, every event must keep some intensity, and the term is no deeper than the mean rate at the events,
    /// since beyond that the link would clip most of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LeastShare(KernelTerm term, double[] values, double mass)
    {
        if (_map.LinkPart is null)
        {
            return 0;
        }

        double largest = 0,
            height = 0.5 / (term.Shape.Quantile(0.75) - term.Shape.Quantile(0.25));
        for (int at = 0; at < _inverses.Length; at++)
        {
            largest = double.MaxNative(largest, values[at] * _inverses[at]);
        }

        return -Math.Min(0.9 / Math.Max(1, (largest * _rest / mass) - 1), _meanRate / height * mass / _likelihood.Observed.Count);
    }

    private double Mass(TermSums sums)
    {
        double mass = 0;
        for (int span = 0; span < _factors.Length; span++)
        {
            mass += _factors[span] * sums.OverSpans[span * sums.Width];
        }

        return mass;
    }

    /// <summary>
    /// Maximises Σ log(1 + p (r − 1)) in p, where r is the new term over the rest at an event, each divided by its compensator.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BestShare(double[] values, double unit, double least)
    {
        (double share, double low, double high) = (0.05, 0, 1);
        for (int pass = 0; pass < 30; pass++)
        {
            (double gradient, double curvature, double atZero) = (0, 0, 0);
            for (int at = 0; at < _inverses.Length; at++)
            {
                double excess = (unit * values[at] * _inverses[at]) - 1,
                    part = excess / (1 + (share * excess));
                (gradient, curvature, atZero) = (
                    gradient + (_counts[at] * part),
                    curvature + (_counts[at] * part * part),
                    atZero + (_counts[at] * excess)
                );
            }

            if (atZero <= 0 && share > 0)
            {
                (share, low, high) = (least, least, 0);
                if (least < 0)
                {
                    continue;
                }
            }

            if ((share == least && (least == 0 || gradient <= 0)) || gradient * gradient <= 1e-3 * curvature)
            {
                return share;
            }

            (low, high) = gradient > 0 ? (share, high) : (low, share);
            double next = share + (gradient / curvature);
            share =
                next > low && next < high ? next
                : low != 0 ? (low + high) / 2
                : high / 8;
        }

        return share;
    }

    /// <summary>Σ log(scale + weight × value / rest), with one logarithm for many events.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogSum(double[] values, double scale, double weight)
    {
        (double sum, double product) = (0, 1);
        for (int at = 0; at < _inverses.Length; at++)
        {
            double ratio = double.MaxNative(scale + (weight * Math.Max(0, values[at]) * _inverses[at]), weight < 0 ? 1e-3 : 0);
            (sum, product) =
                _counts[at] > 1 ? (sum + (_counts[at] * Math.Log(ratio)), product)
                : product is > 1e-100 and < 1e100 ? (sum, product * ratio)
                : (sum + Math.Log(product), ratio);
        }

        return sum + Math.Log(product);
    }
}
