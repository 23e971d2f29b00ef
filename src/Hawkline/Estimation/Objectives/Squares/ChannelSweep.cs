using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// Follows every channel's feature of order 0 at a few decays, one decay to a vector lane. A timestamp then costs one exponential, however
/// many channels there are. The levels are not decayed at each timestamp either: they are stored as at an earlier anchor time, which is
/// moved up before the fastest of them can overflow.
/// </summary>
internal sealed unsafe class ChannelSweep
{
    /// <summary>The most decays: one cache line.</summary>
    public const int Decays = 8;

    private const int Block = 4096;

    private readonly Channels _channels;
    private readonly Execution _execution;
    private readonly int _count;

    /// <summary>How far the anchor may lag behind, and the gap after which every level has decayed to zero.</summary>
    private readonly double _span,
        _forgettingGap;
    private readonly AlignedBuffer _decays = new(Decays);

    /// <summary>By channel and decay, the features just after <see cref="_time"/>. The channels are padded to an even number.</summary>
    private readonly AlignedBuffer _levels;

    /// <summary>Σ weight × feature over the scored events, by the event's channel, and then in the order of the levels.</summary>
    private readonly AlignedBuffer _atEvents;
    private double _time;

    public ChannelSweep(Channels channels, double[] decays, Execution execution)
    {
        (_channels, _execution, _count) = (channels, execution, decays.Length);
        (_span, _forgettingGap) = (0.8 * LaneMath.Reach / decays.Max(), LaneMath.Reach / decays.Min());
        _levels = new AlignedBuffer((channels.Items.Length + 1) / 2 * 2 * Decays);
        _atEvents = new AlignedBuffer(channels.Items.Length * _levels.Length);
        decays.CopyTo(_decays.Span);
    }

    /// <summary>Processes the entries before an edge.</summary>
    public void MoveTo(in PieceEdge edge)
    {
        if (edge.OpensEpisode)
        {
            _levels.Span.Clear();
            _time = _channels.StartBefore(edge);
        }

        double[] times = _channels.Times[edge.Episode];
        for (int first = edge.First, end; first < edge.End; first = end)
        {
            _execution.Cancellation.ThrowIfCancellationRequested();
            for (end = Math.Min(edge.End, first + Block); end < edge.End && times[end] == times[end - 1]; end++) { }

            switch (_execution.Width)
            {
                case VectorWidth.Bits512 when _count > Lanes256.Count:
                    Sweep<Lanes512>(edge.Episode, first, end, edge.IsEnd ? 1 : 0);
                    break;
                case VectorWidth.Bits128:
                    Sweep<Lanes128>(edge.Episode, first, end, edge.IsEnd ? 1 : 0);
                    break;
                default:
                    Sweep<Lanes256>(edge.Episode, first, end, edge.IsEnd ? 1 : 0);
                    break;
            }

            _time = times[end - 1];
        }
    }

    /// <summary>A channel's feature at a time that is not before the latest entry.</summary>
    public double At(double time, int channel, int decay) =>
        _levels.Span[(channel * Decays) + decay] * LaneMath.Decay(_decays.Span[decay] * (time - _time));

    /// <summary>The sum over the later channel's scored events of weight × the earlier one's feature.</summary>
    public double SumAtEvents(int later, int earlier, int decay) => _atEvents.Span[(later * _levels.Length) + (earlier * Decays) + decay];

    /// <summary>
    /// Processes whole timestamps. All the events of one read the levels before any of them is added, so ties do not excite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep<T>(int episode, int first, int end, double counted)
        where T : struct, ILanes<T>
    {
        (nint length, double span, double forgettingGap) = (_levels.Length, _span, _forgettingGap);
        fixed (short* entryChannels = _channels.EntryChannels(episode))
        fixed (double* times = _channels.Times[episode], weights = _channels.Weights[episode])
        {
            for (int lane = 0; lane < _count; lane += T.Count)
            {
                double* levels = _levels.Pointer + lane,
                    atEvents = _atEvents.Pointer + lane;
                (T rate, T decay, double anchor, double time) = (T.Load(_decays.Pointer + lane), T.Of(1), _time, _time);
                for (nint entry = first, added = first; entry < end;)
                {
                    (double gap, time) = (times[entry] - time, times[entry]);
                    if (time - anchor < span)
                    {
                        decay = LaneMath.Decay(rate * T.Of(time - anchor));
                    }
                    else
                    {
                        Scale(levels, length, gap < forgettingGap ? decay * LaneMath.Decay(rate * T.Of(gap)) : default);
                        (decay, anchor) = (T.Of(1), time);
                    }

                    do
                    {
                        double* sums = atEvents + (entryChannels[entry] * length);
                        T scale = decay * T.Of(weights == null ? counted : counted * weights[entry]);
                        for (nint at = gap < forgettingGap ? 0 : length; at < length; at += 2 * Decays)
                        {
                            LaneMath.AddScaled(sums + at, scale, T.Load(levels + at));
                            LaneMath.AddScaled(sums + at + Decays, scale, T.Load(levels + at + Decays));
                        }
                    } while (++entry < end && times[entry] == time);

                    for (T jump = rate / decay; added < entry; added++)
                    {
                        LaneMath.AddScaled(levels + (entryChannels[added] * Decays), T.Of(weights == null ? 1 : weights[added]), jump);
                    }
                }

                Scale(levels, length, decay);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale<T>(double* levels, nint length, T factor)
        where T : struct, ILanes<T>
    {
        for (nint at = 0; at < length; at += 2 * Decays)
        {
            T.Store(levels + at, LaneMath.Flushed(factor, T.Load(levels + at), default));
            T.Store(levels + at + Decays, LaneMath.Flushed(factor, T.Load(levels + at + Decays), default));
        }
    }
}
