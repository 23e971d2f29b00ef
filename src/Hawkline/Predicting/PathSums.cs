using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Predicting;

/// <summary>
/// Turns one moment's simulated paths into estimates. It averages what each path expected, and not what it drew: the compensator for a
/// count, and the sum of each step's exact chances for the next move. So a rare type's mean is not zero, and no chance is 0 or 1.
/// </summary>
internal sealed class PathSums(PredictionShape shape)
{
    /// <summary>After so many events with no move, a path stops looking for one.</summary>
    private const int LongestSearch = 2000;

    private readonly int _types = shape.Types.Count;

    /// <summary>The present path's compensator by output, from each horizon's end to the next's.</summary>
    private readonly double[][] _parts = Rows(shape.Lengths.Length, shape.Outputs.Length);

    /// <summary>By horizon and type, the sums over paths of the compensator and of its square.</summary>
    private readonly double[][] _sums = Rows(shape.Lengths.Length, shape.Types.Count),
        _squares = Rows(shape.Lengths.Length, shape.Types.Count);

    /// <summary>By horizon and path: the events, the mid's change, and the moves up less down less their compensator.</summary>
    private readonly double[][] _events = Rows(shape.Lengths.Length, shape.Paths),
        _changes = Rows(shape.Lengths.Length, shape.Paths),
        _surprises = Rows(shape.Lengths.Length, shape.Paths);

    private readonly (double Up, double Down)[] _moves = new (double, double)[shape.Paths];
    private readonly double[] _running = new double[shape.Types.Count];
    private int _path,
        _steps;
    private bool _hasMoved;

    /// <summary>Whether the path is still to find its first move.</summary>
    public bool SeeksMove => shape.SimulatesMoves && !_hasMoved && _steps < LongestSearch;

    /// <summary>The events of the present path so far.</summary>
    public int Steps => _steps;

    /// <summary>Starts a path. The first forgets the last moment's.</summary>
    public void Start(int path)
    {
        (_path, _steps, _hasMoved, _moves[path]) = (path, 0, false, default);
        for (int horizon = 0; horizon < _parts.Length; horizon++)
        {
            Array.Clear(_parts[horizon]);
            _events[horizon][path] = _changes[horizon][path] = _surprises[horizon][path] = 0;
            if (path == 0)
            {
                Array.Clear(_sums[horizon]);
                Array.Clear(_squares[horizon]);
            }
        }
    }

    /// <summary>The compensator by output between a horizon's end and that of the one before, to be added to.</summary>
    public Span<double> Part(int horizon) => _parts[horizon];

    /// <summary>Adds rates that hold between two times after the moment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accrue(double from, double to, ReadOnlySpan<double> rates)
    {
        for (int horizon = 0; horizon < _parts.Length && from < to; horizon++)
        {
            if (Math.Min(to, shape.Lengths[horizon]) is double end && end > from)
            {
                Spans.AddScaled(_parts[horizon], end - from, rates);
                from = end;
            }
        }
    }

    /// <summary>Adds the chances that the coming step is a move. The first step's are known exactly, and are left out.</summary>
    public void AddChances((double Up, double Down) chances)
    {
        if (_steps > 0 && SeeksMove)
        {
            _moves[_path] = (_moves[_path].Up + chances.Up, _moves[_path].Down + chances.Down);
        }
    }

    /// <summary>Adds an event at a time after the moment, with the mid's change at it.</summary>
    public void AddEvent(double time, double change)
    {
        (_steps, _hasMoved) = (_steps + 1, _hasMoved || change != 0);
        for (int horizon = _parts.Length - 1; horizon >= 0 && time <= shape.Lengths[horizon]; horizon--)
        {
            _events[horizon][_path]++;
            _changes[horizon][_path] += change;
            _surprises[horizon][_path] += Math.Sign(change);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void End()
    {
        Array.Clear(_running);
        double drift = 0;
        for (int horizon = 0; horizon < _parts.Length; horizon++)
        {
            for (int output = 0; output < shape.Outputs.Length; output++)
            {
                _running[shape.Outputs[output].Type] += _parts[horizon][output];
                drift += shape.Signs[output] * _parts[horizon][output];
            }

            _surprises[horizon][_path] -= drift;
            for (int type = 0; type < _types; type++)
            {
                _sums[horizon][type] += _running[type];
                _squares[horizon][type] += _running[type] * _running[type];
            }
        }
    }

    /// <summary>The chance that the next move is up, given the exact chances that the very next event is a move up, and down.</summary>
    public Estimate UpProbability((double Up, double Down) first)
    {
        (double up, double all, int count) = (0, 0, 0);
        foreach ((double Up, double Down) path in _moves.AsSpan(0, shape.SimulatesMoves ? shape.Paths : 0))
        {
            (up, all, count) = (up + path.Up, all + path.Up + path.Down, count + (path.Up + path.Down > 0 ? 1 : 0));
        }

        (double rest, double share) = (Math.Max(0, 1 - first.Up - first.Down), count > 0 ? up / all : first.Up / (first.Up + first.Down));
        double squares = count < 2 ? 0 : _moves.Sum(path => Math.Pow(path.Up - (share * (path.Up + path.Down)), 2));
        return new Estimate(
            first.Up + (rest * share),
            !shape.SimulatesMoves ? 0 : rest * (count < 2 ? 0.5 : Math.Sqrt(squares * count / (count - 1)) / all)
        );
    }

    public HorizonPrediction[] Horizons() =>
        [
            .. shape.Horizons.Select(
                (length, horizon) =>
                    new HorizonPrediction(
                        length,
                        [.. _sums[horizon].Zip(_squares[horizon], (sum, squares) => Estimate.OfMean(sum, squares, shape.Paths))]
                    )
                    {
                        EventQuantiles = Quantiles(_events[horizon]),
                        MidChange = shape.IsMarket ? MeanChange(_changes[horizon], _surprises[horizon]) : null,
                        MidQuantiles = shape.IsMarket ? Quantiles(_changes[horizon]) : null,
                    }
            ),
        ];

    private static double[][] Rows(int rows, int length) => [.. Enumerable.Range(0, rows).Select(_ => new double[length])];

    /// <summary>A new draw falls below the k-th of n with the chance k / (n + 1).</summary>
    private static double[] Quantiles(double[] draws)
    {
        double[] sorted = [.. draws];
        Array.Sort(sorted);
        return
        [
            .. HorizonPrediction.Shares.Select(share =>
                sorted[Math.Clamp((int)Math.Round((share * (sorted.Length + 1)) - 1), 0, sorted.Length - 1)]
            ),
        ];
    }

    /// <summary>The surprises have a mean of zero, so they serve as a control variate.</summary>
    private Estimate MeanChange(double[] changes, double[] surprises)
    {
        // The slope comes from sums about zero, and from the other paths alone, so that it adds no bias.
        (double cross, double spread, double sum, double squares) = (Spans.Dot(changes, surprises), Spans.Dot(surprises, surprises), 0, 0);
        for (int path = 0; path < shape.Paths; path++)
        {
            double slope = (cross - (changes[path] * surprises[path])) / (1 + spread - (surprises[path] * surprises[path])),
                value = changes[path] - (slope * surprises[path]);
            (sum, squares) = (sum + value, squares + (value * value));
        }

        return Estimate.OfMean(sum, squares, shape.Paths);
    }
}
