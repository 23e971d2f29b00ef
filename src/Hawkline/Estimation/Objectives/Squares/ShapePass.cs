using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Intensity.General;
using Hawkline.Models.Kernels;
using Hawkline.Models.Overlaps;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// The sums of least squares for fixed shapes of any kind. The integral of the product of two features over an observation interval has
/// three parts: the overlaps over all lags of the pairs whose later event lies in it, plus the integral after its start from earlier
/// events, less the integral after its end from all events. Only the products with the baseline change with its frequency, so the rest is
/// computed once.
/// </summary>
internal sealed class ShapePass
{
    private readonly Channels _channels;
    private readonly Feature[] _features;
    private readonly OverlapTable _table;
    private readonly Execution _execution;
    private readonly int[] _shapes;
    private readonly LagFunction[] _densities;
    private readonly double _longest;

    /// <summary>By episode and channel.</summary>
    private readonly SourceEvents[][] _events;
    private readonly double[] _gram;

    /// <summary>By the later event's channel, each feature's sum over its events.</summary>
    private readonly double[][] _atEvents;

    public ShapePass(Channels channels, Feature[] features, OverlapTable table, Execution execution)
    {
        (_channels, _features, _table, _execution, _longest) = (channels, features, table, execution, Longest(channels.Data));
        _shapes = Array.ConvertAll(features, feature => table.IndexOf(feature.Shape, feature.Delay));
        _densities = Array.ConvertAll(features, feature => new LagFunction(
            [new KernelTerm("", 1, feature.Shape, null, feature.Delay)],
            tail: false
        ));
        (_gram, _atEvents) = (
            new double[features.Length * features.Length],
            Array.ConvertAll(channels.Items, _ => new double[features.Length])
        );
        _events =
        [
            .. Episodes.Select(
                (_, episode) => channels.Items.Select((_, channel) => Events(episode, channel, scoredOnly: false)).ToArray()
            ),
        ];
        AddPairs();
        for (int episode = 0; episode < Episodes.Length; episode++)
        {
            foreach (Interval interval in Episodes[episode].Intervals)
            {
                AddTails(episode, interval.From, interval.FirstRow, 1);
                AddTails(episode, interval.To, interval.EndRow, -1);
            }
        }
    }

    private EventSeries[] Episodes => _channels.Data.Episodes;

    /// <summary>The longest lag from any row to the end of its window.</summary>
    public static double Longest(FitData data) =>
        data.Episodes.Max(episode => episode.To - Math.Min(episode.From, episode.Rows > 0 ? episode.Times[0] : episode.From));

    public FeatureSums Against(BaselineBasis basis)
    {
        var sums = new FeatureSums(_channels, basis, _features.Length);
        ShapeWaves[] waves =
        [
            .. _features.Select((feature, at) => new ShapeWaves(_table.Meshes[_shapes[at]], feature.Delay, basis, _longest)),
        ];
        for (int feature = 0; feature < _features.Length; feature++)
        {
            _gram.AsSpan(feature * _features.Length, _features.Length).CopyTo(sums.Row(feature)[basis.Size..]);
            foreach ((Channel channel, double[] atEvents) in _channels.Items.Zip(_atEvents).Where(each => each.First.Weights is null))
            {
                sums.AtEvents[channel.Type][basis.Size + feature] += atEvents[feature];
            }

            for (int episode = 0; episode < Episodes.Length; episode++)
            {
                (double Time, int Row, Wave Tail) last = (double.NaN, 0, default);
                foreach ((Interval span, int label) in basis.Pieces.Of[episode])
                {
                    _execution.Cancellation.ThrowIfCancellationRequested();
                    Wave start =
                        last.Time == span.From && last.Row == span.FirstRow ? last.Tail : Tail(episode, feature, span.From, span.FirstRow);
                    last = (span.To, span.EndRow, Tail(episode, feature, span.To, span.EndRow));
                    sums.AddTail(feature, label, 1, basis.At(episode, span.From), start);
                    sums.AddTail(feature, label, -1, basis.At(episode, span.To), last.Tail);
                }
            }
        }

        return sums.Finish([.. _features.Select((feature, at) => (feature.Channel, waves[at].After(0)))]);

        Wave Tail(int episode, int feature, double time, int row) =>
            Past(episode, feature, time, row, waves[feature].SmoothWidth).Against(waves[feature]);
    }

