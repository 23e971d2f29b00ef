namespace Hawkline.Numerics;

/// <summary>
/// Maximises a smooth function within bounds by damped Newton steps. It never throws for a hard problem:
/// it returns its best point, and says whether that is a maximum.
/// </summary>
/// <param name="size">The number of variables.</param>
/// <param name="evaluate">Fills a point from its <see cref="Evaluation.X"/>.</param>
internal sealed class NewtonAscent(int size, Action<Evaluation> evaluate)
{
    /// <summary>Below this gain, a step that fails is put down to rounding.</summary>
    private const double Noise = 1e-5;

    private readonly BoxStep _step = new(size);
    private Evaluation _current = new(size),
        _trial = new(size);

    /// <summary>The best point so far.</summary>
    public Evaluation Current => _current;

    /// <summary>Where the latest run ended.</summary>
    public Optimum Optimum { get; private set; } = null!;

    /// <summary>Maximises from a point until a full step predicts less gain than the tolerance.</summary>
    /// <param name="start">A point within the bounds.</param>
    /// <param name="tolerance">In units of the function.</param>
    /// <param name="mostPasses">The most evaluations to make.</param>
    /// <param name="stop">Can end the run early.</param>
    public Optimum Maximise(double[] start, double tolerance, int mostPasses, StopRule? stop = null)
    {
        foreach (Evaluation point in Trials(start, tolerance, mostPasses, stop))
        {
            evaluate(point);
        }

        return Optimum;
    }

    /// <summary>The same run, for a caller that evaluates each point before it asks for the next.</summary>
    public IEnumerable<Evaluation> Trials(double[] start, double tolerance, int mostPasses, StopRule? stop = null)
    {
        start.CopyTo(_current.X, 0);
        yield return _current;
        (double damping, int passes, bool converged, bool moved) = (0, 1, false, true);
        while (passes < mostPasses && damping < 1e9 && double.IsFinite(_current.Value))
        {
            double predicted = _step.Find(_current, damping, _trial.X);
            converged = predicted * (1 + damping) < Noise;
            if (predicted * (1 + damping) < tolerance)
            {
                converged = true;
                break;
            }

            if (moved && stop?.Invoke(_current, predicted * (1 + damping)) == true)
            {
                break;
            }

            yield return _trial;
            passes++;
            double gain = _trial.Value - _current.Value;
            moved = gain > 0 && double.IsFinite(gain);
            if (moved)
            {
                (_current, _trial) = (_trial, _current);
            }
            else if (converged)
            {
                break;
            }

            damping =
                !moved ? Math.Max(6 * damping, 0.02)
                : gain < 0.25 * predicted ? Math.Max(2 * damping, 0.002)
                : gain < 0.6 * predicted ? damping
                : damping > 1e-4 ? damping / 8
                : 0;
        }

        Optimum = new([.. _current.X], double.IsNaN(_current.Value) ? double.NegativeInfinity : _current.Value, converged, passes);
    }
}

/// <summary>Where a run of a solver ended, whether that is a local maximum, and how many evaluations it took.</summary>
internal sealed record Optimum(double[] X, double Value, bool Converged, int Passes);

/// <summary>Sees each new point and the gain that the next step predicts, and returns true to end the run.</summary>
internal delegate bool StopRule(Evaluation point, double predicted);
