using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Squares;

/// <summary>
/// RecExp: the sums of least squares for exponential features, in one pass. A feature of decay β comes in orders n, each the sum over its
/// channel's earlier events of weight × β (βu)ⁿ exp(−βu); orders 1 and 2 give the derivatives in the decay. Between events the product of
/// two features only decays, so its integral follows from its jumps and its two ends, and the pass needs each feature only at the events.
/// </summary>
internal sealed unsafe class ExpPass
{
    private const int Block = 1024;

    private readonly Channels _channels;
    private readonly BaselineBasis _basis;
    private readonly int[] _owners;
    private readonly int _orders,
        _pitch;
    private readonly Machine _machine;
    private readonly FeatureSums _sums;
    private readonly Wave[] _wholes;
    private readonly double[] _decays;

    /// <summary>For each channel, what a weight of 1 adds to each feature.</summary>
    private readonly double[] _jumps;

    /// <summary>The three orders just before <see cref="_time"/>, and then what the events at that time add.</summary>
    private readonly double[] _state;

    /// <summary>For each channel and order, the sum over its events in the windows of weight × feature.</summary>
    private readonly double[] _seen;
    private readonly FewDecays? _few;
    private double _time;

    private ExpPass(Channels channels, BaselineBasis basis, (int Channel, double Decay)[] features, int orders, Machine machine)
    {
        (_channels, _basis, _orders, _machine, _pitch) = (channels, basis, orders, machine, (features.Length + 7) / 8 * 8);
        _owners = Array.ConvertAll(features, feature => feature.Channel);
        _sums = new FeatureSums(channels, basis, features.Length * orders);
        (_decays, _state) = (new double[_pitch], new double[4 * _pitch]);
        (_jumps, _seen) = (new double[channels.Items.Length * _pitch], new double[channels.Items.Length * orders * _pitch]);
        _wholes = new Wave[features.Length * orders];
        for (int at = 0; at < _wholes.Length; at++)
        {
            (int feature, int order) = Math.DivRem(at, orders);
            _decays[feature] = _jumps[(_owners[feature] * _pitch) + feature] = features[feature].Decay;
            _wholes[at] = Wave.OfExponential(basis.Frequency, _decays[feature], order);
        }

        _few = FewDecays.Of(_decays, Block);
    }

    /// <summary>The sums, in which each feature's orders follow one another.</summary>
    /// <param name="channels">The events.</param>
    /// <param name="basis">The baseline's functions.</param>
    /// <param name="features">Each one's channel and decay.</param>
    /// <param name="orders">1 or 3.</param>
    /// <param name="machine">The pass runs on one thread.</param>
    public static FeatureSums Run(
        Channels channels,
        BaselineBasis basis,
        (int Channel, double Decay)[] features,
        int orders,
        Machine machine
    )
    {
        var pass = new ExpPass(channels, basis, features, orders, machine);
        for (int episode = 0; episode < channels.Times.Length; episode++)
        {
            pass.Walk(episode);
        }

        pass.Integrate();
        return pass._sums.Finish([.. pass._wholes.Select((whole, at) => (pass._owners[at / orders], whole))]);
    }

    private void Walk(int episode)
    {
        (Stretch Span, int Label)[] pieces = _basis.Pieces.Of[episode];
        Array.Clear(_state);
        _time = Math.Min(pieces[0].Span.From, _channels.Times[episode] is [var first, ..] ? first : double.MaxValue);
        for (int index = 0, entry = 0; index < pieces.Length; index++)
        {
            (Stretch span, int label) = pieces[index];
            (int start, int end) = (_channels.EntryAt(episode, span.FirstRow), _channels.EntryAt(episode, span.EndRow));
            Sweep(episode, entry, start, scored: false);
            AddEdge(episode, span.From, label, 1, index == 0 || pieces[index - 1].Span.EndRow != span.FirstRow);
            Sweep(episode, start, entry = end, scored: true);
            AddEdge(episode, span.To, label, -1, index + 1 == pieces.Length || pieces[index + 1].Span.FirstRow != span.EndRow);
        }
    }

    /// <summary>The features' products with each other count only at an outer edge, since they cancel where two pieces meet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEdge(int episode, double time, int label, double sign, bool outer)
    {
        Wave edge = _basis.At(episode, time);
        Span<double> values = _wholes.Length <= 1024 ? stackalloc double[_wholes.Length] : new double[_wholes.Length];
        Span<double> x = stackalloc double[3];
        for (int feature = 0; feature < _owners.Length; feature++)
        {
            double lapse = _decays[feature] * (time - _time),
                decay = LaneMath.Decay(lapse),
                now = _state[feature] + _state[(3 * _pitch) + feature],
                next = _state[_pitch + feature] + (lapse * now);
            (x[0], x[1], x[2]) = (
                decay * now,
                decay * next,
                decay * (_state[(2 * _pitch) + feature] + (lapse * (_state[_pitch + feature] + next)))
            );
            for (int order = 0, at = feature * _orders; order < _orders; order++)
            {
                values[at + order] = x[order];
                for (int lower = 0; lower <= order; lower++)
                {
                    double binomial = order == 2 && lower == 1 ? 2 : 1;
                    _sums.AddTail(at + order, label, sign * binomial * x[order - lower] / _decays[feature], edge, _wholes[at + lower]);
                }
            }
        }

        for (int at = 0; outer && at < values.Length; at++)
        {
            Spans.AddScaled(_sums.Row(at)[_basis.Size..], sign * values[at], values);
        }
    }

