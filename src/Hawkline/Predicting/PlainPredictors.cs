using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Predicting;

/// <summary>Plain predictors to set beside a model, fitted to moments of the same sort in the model's own training window.</summary>
internal sealed class PlainPredictors
{
    public const string BaseRate = "baseRate",
        Imbalance = "imbalance",
        LastMove = "lastMove",
        Logistic = "logistic",
        RecentRate = "recentRate",
        NoChange = "noChange";

    /// <summary>The regressions take at most about so many moments, evenly spread.</summary>
    private const int MostMoments = 50_000;

    /// <summary>The inputs before those that say which type the latest event had, if there are few enough types.</summary>
    private const int Plain = 7,
        MostTypes = 16;

    private readonly int _inputs;
    private readonly double _timeBetweenMoves;
    private readonly double[][] _coefficients;

    /// <param name="training">Each episode, and the part of it to learn from. No outcome after that part's end is used.</param>
    /// <param name="every">The step of the moments, or null for one at each event.</param>
    /// <param name="shape">What is predicted.</param>
    public PlainPredictors(IReadOnlyList<(EpisodeRecord Record, Window Window)> training, decimal? every, PredictionShape shape)
    {
        EventSeries[] parts = [.. training.Select(part => part.Record.Series.With(window: part.Window))];
        (int[] counts, double seconds) = (Episodes.Counts(parts, shape.Types), Episodes.ObservedTime(parts));
        _inputs = Plain + (counts.Length <= MostTypes ? counts.Length : 0);
        Shares = Array.ConvertAll(counts, count => (count + 0.5) / (counts.Sum() + (0.5 * counts.Length)));
        int moves = training
            .Zip(parts)
            .Sum(part => part.First.Record.MoveTimes.Count(time => time >= part.Second.From && time < part.Second.To));
        _timeBetweenMoves = seconds / Math.Max(1, moves);

        // A grid that is too fine to walk is made coarser, which leaves its moments of the same sort.
        every = every is null ? null : Math.Max(every.Value, (decimal)(seconds / MostMoments));
        int stride = every is null ? 1 + (counts.Sum() / MostMoments) : 1;
        Sample[] samples =
        [
            .. training.Zip(
                parts,
                (part, series) =>
                    new Sample(
                        part.Record,
                        [
                            .. part
                                .Record.Moments(every, times: null, part.Window.From, part.Window.To)
                                .Where((_, at) => at % stride == 0)
                                .Select(moment => moment.Offset),
                        ],
                        series.To
                    )
            ),
        ];
        Counts = Array.ConvertAll(
            shape.Lengths,
            length => Enumerable.Range(0, counts.Length).Select(type => MeanCount(samples, type, length)).ToArray()
        );
        (List<double[]> rows, List<bool> ups) = Examples(moves < 2 ? [] : samples);
        bool hasImbalance = training.All(part => part.Record.Input.Holds(Imbalance));
        (string Name, int[] Inputs)[] all =
        [
            (BaseRate, [0]),
            (Imbalance, [0, 1]),
            (LastMove, [0, 2]),
            (Logistic, [.. Enumerable.Range(0, _inputs)]),
        ];
        all = Array.FindAll(all, each => rows.Count > 0 && (hasImbalance || each.Name != Imbalance));
        (MoveNames, _coefficients) = (
            Array.ConvertAll(all, each => each.Name),
            Array.ConvertAll(all, each => Regress(rows, ups, each.Inputs))
        );
    }

    /// <summary>By horizon and type, the mean count after a moment. NaN if the horizon is longer than the training window.</summary>
    public double[][] Counts { get; }

    /// <summary>Each type's share of the events, which is never zero.</summary>
    public double[] Shares { get; }

    /// <summary>The baselines for the next move. Empty if there were no moves to learn from.</summary>
    public string[] MoveNames { get; }

    public double UpProbability(int baseline, ReadOnlySpan<double> inputs) => Sigmoid(Spans.Dot(_coefficients[baseline], inputs));

    /// <summary>Events cluster, so after an event this is well above the mean rate times the length.</summary>
    private static double MeanCount(Sample[] samples, int type, double length)
    {
        (double sum, int moments) = (0, 0);
        foreach ((EpisodeRecord record, double[] times, double end) in samples)
        {
            for (int at = 0; at < times.Length && times[at] + length < end; at++, moments++)
            {
                sum += record.Count(type, times[at], times[at] + length);
            }
        }

        return sum / moments;
    }

    private static double Sigmoid(double logOdds) => 1 / (1 + Math.Exp(-logOdds));

