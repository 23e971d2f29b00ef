using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Estimation.Parameters;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>
/// Assembles one target's log-likelihood and its gradient from the terms' sums. With factor f and linear predictor B, which is the baseline
/// plus the terms, log L = Σ_events log(f link(B)) − Σ_spans f ∫ B. Under a link, <see cref="LinkCorrection"/> completes the integral.
/// </summary>
internal sealed unsafe class GeneralPass(ParameterMap map, Observation observed, Execution execution)
{
    private const int BlockEvents = 128;

    private readonly RowFactorParameters? _factor = (RowFactorParameters?)map.Factor;
    private readonly int _pitch = LaneMath.Padded<Lanes512>(map.Size);
    private readonly AlignedBuffer _rows = new(BlockEvents * LaneMath.Padded<Lanes512>(map.Size)),
        _pairs = new(LaneMath.Padded<Lanes512>(map.Size) * LaneMath.Padded<Lanes512>(map.Size));
    private readonly double[] _ofBaseline = new double[map.Forms[0].ParameterValues.Count],
        _predictors = new double[BlockEvents];

    /// <summary>
    /// Where each channel of the terms' sums is added, times its scale: to a coordinate's derivative of B, or at −1 to B itself.
    /// </summary>
    private readonly List<(TermSums Sums, int Channel, int Coordinate, double Scale)> _contributions = [];
    private double[] _x = [],
        _rates = [];
    private MovingBaseline? _moving;
    private Link _link = Link.Identity;

    public TermSumCache Sums { get; } = new(map, observed, execution.Cancellation);

    /// <summary>
    /// The intensity at each event, without and with the factor, from the last pass that was not for a finite difference.
    /// </summary>
    public (double[] Predictors, double[] Intensities) AtEvents { get; } = (
        new double[observed.Events.Count],
        new double[observed.Events.Count]
    );

    /// <summary>The factor over each span, or zero if it is not observed.</summary>
    public double[] SpanFactors { get; } = new double[observed.Spans.Count];

    /// <summary>∫ λ over the spans of the last pass.</summary>
    public double Compensator { get; set; }

    /// <summary>Sets the point of the next pass. Returns false if some term's parameters are invalid there.</summary>
    public bool MoveTo(double[] x, bool perturbed)
    {
        (_x, _rates, _moving, _link) = (x, map.Values(0, x), map.Part(0, x) as MovingBaseline, map.LinkAt(x));
        _contributions.Clear();
        for (int slot = 0; slot < map.Slots.Length; slot++)
        {
            if (Sums.At(slot, x, keep: !perturbed) is not { } sums)
            {
                return false;
            }

            double weight = map.Weight(slot, x);
            _contributions.AddRange(map.Slots[slot].Spec.Weight is null ? [(sums, 0, map.EffectsOn(1 + slot)[0].Coordinate, 1)] : []);
            for (int channel = 0; channel < sums.Width && weight != 0; channel++)
            {
                int coordinate = channel == 0 ? -1 : Sums.ChannelCoordinates[slot][channel - 1].Coordinate;
                _contributions.Add(
                    (sums, channel, coordinate, channel == 0 ? weight : weight * map.Coordinates[coordinate].DerivativeAt(x[coordinate]))
                );
            }
        }

        return true;
    }

    /// <summary>The log-likelihood of some events and spans at that point.</summary>
    /// <param name="events">The events.</param>
    /// <param name="spans">The spans.</param>
    /// <param name="gradient">Gets the gradient.</param>
    /// <param name="information">If given, gets Σ ∇λ ∇λᵀ / λ² over the events.</param>
    /// <param name="perturbed">Whether this is a finite difference, in which ∇λ is divided by the unperturbed intensity.</param>
    public double Run(Range events, Range spans, double[] gradient, double[]? information = null, bool perturbed = false)
    {
        Array.Clear(gradient);
        Array.Clear(information ?? []);
        _pairs.Span[..(information is null ? 0 : _pairs.Length)].Clear();
        (int first, int count) = events.GetOffsetAndLength(observed.Events.Count);
        double logs = 0;
        for (int block = first; block < first + count; block += BlockEvents)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            int rows = Math.Min(BlockEvents, first + count - block);
            Fill(block, rows);
            if (!_link.IsIdentity && !ApplyLink(block, rows, information))
            {
                return double.NegativeInfinity;
            }

            logs += Divide(block, rows, gradient, perturbed);
            if (information is not null)
            {
                LaneMath.AddProduct<Lanes256>(_rows.Pointer, _rows.Pointer, rows, _pitch, _pairs.Pointer);
            }
        }

