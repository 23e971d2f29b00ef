using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>One target's sums over its events in a pass of a <see cref="CommonSweep"/>: Σ log λ and its derivatives.</summary>
internal sealed unsafe class CommonSums
{
    /// <summary>The number of events in one update of the outer product of gradients, and the number that share one logarithm.</summary>
    private const int BatchEvents = 32,
        EventsInProduct = 8;

    private readonly double[] _parameters,
        _decays;
    private readonly int _types,
        _width,
        _pitch;
    private readonly double _rate;

    /// <summary>As the sweep's sums are laid out: weight × decay, and Σ M0 / λ.</summary>
    private readonly AlignedBuffer _jumps,
        _densities;

    /// <summary>
    /// For each event of the batch, M0 / λ by decay and source, unpadded, and then 1 / λ. Null without second derivatives.
    /// </summary>
    private readonly AlignedBuffer? _scores,
        _pairs;
    private double _logs,
        _inverses,
        _product = 1;
    private int _events;

    public CommonSums(double[] parameters, double[] decays, int types, Derivatives derivatives)
    {
        (_parameters, _decays, _types, _rate) = (parameters, decays, types, parameters[0]);
        (_width, _pitch) = (LaneMath.Padded<Lanes512>(types), LaneMath.Padded<Lanes512>(Terms + 1));
        (_jumps, _densities) = (new(decays.Length * _width), new(decays.Length * _width));
        if (derivatives == Derivatives.Second)
        {
            (_scores, _pairs) = (new((BatchEvents * _pitch) + _width), new(_pitch * _pitch));
        }

        for (int term = 0; term < Terms; term++)
        {
            _jumps.Span[Place(term, _width)] = parameters[1 + term] * decays[term % decays.Length];
        }
    }

    public double* Jumps => _jumps.Pointer;

    private int Terms => _types * _decays.Length;

    /// <summary>
    /// Adds an event, given the sweep's sums just before it and the excitation, which is their dot product with the jumps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<T>(double excitation, double* levels, nint length)
        where T : struct, ILanes<T>
    {
        double intensity = _rate + excitation,
            inverse = 1 / intensity;
        double* densities = _densities.Pointer;
        for (nint at = 0; at < length; at += T.Count)
        {
            LaneMath.AddScaled(densities + at, T.Of(inverse), T.Load(levels + at));
        }

        (_inverses, _product) = (_inverses + inverse, _product * intensity);
        if (_scores is not null)
        {
            AddScores<T>(levels, inverse);
        }

        if (++_events % EventsInProduct == 0)
        {
            (_logs, _product) = (_logs + Math.Log(_product), 1);
        }
    }

    /// <param name="exposures">The observed time, and then each term's integral.</param>
    /// <param name="point">Takes the result.</param>
    public void Finish(double[] exposures, LikelihoodPoint point)
    {
        exposures.CopyTo(point.Exposures, 0);
        point.Value = _logs + Math.Log(_product) - Spans.Dot(exposures, _parameters);
        double Decay(int index) => index == 0 ? 1 : _decays[(index - 1) % _decays.Length];
        for (int index = 0; index <= Terms; index++)
        {
            double sum = index == 0 ? _inverses : _densities.Span[Place(index - 1, _width)];
            point.Gradient[index] = (Decay(index) * sum) - exposures[index];
        }

        if (_scores is null || _pairs is null)
        {
            return;
        }

        LaneMath.AddProduct<Lanes128>(_scores.Pointer, _scores.Pointer, _events % BatchEvents, _pitch, _pairs.Pointer);
        int[] places = [Terms, .. Enumerable.Range(0, Terms).Select(term => Place(term, _types))];
        for (int row = 0, size = point.Gradient.Length; row <= Terms; row++)
        {
            for (int column = 0; column <= Terms; column++)
            {
                double pair = _pairs.Span[(Math.Max(places[row], places[column]) * _pitch) + Math.Min(places[row], places[column])];
                point.Information[(row * size) + column] = Decay(row) * Decay(column) * pair;
            }

            point.Scale[row] = point.Information[row * (size + 1)];
        }
    }

    /// <summary>A term's index in a table with a row for each decay and a column for each source.</summary>
    private int Place(int term, int width) => (term % _decays.Length * width) + (term / _decays.Length);

    /// <summary>Stores an event's gradient of log λ. Each decay's entries overwrite the padding of the decay before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddScores<T>(double* levels, double inverse)
        where T : struct, ILanes<T>
    {
        double* scores = _scores!.Pointer + (_events % BatchEvents * _pitch);
        for (int decay = 0; decay < _decays.Length; decay++, scores += _types, levels += _width)
        {
            for (nint at = 0; at < _types; at += T.Count)
            {
                T.Store(scores + at, T.Of(inverse) * T.Load(levels + at));
            }
        }

        *scores = inverse;
        if (_events % BatchEvents == BatchEvents - 1)
        {
            LaneMath.AddProduct<T>(_scores.Pointer, _scores.Pointer, BatchEvents, _pitch, _pairs!.Pointer);
        }
    }
}
