using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>Follows exponential features of order 0 whose channels have the same decays, as in a grid.</summary>
internal sealed class SharedDecays : IExpFeatures
{
    private readonly ChannelSweep[] _sweeps;
    private readonly (ChannelSweep Sweep, int Channel, int Lane)[] _features;

    private SharedDecays(Channels channels, (int Channel, double Decay)[] features, double[] decays, Execution execution)
    {
        _sweeps = [.. decays.Chunk(ChannelSweep.Decays).Select(some => new ChannelSweep(channels, some, execution))];
        _features = Array.ConvertAll(features, feature =>
        {
            (int sweep, int lane) = Math.DivRem(Array.IndexOf(decays, feature.Decay), ChannelSweep.Decays);
            return (_sweeps[sweep], feature.Channel, lane);
        });
    }

    /// <summary>Null where <see cref="OwnDecays"/> is faster. It takes as long for one feature as a sweep does for one channel.</summary>
    public static SharedDecays? Of(Channels channels, (int Channel, double Decay)[] features, Execution execution)
    {
        const int ChannelsForAnExponential = 6;
        double[] decays = [.. features.Select(feature => feature.Decay).Distinct()];
        int sweeps = (decays.Length + ChannelSweep.Decays - 1) / ChannelSweep.Decays;
        return sweeps * (ChannelsForAnExponential + channels.Items.Length) < features.Length
            ? new SharedDecays(channels, features, decays, execution)
            : null;
    }

    public void MoveTo(in PieceEdge edge, Span<double> values)
    {
        foreach (ChannelSweep sweep in _sweeps)
        {
            sweep.MoveTo(edge);
        }

        for (int place = 0; place < values.Length; place++)
        {
            (ChannelSweep sweep, int channel, int lane) = _features[place];
            values[place] = sweep.At(edge.Time, channel, lane);
        }
    }

    public double SumAtEvents(int channel, int place) =>
        _features[place].Sweep.SumAtEvents(channel, _features[place].Channel, _features[place].Lane);
}
