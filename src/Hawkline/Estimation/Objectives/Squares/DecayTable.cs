using System.Runtime.CompilerServices;
using Hawkline.Estimation.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// The sufficient statistics of exponential features at any decay that a fit may try, so that its search never reads the events again. Each
/// sum is analytic in the log-decay. It is computed on an even grid of log-decays, and interpolated to about 1e-9 of its size nearby.
/// </summary>
internal sealed class DecayTable
{
    private const double Step = 0.2;

    /// <summary>The number of grid nodes in one interpolation.</summary>
    private const int Nodes = 20;

    /// <summary>The most sums that are kept at each decay, which makes about 40 MB.</summary>
    private const int MostSums = 30_000;

    private readonly int _channels,
        _size;
    private readonly double _lowest;

    /// <summary>
    /// By row, then by the feature's channel, then by decay. There is a row for each channel, with the features' sums over its events, and
    /// then a row for each edge, with their values there.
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
            ? new Reader(this, starts, LagrangeWeights(places), orders)
            : null;
    }

    /// <summary>At fast decays such a group's sums would be interpolation error alone, which a huge weight could fit.</summary>
    private static bool IsOnlyInHalts(FitData data, int group) =>
        data.HasEvents(group)
        && data.Episodes.Index().All(episode => episode.Item.Intervals.All(interval =>
            data.Sources.Position(group, episode.Index, interval.FirstRow)
            >= data.Sources.Position(group, episode.Index, episode.Item.RowsBefore(interval.To))
        ));

    private static int FirstNode(double place) => (int)Math.Floor(place) + 1 - (Nodes / 2);

    /// <summary>
    /// For each position in the grid and each order, each node's weight. With f the Lagrange interpolant of order 0 in the log-decay, order
    /// 1 is f − f′, and order 2 is 2 f − 3 f′ + f″.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] LagrangeWeights(double[] places)
    {
        double[] lagrange = new double[places.Length * 3 * Nodes];
        for (int feature = 0; feature < places.Length; feature++)
        {
            double x = places[feature] - FirstNode(places[feature]);
            for (int node = 0, at = feature * 3 * Nodes; node < Nodes; node++, at++)
            {
                (double value, double first, double second, double scale) = (1, 0, 0, 1);
                for (int other = 0; other < Nodes; other++)
                {
                    if (other != node)
                    {
                        (value, first, second) = (value * (x - other), (first * (x - other)) + value, (second * (x - other)) + (2 * first));
                        scale *= node - other;
                    }
                }

                (value, first, second) = (value / scale, first / (scale * Step), second / (scale * Step * Step));
                (lagrange[at], lagrange[at + Nodes], lagrange[at + (2 * Nodes)]) = (
                    value,
                    value - first,
                    (2 * value) - (3 * first) + second
                );
            }
        }

        return lagrange;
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
            Write(later, (channel, lane) => sweep.SumAtEvents(later, channel, lane));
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
    /// <param name="lagrange">For each feature and each of the three orders, its nodes' shares.</param>
    /// <param name="orders">How many of those are read.</param>
    private sealed class Reader(DecayTable table, int[] starts, double[] lagrange, int orders) : IExpFeatures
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

        public double SumAtEvents(int channel, int place) => Interpolate(channel, place);

        private double Interpolate(int row, int place)
        {
            (int feature, int order) = Math.DivRem(place, orders);
            Span<double> values = table._sums.AsSpan((row * table._channels * table._size) + starts[feature]);
            return Spans.Dot(lagrange.AsSpan(((3 * feature) + order) * Nodes, Nodes), values);
        }
    }
}
