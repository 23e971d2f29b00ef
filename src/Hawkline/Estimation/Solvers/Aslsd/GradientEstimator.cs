using System.Runtime.CompilerServices;
using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>
/// Unbiased estimates of one target's least squares and its gradient, at a cost that does not depend on the number of events. By
/// Labyad's theorem 4.3.1, with I the impact, Υ and K the overlaps, and a star for terms that only the target's scored events have,
/// <code>
/// T × R = ∫ μ² + Σ over events m of (2 I K + I² Υ(0) − 2 μ*) + 2 Σ over n before m of Iₙ (Iₘ Υ(lag) − φ*(lag))
/// </code>
/// A pair's two terms come from one draw, so that most of their noise cancels.
/// </summary>
internal sealed class GradientEstimator
{
    private readonly EventIndex _index;
    private readonly BaselinePieces _pieces;
    private readonly Strata _strata;
    private readonly RandomStream _random;
    private readonly bool[] _free;
    private readonly (int Group, double Rate)[] _groups;

    /// <summary>By group: whether its events are the target's, and its impact's index and first parameter, if it has one.</summary>
    private readonly (bool IsTarget, int Impact, int Place)[] _roles;
    private readonly double _time;
    private readonly double[] _term;

    /// <param name="data">The events.</param>
    /// <param name="index">Its source groups, or where there are no kernels, a group for each type.</param>
    /// <param name="target">The type.</param>
    /// <param name="form">An intensity with the parts of all those to come.</param>
    /// <param name="free">For each parameter of those parts in turn, whether its derivative is wanted.</param>
    /// <param name="samples">About how many pairs of events an estimate draws.</param>
    /// <param name="random">Makes the draws.</param>
    public GradientEstimator(FitData data, EventIndex index, int target, TypeIntensity form, bool[] free, int samples, RandomStream random)
    {
        (_index, _free, _random, _time) = (index, free, random, data.Scales.ObservedTime);
        _pieces = new BaselinePieces(data.Episodes, form.Baseline);
        _groups =
        [
            .. data.GroupsOf(target)
                .Select(group => (group, new EventList(data.Episodes, data.Sources, group, scored: true).Count / _time)),
        ];
        _roles = new (bool, int, int)[index.Sources.Count];
        Array.Fill(_roles, (true, -1, 0));
        int[] places = ParameterMap.Offsets(form);
        foreach ((TermSlot slot, (int group, _)) in data.SlotsOf(target).Zip(_groups))
        {
            int impact = form.Impacts.ToList().FindIndex(each => each.Source == data.Types[slot.Source]);
            (bool, int, int) role = (slot.Source == target, impact, places[1 + form.Kernels.Count + impact]);
            Array.Fill(_roles, role, group * index.Classes, index.Classes);
        }

        int[] groups = _groups.Length == 0 ? [target] : [.. _groups.Select(each => each.Group).Distinct().SelectMany(index.PartsOf)];
        _strata = new Strata(
            index,
            groups,
            Math.Max(samples / 8, Math.Min(samples, 8 * _pieces.Labels)),
            _groups.Length == 0 ? 0 : samples
        );
        _term = new double[4 * free.Length];
    }

    /// <summary>For each kernel term, its source's scored events in a second.</summary>
    public double[] Rates => Array.ConvertAll(_groups, each => each.Rate);

    /// <summary>
    /// Returns the estimate of the objective, and writes that of its gradient in each parameter of the intensity's parts.
    /// </summary>
    public double Estimate(TypeIntensity intensity, Span<double> gradient)
    {
        gradient.Clear();
        _strata.Redraw(_random);
        var basis = new BaselineBasis(_pieces, intensity.Baseline);
        var baseline = new BaselineOverlap(basis);
        var kernels = new KernelComponents(intensity.Kernels, _groups, _free.AsSpan(basis.Jacobian.Length), _roles.Length, _random);
        double sum = AddSample(kernels, baseline, intensity.Impacts.Count == 0 ? null : Marks(intensity), gradient);
        foreach ((int row, int column, double integral) in basis.Products())
        {
            baseline.Gradient[row] += 2 * integral * basis.Coefficients[column];
            sum += basis.Coefficients[row] * integral * basis.Coefficients[column];
        }

        for (int parameter = 0; parameter < basis.Jacobian.Length; parameter++)
        {
            gradient[parameter] = basis.Jacobian[parameter].Sum(part => part.Scale * baseline.Gradient[part.Index]);
        }

        kernels.Write(gradient[basis.Jacobian.Length..]);
        foreach (ref double derivative in gradient)
        {
            derivative /= _time;
        }

        return sum / _time;
    }

