using System.Runtime.CompilerServices;
using Hawkline.Estimation.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// All that the data says about exponential features of any decay that a fit may try, so that its search never reads the events again.
/// Each sum is analytic in the log-decay. It is worked out on an even grid of those, and interpolated to about 1e-9 of its size nearby.
/// </summary>
internal sealed class DecayTable
{
    private const double Step = 0.2;

    /// <summary>The nodes behind each value.</summary>
    private const int Nodes = 20;

    /// <summary>The most sums that are kept at each decay, which makes about 40 MB.</summary>
    private const int MostSums = 30_000;

    private readonly int _channels,
        _size;
    private readonly double _lowest;

    /// <summary>
    /// By row, then by the feature's channel, then by decay. A row for each channel holds what its events see, and then a row for each
    /// edge holds the values there.
    /// </summary>
    private readonly double[] _sums;

    private DecayTable(Channels channels, PieceEdge[] edges, Execution execution)
    {
        TimeScales scales = channels.Data.Scales;
        int sweeps = 1 + ((Nodes + (int)((scales.Fastest - scales.Slowest) / Step) + 1) / ChannelSweep.Decays);
        (_channels, _size, _lowest) = (channels.Items.Length, sweeps * ChannelSweep.Decays, scales.Slowest - (Nodes / 2 * Step));
        _sums = new double[(_channels + edges.Length) * _channels * _size];
        execution.For(sweeps, (index, _) => Fill(channels, edges, index * ChannelSweep.Decays, execution));
    }

    /// <summary>Null if it would be too large, as it is for a baseline that changes with a state, or not exact enough.</summary>
    public static DecayTable? Of(Channels channels, BaselinePieces pieces, Execution execution) =>
        (channels.Items.Length + (2L * pieces.Of.Sum(each => each.Length))) * channels.Items.Length <= MostSums
        && !channels.Items.Any(channel => IsOnlyInHalts(channels.Data, channel.Group))
            ? new DecayTable(channels, [.. PieceEdge.Of(channels, pieces)], execution)
            : null;

    /// <summary>The features in 1 or 3 orders. Null if a decay lies outside the table, as one that is held may.</summary>
    public IExpFeatures? Read((int Channel, double Decay)[] features, int orders)
    {
        double[] places = Array.ConvertAll(features, feature => (Math.Log(feature.Decay) - _lowest) / Step);
        int[] starts = [.. features.Zip(places, (feature, place) => (feature.Channel * _size) + FirstNode(place))];
        return Array.TrueForAll(places, place => FirstNode(place) >= 0 && FirstNode(place) + Nodes <= _size)
            ? new Reader(this, starts, Shares(places), orders)
            : null;
    }

    /// <summary>At fast decays such a group's sums would be nothing but their errors, which a huge weight could fit.</summary>
    private static bool IsOnlyInHalts(FitData data, int group) =>
        data.HasEvents(group)
        && data.Episodes.Index().All(episode => episode.Item.Intervals.All(interval =>
            data.Sources.Position(group, episode.Index, interval.FirstRow)
            >= data.Sources.Position(group, episode.Index, episode.Item.RowsBefore(interval.To))
        ));

    private static int FirstNode(double place) => (int)Math.Floor(place) + 1 - (Nodes / 2);

    /// <summary>
    /// For each place in the grid and each order, each node's share. With f the Lagrange interpolant of order 0 in the log-decay,
    /// order 1 is f − f′, and order 2 is 2 f − 3 f′ + f″.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Shares(double[] places)
    {
        double[] shares = new double[places.Length * 3 * Nodes];
        for (int feature = 0; feature < places.Length; feature++)
        {
            double x = places[feature] - FirstNode(places[feature]);
            for (int node = 0, at = feature * 3 * Nodes; node < Nodes; node++, at++)
            {
                (double value, double slope, double bend, double scale) = (1, 0, 0, 1);
                for (int other = 0; other < Nodes; other++)
                {
                    if (other != node)
                    {
                        (value, slope, bend) = (value * (x - other), (slope * (x - other)) + value, (bend * (x - other)) + (2 * slope));
                        scale *= node - other;
                    }
                }

                (value, slope, bend) = (value / scale, slope / (scale * Step), bend / (scale * Step * Step));
                (shares[at], shares[at + Nodes], shares[at + (2 * Nodes)]) = (value, value - slope, (2 * value) - (3 * slope) + bend);
            }
        }

        return shares;
    }

    private void Fill(Channels channels, PieceEdge[] edges, int firstNode, Execution execution)
    {
        double[] decays = [.. Enumerable.Range(firstNode, ChannelSweep.Decays).Select(node => Math.Exp(_lowest + (node * Step)))];
        var sweep = new ChannelSweep(channels, decays, execution);
        foreach ((int index, PieceEdge edge) in edges.Index())
        {
            sweep.MoveTo(edge);
            Write(_channels + index, (channel, lane) => sweep.At(edge.Time, channel, lane));
        }

        for (int later = 0; later < _channels; later++)
        {
            Write(later, (channel, lane) => sweep.Seen(later, channel, lane));
        }

        void Write(int row, Func<int, int, double> valueOf)
        {
            for (int cell = 0; cell < _channels * decays.Length; cell++)
            {
                (int channel, int lane) = Math.DivRem(cell, decays.Length);
                _sums[(((row * _channels) + channel) * _size) + firstNode + lane] = valueOf(channel, lane);
            }
        }
    }

    /// <param name="table">The table.</param>
    /// <param name="starts">For each feature, where in a row its nodes start.</param>
    /// <param name="shares">For each feature and each of the three orders, its nodes' shares.</param>
    /// <param name="orders">How many of those are read.</param>
    private sealed class Reader(DecayTable table, int[] starts, double[] shares, int orders) : IExpFeatures
    {
        private int _edges;

        public void MoveTo(in PieceEdge edge, Span<double> values)
        {
            for (int place = 0; place < values.Length; place++)
            {
                values[place] = Interpolate(table._channels + _edges, place);
            }

            _edges++;
        }

        public double Seen(int channel, int place) => Interpolate(channel, place);

        private double Interpolate(int row, int place)
        {
            (int feature, int order) = Math.DivRem(place, orders);
            Span<double> values = table._sums.AsSpan((row * table._channels * table._size) + starts[feature]);
            return Spans.Dot(shares.AsSpan(((3 * feature) + order) * Nodes, Nodes), values);
        }
    }
}