    private SourceEvents Events(int episode, int channel, bool scoredOnly)
    {
        (EventSeries series, Channel item) = (Episodes[episode], _channels.Items[channel]);
        (int first, int end) = _channels.Positions(channel, episode, 0, series.Rows);
        double[] weights = new double[end - first];
        foreach (Interval interval in scoredOnly ? series.Intervals : [new Interval(0, 0, 0, series.Rows)])
        {
            (int low, int high) = _channels.Positions(channel, episode, interval.FirstRow, interval.EndRow);
            for (int at = low; at < high; at++)
            {
                weights[at - first] = item.Weights?[at] ?? 1;
            }
        }

        return new SourceEvents(_channels.Data.Sources, item.Group, episode, series).WeighEach(weights);
    }

    private void AddPairs()
    {
        (int count, int size) = (_channels.Items.Length, _features.Length);
        ILookup<int, int> owned = Enumerable.Range(0, size).ToLookup(feature => _features[feature].Channel);
        double[] tied =
        [
            .. Enumerable.Range(0, _table.Count * _table.Count).Select(cell => _table.Tied(cell / _table.Count, cell % _table.Count)),
        ];
        SourceEvents[][] scored =
        [
            .. Episodes.Select(
                (_, episode) => _channels.Items.Select((_, channel) => Events(episode, channel, scoredOnly: true)).ToArray()
            ),
        ];

        // A box's node weights are computed lazily, so in each round no two threads share a later channel or an earlier one.
        double[] ordered = new double[size * size];
        for (int round = 0; round < count; round++)
        {
            _execution.For(count, (later, _) =>
            {
                int earlier = (later + round) % count;
                var moments = new LagMoments(_table, _execution.Cancellation);
                for (int episode = 0; episode < Episodes.Length && owned.Contains(earlier); episode++)
                {
                    moments.Add(scored[episode][later], _events[episode][earlier], (Episodes[episode].From, Episodes[episode].To));
                }

                double[] sums = _table.Sums(moments.Moments);
                foreach (int b in owned[earlier])
                {
                    _atEvents[later][b] = sums[(_table.Count * _table.Count) + _shapes[b]];
                    foreach (int a in owned[later])
                    {
                        int cell = (_shapes[a] * _table.Count) + _shapes[b];
                        ordered[(a * size) + b] = sums[cell] + (_channels.Ties[(later * count) + earlier] * tied[cell] / 2);
                    }
                }
            });
        }

        for (int cell = 0; cell < _gram.Length; cell++)
        {
            _gram[cell] = ordered[cell] + ordered[(cell % size * size) + (cell / size)];
        }
    }

    /// <summary>Adds the integrals, from a time on, of the products of the features of the rows before it.</summary>
    private void AddTails(int episode, double time, int row, double sign)
    {
        FeaturePast[] pasts = [.. _features.Select((_, feature) => Past(episode, feature, time, row, double.PositiveInfinity))];
        int[] live = [.. Enumerable.Range(0, pasts.Length).Where(feature => pasts[feature].Times.Length > 0)];
        (LagFunction Density, double[] Times)[] parts = Array.ConvertAll(live, feature => (_densities[feature], pasts[feature].Times));
        double reach = parts.Select(part => part.Times[^1] + part.Density.Delay + part.Density.End).Append(0).Max();
        double[] values = new double[live.Length];

        // The finest panel depends on the longest lag, so a heavy tail is integrated over successively longer ranges.
        for (double start = 0, limit = _longest; start < reach && limit < 1e20 * _longest; limit *= 1e6)
        {
            var panels = new Panels(parts, limit + _longest);
            for (double end; start < Math.Min(limit, reach); start = end)
            {
                _execution.Cancellation.ThrowIfCancellationRequested();
                end = panels.End(start, Math.Min(limit, reach));
                foreach ((double at, double weight) in KernelMesh.Points(start, end))
                {
                    for (int i = 0; i < live.Length; i++)
                    {
                        values[i] = pasts[live[i]].Value(_features[live[i]], at);
                        for (int j = 0; j <= i && values[i] != 0; j++)
                        {
                            double product = sign * weight * values[i] * values[j];
                            _gram[(live[i] * pasts.Length) + live[j]] += product;
                            _gram[(live[j] * pasts.Length) + live[i]] += j < i ? product : 0;
                        }
                    }
                }
            }
        }
    }

    private FeaturePast Past(int episode, int feature, double time, int row, double widest) =>
        new(
            _events[episode][_features[feature].Channel],
            _densities[feature],
            time,
            row < Episodes[episode].Rows ? Episodes[episode].Times[row] : double.PositiveInfinity,
            widest
        );
}