    /// <summary>The inputs at each moment whose next move is known in time, and whether that was up.</summary>
    private (List<double[]> Rows, List<bool> Ups) Examples(Sample[] samples)
    {
        (List<double[]> rows, List<bool> ups) = ([], []);
        foreach ((EpisodeRecord record, double[] times, double end) in samples)
        {
            var inputs = new Inputs(this, record);
            foreach (double time in times)
            {
                int move = EpisodeRecord.CountUpTo(record.MoveTimes, time);
                if (move < record.MoveTimes.Length && record.MoveTimes[move] < end)
                {
                    rows.Add([.. inputs.At(time)]);
                    ups.Add(record.IsUp(move));
                }
            }
        }

        return (rows, ups);
    }

    /// <summary>A logistic regression on some of the inputs, by Newton's method, with a ridge that keeps it finite.</summary>
    private double[] Regress(List<double[]> rows, List<bool> ups, int[] used)
    {
        (int size, double[] coefficients, double[] row) = (used.Length, new double[_inputs], new double[used.Length]);
        for (double change = 1, steps = 0; change > 1e-3 && steps < 30; steps++)
        {
            (double[] gradient, double[] information) = (Array.ConvertAll(used, input => -coefficients[input]), new double[size * size]);
            for (int at = 0; at < rows.Count; at++)
            {
                double chance = Sigmoid(Spans.Dot(coefficients, rows[at]));
                for (int input = 0; input < size; input++)
                {
                    gradient[input] += ((ups[at] ? 1 : 0) - chance) * (row[input] = rows[at][used[input]]);
                }

                for (int input = 0; input < size; input++)
                {
                    if (row[input] != 0)
                    {
                        Spans.AddScaled(information.AsSpan(input * size, size), chance * (1 - chance) * row[input], row);
                    }
                }
            }

            Vector<double> step = (Matrix<double>.Build.Dense(size, size, information) + Matrix<double>.Build.DenseIdentity(size))
                .Cholesky()
                .Solve(Vector<double>.Build.Dense(gradient));
            change = step.AbsoluteMaximum();
            for (int input = 0; input < size; input++)
            {
                coefficients[used[input]] += step[input] / Math.Max(1, change / 2);
            }
        }

        return coefficients;
    }

    /// <summary>The moments of one episode to learn from, and the time at which its outcomes stop being known.</summary>
    private sealed record Sample(EpisodeRecord Record, double[] Times, double End);

    /// <summary>
    /// The regressions' inputs along an episode: 1, the imbalance, the signs of the last two moves, the net moves decayed at three time
    /// scales, and the latest event's type.
    /// </summary>
    internal sealed class Inputs(PlainPredictors baselines, EpisodeRecord record)
    {
        private readonly Column? _imbalance = record.Input.TryGetColumn(Imbalance, out Column? column) ? column : null;
        private readonly double[] _values = new double[baselines._inputs],
            _net = new double[3],
            _decays = [10 / baselines._timeBetweenMoves, 1 / baselines._timeBetweenMoves, 0.1 / baselines._timeBetweenMoves];
        private int _moves;

        /// <summary>The inputs at a time that is not before the last one's.</summary>
        public ReadOnlySpan<double> At(double time)
        {
            double[] times = record.MoveTimes;
            for (; _moves < times.Length && times[_moves] <= time; _moves++)
            {
                (_values[2], _values[3]) = (record.IsUp(_moves) ? 1 : -1, _values[2]);
                for (int scale = 0; scale < _net.Length; scale++)
                {
                    _net[scale] =
                        _values[2] + (_moves == 0 ? 0 : _net[scale] * LaneMath.Decay(_decays[scale] * (times[_moves] - times[_moves - 1])));
                }
            }

            for (int scale = 0; scale < _net.Length && _moves > 0; scale++)
            {
                _values[4 + scale] = Math.Asinh(_net[scale] * LaneMath.Decay(_decays[scale] * (time - times[_moves - 1])));
            }

            int row = record.Input.RowsUpTo(time) - 1;
            (_values[0], _values[1]) = (1, row >= 0 && _imbalance?.IsBlank(row) == false ? _imbalance.NumberAt(row) : 0);
            _values.AsSpan(Plain).Clear();
            if (_values.Length > Plain && EpisodeRecord.CountUpTo(record.EventTimes, time) is > 0 and int events)
            {
                _values[Plain + record.EventTypes[events - 1]] = 1;
            }

            return _values;
        }
    }
}