    /// <summary>
    /// With X′(n) = −β X(n) + nβ X(n − 1), each integral follows from the ends, the jumps, and the integrals of lower order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate()
    {
        int channels = _channels.Items.Length;
        for (int row = 0; row < _wholes.Length; row++)
        {
            (int a, int i) = Math.DivRem(row, _orders);
            Span<double> cells = _sums.Row(row)[_basis.Size..],
                above = _sums.Row(Math.Max(0, row - 1))[_basis.Size..];
            for (int column = 0; column < cells.Length; column++)
            {
                (int b, int j) = Math.DivRem(column, _orders);
                double first = i > 0 ? i * above[column] : Seen(_owners[a], b, j),
                    second = j > 0 ? j * cells[column - 1] : Seen(_owners[b], a, i),
                    tied = i + j == 0 ? _decays[b] * _channels.Ties[(_owners[a] * channels) + _owners[b]] : 0;
                cells[column] = (cells[column] + (_decays[a] * (first + tied)) + (_decays[b] * second)) / (_decays[a] + _decays[b]);
            }

            for (int channel = 0; channel < channels; channel++)
            {
                _sums.Hits[_channels.Items[channel].Type][_basis.Size + row] += _channels.Items[channel].Weights is null
                    ? Seen(channel, a, i)
                    : 0;
            }
        }

        double Seen(int channel, int feature, int order) => _seen[(((channel * _orders) + order) * _pitch) + feature];
    }

    private void Sweep(int episode, int first, int end, bool scored)
    {
        for (; first < end; first += Block)
        {
            _machine.Cancellation.ThrowIfCancellationRequested();
            int last = Math.Min(end, first + Block);
            switch (_machine.Width)
            {
                case VectorWidth.Bits512:
                    Sweep<Lanes512>(episode, first, last, scored ? 1 : 0);
                    break;
                case VectorWidth.Bits256:
                    Sweep<Lanes256>(episode, first, last, scored ? 1 : 0);
                    break;
                default:
                    Sweep<Lanes128>(episode, first, last, scored ? 1 : 0);
                    break;
            }

            _time = _channels.Times[episode][last - 1];
        }
    }

    /// <summary>One vector of features at a time, so that its state stays in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep<T>(int episode, int first, int end, double counted)
        where T : struct, ILanes<T>
    {
        (int pitch, int stride, bool curved, FewDecays? few) = (_pitch, _pitch * _orders, _orders > 1, _few);
        few?.Prepare<T>(_time, _channels.Times[episode].AsSpan(first..end));
        fixed (
            double* times = _channels.Times[episode],
                weights = _channels.Weights[episode]
        )
        fixed (
            double* decays = _decays,
                jumps = _jumps,
                state = _state,
                seen = _seen
        )
        fixed (int* owners = _channels.Owners[episode])
        {
            for (int lane = 0; lane < _owners.Length; lane += T.Count)
            {
                T rate = T.Load(decays + lane),
                    x0 = T.Load(state + lane),
                    x1 = T.Load(state + pitch + lane),
                    x2 = T.Load(state + (2 * pitch) + lane),
                    fresh = T.Load(state + (3 * pitch) + lane);
                double time = _time;
                for (int entry = first; entry < end; entry++)
                {
                    if (times[entry] > time)
                    {
                        T lapse = rate * T.Of(times[entry] - time),
                            decay = few is null ? LaneMath.Decay(lapse) : few.At<T>(lane, entry - first);
                        x0 += fresh;
                        if (curved)
                        {
                            T next = T.MultiplyAdd(lapse, x0, x1);
                            x2 = LaneMath.Flushed(decay, T.MultiplyAdd(lapse, x1 + next, x2), default);
                            x1 = LaneMath.Flushed(decay, next, default);
                        }

                        x0 = LaneMath.Flushed(decay, x0, default);
                        (fresh, time) = (default, times[entry]);
                    }

                    double weight = weights == null ? 1 : weights[entry];
                    double* sums = seen + ((long)owners[entry] * stride) + lane;
                    T scale = T.Of(weight * counted);
                    LaneMath.AddScaled(sums, scale, x0);
                    if (curved)
                    {
                        LaneMath.AddScaled(sums + pitch, scale, x1);
                        LaneMath.AddScaled(sums + (2 * pitch), scale, x2);
                    }

                    fresh = T.MultiplyAdd(T.Of(weight), T.Load(jumps + ((long)owners[entry] * pitch) + lane), fresh);
                }

                T.Store(state + lane, x0);
                T.Store(state + pitch + lane, x1);
                T.Store(state + (2 * pitch) + lane, x2);
                T.Store(state + (3 * pitch) + lane, fresh);
            }
        }
    }
}