    /// <summary>For each draw, the impacts of its later event and then its earlier one.</summary>
    private (MarkSample? Sample, int Place)[] Marks(TypeIntensity intensity)
    {
        Dictionary<(int, int), MarkSample> samples = [];
        var marks = new (MarkSample?, int)[2 * _strata.Draws.Length];
        int at = 0;
        foreach ((Stratum stratum, _, _, Range draws) in _strata.Sample)
        {
            foreach (SampledPair draw in _strata.Draws[draws])
            {
                marks[at++] = Ask(stratum.Later.Group, draw.Run.Episode, draw.Later);
                marks[at++] = Ask(stratum.Earlier, draw.Run.Episode, draw.Earlier);
            }
        }

        return marks;

        (MarkSample?, int) Ask(int group, int episode, int position)
        {
            (int impact, MarkSample? sample) = (_roles[group].Impact, null);
            if (impact >= 0 && !samples.TryGetValue((impact, episode), out sample))
            {
                sample = samples[(impact, episode)] = new MarkSample(intensity.Impacts[impact], _index.Episodes[episode]);
            }

            return (sample, sample?.Add(_index.Sources.Rows[group][position]) ?? 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddSample(
        KernelComponents kernels,
        BaselineOverlap baseline,
        (MarkSample? Sample, int Place)[]? marks,
        Span<double> gradient
    )
    {
        (double sum, int at) = (0, 0);
        foreach ((Stratum stratum, double weight, _, Range draws) in _strata.Sample)
        {
            (int group, bool single) = (stratum.Later.Group, stratum.Lags.First == 0);
            (Component[] later, Component[] earlier) = (
                kernels.Groups[group / _index.Classes],
                kernels.Groups[stratum.Earlier / _index.Classes]
            );
            (bool isTargetEvent, double scale) = (stratum.Later.Scored && _roles[group].IsTarget, single ? weight : 2 * weight);
            foreach (ref readonly SampledPair draw in _strata.Draws[draws])
            {
                ((MarkSample? Sample, int Place) first, (MarkSample? Sample, int Place) second) = marks is null
                    ? default
                    : (marks[at++], marks[at++]);
                (double own, double other) = (first.Sample?.At(first.Place) ?? 1, second.Sample?.At(second.Place) ?? 1);
                Span<double> term = _term.AsSpan(0, later.Length + earlier.Length);
                double overlap = AddOverlaps(kernels, later, earlier, draw, scale, own * other, term),
                    density = isTargetEvent && draw.Lag > 0 ? AddDensities(earlier, draw.Lag, scale, other, term[later.Length..]) : 0,
                    withBaseline = 0;
                if (single)
                {
                    foreach (Component component in later)
                    {
                        double each = baseline.Of(component, draw.Run.Episode, draw.Time, 2 * scale * own * component.Weight);
                        component.WeightDerivative += 2 * scale * own * each;
                        withBaseline += 2 * component.Weight * each;
                    }

                    sum -= isTargetEvent
                        ? 2 * scale * baseline.AtEvent(draw.Run.Episode, draw.Time, _index.Sources.Rows[group][draw.Later], -2 * scale)
                        : 0;
                }
                else
                {
                    stratum.Observe(term);
                }

                sum += scale * ((own * withBaseline) + (other * ((own * overlap) - density)));
                first.Sample?.AddDerivative(first.Place, scale * (withBaseline + (other * overlap)), gradient[_roles[group].Place..]);
                second.Sample?.AddDerivative(second.Place, scale * ((own * overlap) - density), gradient[_roles[stratum.Earlier].Place..]);
            }
        }

        return sum;
    }

    /// <summary>Returns Υ of the two events' whole kernels, and writes the scaled gradient whose variance guides the allocation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddOverlaps(
        KernelComponents kernels,
        Component[] later,
        Component[] earlier,
        in SampledPair draw,
        double scale,
        double impacts,
        Span<double> term
    )
    {
        (Interval[] intervals, double sum) = (_index.Episodes[draw.Run.Episode].Intervals, 0);
        term.Clear();
        for (int i = 0; i < later.Length; i++)
        {
            for (int j = 0; j < earlier.Length; j++)
            {
                (Component a, Component b) = (later[i], earlier[j]);
                if (draw.Lag + a.Low < b.High && draw.Lag + a.High > b.Low && (a.Weight != 0 || b.Weight != 0))
                {
                    double overlap = kernels.Overlapping(a, b, draw, intervals, scale * impacts);
                    a.WeightDerivative += scale * impacts * b.Weight * overlap;
                    b.WeightDerivative += scale * impacts * a.Weight * overlap;
                    term[i] += a.Unit * impacts * b.Weight * overlap;
                    term[later.Length + j] += b.Unit * impacts * a.Weight * overlap;
                    sum += a.Weight * b.Weight * overlap;
                }
            }
        }

        return sum;
    }

    /// <summary>Returns the earlier event's kernel at the later one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double AddDensities(Component[] earlier, double lag, double scale, double impact, Span<double> term)
    {
        double sum = 0;
        for (int j = 0; j < earlier.Length; j++)
        {
            if (earlier[j] is var b && lag >= b.Low && lag < b.High)
            {
                double density = b.Moves ? b.Shape.Gradient(lag - b.Delay, b.Scratch) : b.Shape.Density(lag - b.Delay);
                b.AddScratch(b.Moves ? -scale * impact * b.Weight : 0);
                b.WeightDerivative -= scale * impact * density;
                term[j] -= b.Unit * impact * density;
                sum += b.Weight * density;
            }
        }

        return sum;
    }
}