        for (int row = 0; information is not null && row < map.Size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                information[(row * map.Size) + column] = information[(column * map.Size) + row] += _pairs.Span[(row * _pitch) + column];
            }
        }

        (first, count) = spans.GetOffsetAndLength(observed.Spans.Count);
        Compensator = 0;
        for (int block = first; block < first + count; block += BlockEvents)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            Integrate(block, Math.Min(BlockEvents, first + count - block), gradient);
        }

        return logs - Compensator;
    }

    /// <summary>Σ weight × f × (link(B) − B) over some events that stand in for the nodes of a quadrature.</summary>
    /// <param name="nodes">The nodes.</param>
    /// <param name="weightsOf">Each one's weight, and the point mass of link″ that it has at a relu's root.</param>
    /// <param name="gradient">Has the sum's gradient subtracted.</param>
    /// <param name="information">If given, has the sum's Hessian in the rates, the weights and the scale added.</param>
    public double Excess(Range nodes, Func<int, (double Weight, double Curvature)> weightsOf, double[] gradient, double[]? information)
    {
        double sum = 0;
        for (int block = nodes.Start.Value; block < nodes.End.Value; block += BlockEvents)
        {
            int count = Math.Min(BlockEvents, nodes.End.Value - block);
            Fill(block, count);
            for (int at = 0; at < count; at++)
            {
                ((_, int episode, int row, _), (double weight, double mass)) = (observed.Events[block + at], weightsOf(block + at));
                (double rate, double slope, double inScale, double curvature) = _link.Derivatives(_predictors[at]);
                (double factor, double excess) = (_factor?.At(episode, row, _x.AsSpan(map.FactorStart)) ?? 1, rate - _predictors[at]);
                AddCurvature(at, factor * (mass + (weight * curvature)), information);
                Spans.AddScaled(gradient, -weight * factor, Chained(at, slope - 1, inScale));
                AddFactorGradient(episode, row, factor, -weight * excess, gradient);
                sum += weight * factor * excess;
            }
        }

        return sum;
    }

    /// <summary>Turns each event's predictor and row into those of link(B). Returns false if one has no intensity.</summary>
    private bool ApplyLink(int first, int count, double[]? information)
    {
        for (int at = 0; at < count; at++)
        {
            (double rate, double slope, double inScale, double curvature) = _link.Derivatives(_predictors[at]);
            if (rate < LaneMath.Negligible)
            {
                return false;
            }

            AddCurvature(at, -observed.Events[first + at].Count * curvature / rate, information);
            Chained(at, slope, inScale);
            _predictors[at] = rate;
        }

        return true;
    }

    /// <summary>Turns a row ∇B into the gradient of a function with these derivatives in B and in the link's scale.</summary>
    private Span<double> Chained(int at, double slope, double inScale)
    {
        Span<double> row = _rows.Span.Slice(at * _pitch, map.Size);
        for (int index = 0; index < row.Length; index++)
        {
            row[index] = index == map.ScaleCoordinate ? inScale : slope * row[index];
        }

        return row;
    }

    /// <summary>Adds size × v vᵀ, where v is a row ∇B in the rates and weights, and −B / scale in the link's scale.</summary>
    private void AddCurvature(int at, double size, double[]? information)
    {
        if (information is null || size == 0 || _predictors[at] > Intensity.Links.LinkRule.Reach * _link.Scale && _link.Scale > 0)
        {
            return;
        }

        Span<double> v = stackalloc double[map.FactorStart];
        for (int index = 0; index < v.Length; index++)
        {
            v[index] =
                index == map.ScaleCoordinate ? -_predictors[at] / _link.Scale
                : map.Coordinates[index].IsLinear ? _rows.Pointer[(at * _pitch) + index]
                : 0;
        }

        for (int index = 0; index < v.Length; index++)
        {
            Spans.AddScaled(information.AsSpan(index * map.Size), size * v[index], v[..(v[index] == 0 ? 0 : v.Length)]);
        }
    }

    /// <summary>Computes each event's linear predictor, and its gradient as a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int first, int count)
    {
        _rows.Span[..(count * _pitch)].Clear();
        for (int at = 0; at < count; at++)
        {
            (double clock, int episode, int row, _) = observed.Events[first + at];
            if (_moving is null)
            {
                int label = map.Data.Design.RateCodes?[episode][row] ?? 0;
                (_predictors[at], _rows.Pointer[(at * _pitch) + label]) = (_rates[label], 1);
                continue;
            }

            Array.Clear(_ofBaseline);
            _predictors[at] = _moving.Gradient(clock, _ofBaseline);
            map.AddGradient(0, _x, _ofBaseline, _rows.Span[(at * _pitch)..]);
        }

        foreach ((TermSums sums, int channel, int coordinate, double scale) in _contributions)
        {
            Span<double> into = coordinate < 0 ? _predictors : _rows.Span[coordinate..];
            ReadOnlySpan<double> values = sums.AtEvents.AsSpan((first * sums.Width) + channel);
            for (int at = 0, pitch = coordinate < 0 ? 1 : _pitch, width = sums.Width; at < count; at++)
            {
                into[at * pitch] += scale * values[at * width];
            }
        }
    }

    /// <summary>Turns each row into ∇λ / λ, times the square root of the number of tied events, and returns Σ log λ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Divide(int first, int count, Span<double> gradient, bool perturbed)
    {
        double logs = 0;
        for (int at = 0; at < count; at++)
        {
            (_, int episode, int row, int events) = observed.Events[first + at];
            double factor = _factor?.At(episode, row, _x.AsSpan(map.FactorStart)) ?? 1;
            if (!perturbed)
            {
                (AtEvents.Predictors[first + at], AtEvents.Intensities[first + at]) = (_predictors[at], factor * _predictors[at]);
                logs += events * Math.Log(factor * _predictors[at]);
            }

            Span<double> derivatives = _rows.Span.Slice(at * _pitch, map.Size);
            AddFactorGradient(episode, row, factor, _predictors[at] / factor, derivatives);
            double root = events == 1 ? 1 : Math.Sqrt(events),
                scale = root * factor / AtEvents.Intensities[first + at];
            for (int index = 0; index < derivatives.Length; index++)
            {
                gradient[index] += root * (derivatives[index] *= scale);
            }
        }

        return logs;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate(int first, int count, Span<double> gradient)
    {
        ReadOnlySpan<(double Clock, double Length, int Episode, int Row)> spans =
            CollectionsMarshal.AsSpan(observed.Spans).Slice(first, count);
        Span<double> factors = SpanFactors.AsSpan(first, count),
            derivatives = _rows.Span[.._ofBaseline.Length];
        Array.Clear(_ofBaseline);
        for (int at = 0; at < count; at++)
        {
            (double clock, double length, int episode, int row) = spans[at];
            factors[at] = row < 0 ? 0 : _factor?.At(episode, row, _x.AsSpan(map.FactorStart)) ?? 1;
            if (_moving is null)
            {
                int label = row < 0 ? 0 : map.Data.Design.RateCodes?[episode][row] ?? 0;
                _predictors[at] = _rates[label] * length;
                _ofBaseline[label] -= factors[at] * length;
                continue;
            }

            derivatives.Clear();
            _predictors[at] = _moving.IntegralGradient(clock, length, derivatives);
            for (int parameter = 0; parameter < derivatives.Length; parameter++)
            {
                _ofBaseline[parameter] -= factors[at] * derivatives[parameter];
            }
        }

        map.AddGradient(0, _x, _ofBaseline, gradient);
        foreach ((TermSums sums, int channel, int coordinate, double scale) in _contributions)
        {
            ReadOnlySpan<double> values = sums.OverSpans.AsSpan((first * sums.Width) + channel);
            double sum = 0;
            for (int at = 0, width = sums.Width; at < count; at++)
            {
                sum += factors[at] * values[at * width];
                _predictors[at] += coordinate < 0 ? scale * values[at * width] : 0;
            }

            if (coordinate >= 0)
            {
                gradient[coordinate] -= scale * sum;
            }
        }

        for (int at = 0; at < count; at++)
        {
            Compensator += factors[at] * _predictors[at];
            AddFactorGradient(spans[at].Episode, spans[at].Row, factors[at], -_predictors[at], gradient);
        }
    }

    /// <summary>Adds scale × ∇f.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFactorGradient(int episode, int row, double factor, double scale, Span<double> into)
    {
        if (row >= 0)
        {
            _factor?.AddGradient(episode, row, _x.AsSpan(map.FactorStart), factor, scale, into[map.FactorStart..]);
        }
    }
}
