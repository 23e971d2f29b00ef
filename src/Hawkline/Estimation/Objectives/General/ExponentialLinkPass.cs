using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Estimation.Parameters;
using Hawkline.Intensity.Exponential;
using Hawkline.Intensity.Links;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>
/// The loop of a <see cref="LinkPass"/>. Its vectors run along the terms. With z = β × lag, each term carries
/// A₀ = Σ e⁻ᶻ, A₁ = Σ z e⁻ᶻ and A₂ = Σ z² e⁻ᶻ over its source's events. For a weight of 1, these give it and its derivatives in log β:
/// <code>
///   at a time            β A₀    β (A₀ − A₁)    β (A₀ − 3 A₁ + A₂)
///   over an interval     the fall in A₀, in −A₁, and in A₂ − A₁
/// </code>
/// Most steps are shown by a bound to stay where the link is the identity. The others go through a <see cref="LinkRule"/>.
/// </summary>
internal sealed unsafe class ExponentialLinkPass<T> : LinkPass
    where T : struct, ILanes<T>
{
    /// <summary>
    /// The rows of the table of terms. Those from <see cref="Sums"/> to <see cref="To"/> start three: A₀, A₁ and A₂ at the step's start,
    /// at its end, and at two times within it. The last two start the three derivatives over the span, and over all the data.
    /// </summary>
    private const int Decays = 0,
        Weights = 1,
        Jumps = 2,
        Levels = 3,
        Sums = 4,
        Ends = 7,
        From = 10,
        To = 13,
        OfSpan = 16,
        Total = 19,
        TermRows = 22;

    private readonly ParameterMap _map;
    private readonly Observation _observed;
    private readonly GeneralPass _shared;
    private readonly DesignMatrix _design;
    private readonly CancellationToken _cancellation;
    private readonly LinkTotals<T> _totals;
    private readonly RowTable _terms,
        _masks;
    private readonly int _count,
        _pitch;
    private Link _link = null!;
    private LinkRule _rule = null!;
    private ExponentialSum _sum = null!;

    /// <summary>The span's factor, the label of its baseline, and that baseline.</summary>
    private (double Factor, int Label, double Rate) _span;

    /// <summary>Over the span so far, the derivatives of ∫ link(x) in the baseline and in the link's scale.</summary>
    private (double InRate, double InScale) _ofSpan;

    /// <param name="map">The target's coordinates.</param>
    /// <param name="observed">Its data.</param>
    /// <param name="shared">Is given the rates at the events and the spans' factors, which the searches read.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ExponentialLinkPass(ParameterMap map, Observation observed, GeneralPass shared, CancellationToken cancellation)
        : base(map, observed)
    {
        (_map, _observed, _shared, _design, _cancellation) = (map, observed, shared, map.Data.Design, cancellation);
        (_count, _totals) = (map.Slots.Length, new(map, observed.Count));
        (_terms, _masks) = (new(TermRows, _count), new(Steps.Groups.Length, _count));
        _pitch = _terms.Pitch;
        foreach ((int term, int group) in map.Data.GroupsOf(map.Target).Index())
        {
            _masks[Array.IndexOf(Steps.Groups, group)][term] = 1;
        }
    }

    protected override void Evaluate(Evaluation point)
    {
        _totals.Start(point.X);
        for (int term = 0; term < _count; term++)
        {
            (double weight, double decay) = (_totals.Weight(term), _totals.Decay(term));
            (_terms[Decays][term], _terms[Weights][term], _terms[Jumps][term]) = (decay, weight, weight * decay);
        }

        (_link, _sum, _ofSpan) = (_map.LinkAt(point.X), new([.. _terms.Span(Decays)[.._count]]), default);
        _rule = new(_link);
        new Span<double>(_terms[OfSpan], 6 * _pitch).Clear();
        if (Run())
        {
            _totals.Collect(_terms[Total], _pitch, point);
            _shared.Compensator = _totals.Compensator;
        }
        else
        {
            point.Value = double.NegativeInfinity;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Run()
    {
        ReadOnlySpan<ObservedSteps.Step> steps = CollectionsMarshal.AsSpan(Steps.Steps);
        ReadOnlySpan<int> arrivals = CollectionsMarshal.AsSpan(Steps.Arrivals);
        (int index, int arrived, double threshold) = (0, 0, _rule.Threshold);
        double* sums = _terms[Sums],
            ends = _terms[Ends],
            jumps = _terms[Jumps];
        foreach (int end in Steps.EpisodeEnds)
        {
            new Span<double>(sums, 3 * _pitch).Clear();
            for (bool opens = true; index < end; opens = steps[index++].EndsSpan)
            {
                ObservedSteps.Step step = steps[index];
                if (opens)
                {
                    Open(step.Span);
                }

                Advance(sums, step.Length, ends);
                (T lowest, T last) = (default, default);
                for (nint at = 0; at < _count; at += T.Count)
                {
                    T jump = T.Load(jumps + at),
                        level = jump * T.Load(ends + at);
                    (lowest, last) = (lowest + T.Min(jump * T.Load(sums + at), level), last + level);
                }

                if (_span.Factor > 0 && _span.Rate + T.Sum(lowest) >= threshold)
                {
                    AddInterval(sums, ends, step.Length);
                }
                else if (_span.Factor > 0 && step.Length > 0)
                {
                    AddCutStep(sums, ends, step.Length);
                }

                if (step.Event >= 0 && !AddEvent(step.Event, T.Sum(last), ends))
                {
                    return false;
                }

                for (; arrived < step.Arrived; arrived++)
                {
                    Arrive(_masks[arrivals[arrived]], ends);
                }

                double* spare = sums;
                sums = ends;
                ends = spare;
                if (step.EndsSpan && _span.Factor > 0)
                {
                    Close(step.Span);
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(double* sums, double length, double* into)
    {
        double* decays = _terms[Decays];
        for (nint at = 0, pitch = _pitch; at < _count; at += T.Count)
        {
            T z = T.Load(decays + at) * T.Of(length),
                survival = LaneMath.Decay(z),
                zeroth = T.Load(sums + at),
                first = T.Load(sums + pitch + at),
                moved = T.MultiplyAdd(z, zeroth, first),
                second = T.MultiplyAdd(z, moved + first, T.Load(sums + (2 * pitch) + at));
            T.Store(into + at, LaneMath.Flushed(survival, zeroth, default));
            T.Store(into + pitch + at, LaneMath.Flushed(survival, moved, default));
            T.Store(into + (2 * pitch) + at, LaneMath.Flushed(survival, second, default));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open(int span)
    {
        (_, _, int episode, int row) = _observed.Spans[span];
        int label = row < 0 ? 0 : _design.RateCodes?[episode][row] ?? 0;
        _span = (_shared.SpanFactors[span] = row < 0 ? 0 : Math.Exp(_totals.LogFactor(episode, row)), label, _totals.Rate(label));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Close(int span)
    {
        double* ofSpan = _terms[OfSpan],
            total = _terms[Total];
        (_, _, int episode, int row) = _observed.Spans[span];

        // The link is homogeneous, so its integral is the sum of each rate, weight and scale times its derivative.
        double mass = (_span.Rate * _ofSpan.InRate) + (_link.Scale * _ofSpan.InScale) + LaneMath.Dot<T>(_terms[Weights], ofSpan, _count);
        _totals.AddSpan((episode, row, _span.Label), _span.Factor, mass, _ofSpan, ofSpan, _pitch);
        for (nint at = 0; at < _count; at += T.Count)
        {
            for (nint order = at; order < 3 * _pitch; order += _pitch)
            {
                LaneMath.AddScaled(total + order, T.Of(-_span.Factor), T.Load(ofSpan + order));
                T.Store(ofSpan + order, default);
            }
        }

        _ofSpan = default;
        while (BatchGradients.Count < _observed.Batches.Count && _observed.Batches[BatchGradients.Count].Spans.End.Value <= span + 1)
        {
            _cancellation.ThrowIfCancellationRequested();
            BatchGradients.Add(_totals.GradientSinceLast(total, _pitch));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive(double* mask, double* sums)
    {
        for (nint at = 0; at < _count; at += T.Count)
        {
            T.Store(sums + at, T.Load(sums + at) + T.Load(mask + at));
        }
    }

    /// <summary>Adds an interval over which the link is the identity, from the sums at its two ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddInterval(double* from, double* to, double length)
    {
        double* ofSpan = _terms[OfSpan];
        _ofSpan.InRate += length;
        for (nint at = 0, pitch = _pitch; at < _count; at += T.Count)
        {
            T rise = T.Load(to + pitch + at) - T.Load(from + pitch + at),
                second = T.Load(from + (2 * pitch) + at) - T.Load(to + (2 * pitch) + at);
            T.Store(ofSpan + at, T.Load(ofSpan + at) + (T.Load(from + at) - T.Load(to + at)));
            T.Store(ofSpan + pitch + at, T.Load(ofSpan + pitch + at) + rise);
            T.Store(ofSpan + (2 * pitch) + at, T.Load(ofSpan + (2 * pitch) + at) + (second + rise));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCutStep(double* sums, double* ends, double length)
    {
        double* levels = _terms[Levels],
            from = _terms[From],
            to = _terms[To];
        for (nint at = 0; at < _count; at += T.Count)
        {
            T.Store(levels + at, T.Load(_terms[Jumps] + at) * T.Load(sums + at));
        }

        _sum.Set(_span.Rate, new ReadOnlySpan<double>(levels, _count), length);
        _rule.Cut(_sum);
        foreach ((double start, double end) in CollectionsMarshal.AsSpan(_rule.Linear))
        {
            if (start > 0)
            {
                Advance(sums, start, from);
            }

            if (end < length)
            {
                Advance(sums, end, to);
            }

            AddInterval(start > 0 ? from : sums, end < length ? to : ends, end - start);
        }

        // A relu's second derivative is a point mass at zero, which adds f ∇x ∇xᵀ / |x′| to the information at each root.
        foreach (double root in CollectionsMarshal.AsSpan(_rule.Roots))
        {
            Advance(sums, root, from);
            if (Math.Abs(_sum.At(root).Slope) is > 1e-40 and double slope)
            {
                _totals.AddRow(Math.Sqrt(_span.Factor / slope), _span.Label, _terms[Decays], from, _pitch);
            }
        }

        for (int first = 0; first < _rule.Nodes.Count; first += LinkRule.PanelNodes)
        {
            AddPanel(sums, first);
        }
    }

    /// <summary>Adds a panel of a softplus's quadrature. Here the vectors run along the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPanel(double* sums, int first)
    {
        double* decays = _terms[Decays],
            ofSpan = _terms[OfSpan];
        fixed (
            double* nodes = CollectionsMarshal.AsSpan(_rule.Nodes),
                weights = CollectionsMarshal.AsSpan(_rule.Weights),
                predictors = CollectionsMarshal.AsSpan(_rule.Predictors)
        )
        {
            for (int at = first; at < first + LinkRule.PanelNodes; at += T.Count)
            {
                // With r = x / s and h = exp(−|r| / 2): the slope is σ(r), and the root of the curvature is h / (1 + h²) / √s.
                T u = T.Load(nodes + at),
                    weight = T.Load(weights + at),
                    r = T.Load(predictors + at) * T.Of(1 / _link.Scale),
                    distance = T.Max(r, T.Of(0) - r),
                    half = LaneMath.Decay(distance * T.Of(0.5)),
                    sum = T.MultiplyAdd(half, half, T.Of(1)),
                    inverse = T.Of(1) / sum,
                    share = half * half * inverse,
                    slope = weight * (share + T.WhereLess(default, r, inverse - share)),
                    root = half * inverse * T.Sqrt(weight * T.Of(_span.Factor / _link.Scale));
                _ofSpan.InRate += T.Sum(slope);
                _ofSpan.InScale += T.Sum(weight * T.MultiplyAdd(distance, share, LaneMath.Log(sum)));
                double* rows = _totals.AddRows(root, r, _span.Label, out nint step);
                for (nint term = 0, pitch = _pitch; term < _count; term++)
                {
                    if (sums[term] == 0 || decays[term] * nodes[at] > 50)
                    {
                        continue;
                    }

                    T z = u * T.Of(decays[term]),
                        height = LaneMath.Decay(z) * T.Of(decays[term]),
                        value = height * T.Of(sums[term]);
                    ofSpan[term] += T.Sum(slope * value);
                    T.Store(rows + (term * step), root * value);
                    if (_totals.Decays == 0)
                    {
                        continue;
                    }

                    T moved = T.MultiplyAdd(z, T.Of(sums[term]), T.Of(sums[pitch + term])),
                        derivative = value - (height * moved),
                        second = T.MultiplyAdd(z, moved + T.Of(sums[pitch + term]), T.Of(sums[(2 * pitch) + term])) - moved - moved;
                    ofSpan[pitch + term] += T.Sum(slope * derivative);
                    ofSpan[(2 * pitch) + term] += T.Sum(slope * T.MultiplyAdd(height, second, derivative));
                    T.Store(rows + ((_count + term) * step), root * derivative);
                }
            }
        }
    }

    /// <summary>Returns false if the event has no intensity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AddEvent(int index, double excitation, double* sums)
    {
        (_, int episode, int row, int events) = _observed.Events[index];
        int label = _design.RateCodes?[episode][row] ?? 0;
        double x = _totals.Rate(label) + excitation;
        (double rate, double slope, double inScale, double curvature) = x > _rule.Threshold ? (x, 1, 0, 0) : _link.Derivatives(x);
        if (rate < LaneMath.Negligible)
        {
            return false;
        }

        (double share, _shared.AtEvents.Predictors[index]) = (events / rate, rate);
        double* total = _terms[Total],
            decays = _terms[Decays];
        for (nint at = 0, pitch = _pitch; at < _count; at += T.Count)
        {
            T scale = T.Load(decays + at) * T.Of(share * slope),
                zeroth = T.Load(sums + at),
                first = T.Load(sums + pitch + at);
            LaneMath.AddScaled(total + at, scale, zeroth);
            LaneMath.AddScaled(total + pitch + at, scale, zeroth - first);
            LaneMath.AddScaled(total + (2 * pitch) + at, scale, T.MultiplyAdd(T.Of(-3), first, zeroth + T.Load(sums + (2 * pitch) + at)));
        }

        _totals.AddEvent((episode, row, label), events, rate, share * slope);
        _totals.AddRow(Math.Sqrt(Math.Max(0, share * ((slope * slope / rate) - curvature))), label, decays, sums, _pitch);
        if (inScale > 0)
        {
            double r = x / _link.Scale;
            (double mixed, double own) = ((slope * inScale / rate) + (r * curvature), (inScale * inScale / rate) - (r * r * curvature));
            _totals.AddScale((share * inScale, share * mixed, share * own), label, decays, sums, _pitch);
        }

        return true;
    }
}
