using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>Follows exponential features that each have a decay of their own, one feature to a vector lane.</summary>
internal sealed unsafe class OwnDecays : IExpFeatures
{
    private const int Block = 1024;

    private readonly Channels _channels;
    private readonly Execution _execution;
    private readonly int _features,
        _orders,
        _pitch;
    private readonly double[] _decays;

    /// <summary>For each channel, what a weight of 1 adds to each feature.</summary>
    private readonly double[] _jumps;

    /// <summary>The three orders just before <see cref="_time"/>, and then what the events at that time add.</summary>
    private readonly double[] _state;

    /// <summary>By channel, order and feature.</summary>
    private readonly double[] _atEvents;
    private double _time;

    public OwnDecays(Channels channels, (int Channel, double Decay)[] features, int orders, Execution execution)
    {
        (_channels, _execution, _features, _orders, _pitch) = (channels, execution, features.Length, orders, (features.Length + 7) / 8 * 8);
        (_decays, _state) = (new double[_pitch], new double[4 * _pitch]);
        (_jumps, _atEvents) = (new double[channels.Items.Length * _pitch], new double[channels.Items.Length * orders * _pitch]);
        foreach ((int feature, (int channel, double decay)) in features.Index())
        {
            _decays[feature] = _jumps[(channel * _pitch) + feature] = decay;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(in PieceEdge edge, Span<double> values)
    {
        if (edge.OpensEpisode)
        {
            Array.Clear(_state);
            _time = _channels.StartBefore(edge);
        }

        for (int first = edge.First; first < edge.End; first += Block)
        {
            _execution.Cancellation.ThrowIfCancellationRequested();
            Sweep(edge with { First = first, End = Math.Min(edge.End, first + Block) });
        }

        for (int feature = 0; feature < _features; feature++)
        {
            double exponent = _decays[feature] * (edge.Time - _time),
                decay = LaneMath.Decay(exponent),
                now = _state[feature] + _state[(3 * _pitch) + feature],
                next = _state[_pitch + feature] + (exponent * now);
            values[feature * _orders] = decay * now;
            if (_orders > 1)
            {
                values[(feature * _orders) + 1] = decay * next;
                values[(feature * _orders) + 2] = decay * (_state[(2 * _pitch) + feature] + (exponent * (_state[_pitch + feature] + next)));
            }
        }
    }

    public double SumAtEvents(int channel, int place) =>
        _atEvents[(((channel * _orders) + (place % _orders)) * _pitch) + (place / _orders)];

    private void Sweep(in PieceEdge block)
    {
        switch (_execution.Width)
        {
            case VectorWidth.Bits512:
                Sweep<Lanes512>(block.Episode, block.First, block.End, block.IsEnd ? 1 : 0);
                break;
            case VectorWidth.Bits256:
                Sweep<Lanes256>(block.Episode, block.First, block.End, block.IsEnd ? 1 : 0);
                break;
            default:
                Sweep<Lanes128>(block.Episode, block.First, block.End, block.IsEnd ? 1 : 0);
                break;
        }

        _time = _channels.Times[block.Episode][block.End - 1];
    }

    /// <summary>One vector of features at a time, so that its state stays in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep<T>(int episode, int first, int end, double counted)
        where T : struct, ILanes<T>
    {
        (int pitch, int stride, bool hasDecayDerivatives) = (_pitch, _pitch * _orders, _orders > 1);
        fixed (double* times = _channels.Times[episode], weights = _channels.Weights[episode])
        fixed (double* decays = _decays, jumps = _jumps, state = _state, atEvents = _atEvents)
        fixed (short* entryChannels = _channels.EntryChannels(episode))
        {
            for (int lane = 0; lane < _features; lane += T.Count)
            {
                T rate = T.Load(decays + lane),
                    x0 = T.Load(state + lane),
                    x1 = T.Load(state + pitch + lane),
                    x2 = T.Load(state + (2 * pitch) + lane),
                    pendingJumps = T.Load(state + (3 * pitch) + lane);
                double time = _time;
                for (int entry = first; entry < end; entry++)
                {
                    if (times[entry] > time)
                    {
                        T exponent = rate * T.Of(times[entry] - time),
                            decay = LaneMath.Decay(exponent);
                        x0 += pendingJumps;
                        if (hasDecayDerivatives)
                        {
                            T next = T.MultiplyAdd(exponent, x0, x1);
                            x2 = LaneMath.Flushed(decay, T.MultiplyAdd(exponent, x1 + next, x2), default);
                            x1 = LaneMath.Flushed(decay, next, default);
                        }

                        x0 = LaneMath.Flushed(decay, x0, default);
                        (pendingJumps, time) = (default, times[entry]);
                    }

                    double weight = weights == null ? 1 : weights[entry];
                    double* sums = atEvents + ((long)entryChannels[entry] * stride) + lane;
                    T scale = T.Of(weight * counted);
                    LaneMath.AddScaled(sums, scale, x0);
                    if (hasDecayDerivatives)
                    {
                        LaneMath.AddScaled(sums + pitch, scale, x1);
                        LaneMath.AddScaled(sums + (2 * pitch), scale, x2);
                    }

                    pendingJumps = T.MultiplyAdd(T.Of(weight), T.Load(jumps + ((long)entryChannels[entry] * pitch) + lane), pendingJumps);
                }

                T.Store(state + lane, x0);
                T.Store(state + pitch + lane, x1);
                T.Store(state + (2 * pitch) + lane, x2);
                T.Store(state + (3 * pitch) + lane, pendingJumps);
            }
        }
    }
}
