namespace Hawkline.Numerics;

/// <summary>
/// Maximises a smooth function within bounds by damped Newton steps. It never throws for a hard problem:
/// it returns its best point, and says whether that is a maximum.
/// </summary>
/// <param name="size">The number of variables.</param>
/// <param name="evaluate">Fills a point from its <see cref="SmoothPoint.X"/>.</param>
internal sealed class NewtonAscent(int size, Action<SmoothPoint> evaluate)
{
    /// <summary>Below this gain, a step that fails is put down to rounding.</summary>
    private const double Noise = 1e-5;

    private readonly BoxStep _step = new(size);
    private SmoothPoint _current = new(size),
        _trial = new(size);

    /// <summary>The best point so far.</summary>
    public SmoothPoint Current => _current;

    /// <summary>Where the latest climb ended.</summary>
    public Summit Summit { get; private set; } = null!;

    /// <summary>Climbs from a point until a full step promises less than the tolerance.</summary>
    /// <param name="start">A point within the bounds.</param>
    /// <param name="tolerance">In units of the function.</param>
    /// <param name="mostPasses">The most evaluations to make.</param>
    /// <param name="giveUp">Sees each new point and the gain that the next step promises, and can end the climb.</param>
    public Summit Climb(double[] start, double tolerance, int mostPasses, Func<SmoothPoint, double, bool>? giveUp = null)
    {
        foreach (SmoothPoint point in Trials(start, tolerance, mostPasses, giveUp))
        {
            evaluate(point);
        }

        return Summit;
    }

    /// <summary>The same climb, for a caller that evaluates each point before it asks for the next.</summary>
    public IEnumerable<SmoothPoint> Trials(double[] start, double tolerance, int mostPasses, Func<SmoothPoint, double, bool>? giveUp = null)
    {
        start.CopyTo(_current.X, 0);
        yield return _current;
        (double damping, int passes, bool converged, bool moved) = (0, 1, false, true);
        while (passes < mostPasses && damping < 1e9 && double.IsFinite(_current.Value))
        {
            double promised = _step.Find(_current, damping, _trial.X);
            converged = promised * (1 + damping) < Noise;
            if (promised * (1 + damping) < tolerance)
            {
                converged = true;
                break;
            }

            if (moved && giveUp?.Invoke(_current, promised * (1 + damping)) == true)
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
                : gain < 0.25 * promised ? Math.Max(2 * damping, 0.002)
                : gain < 0.6 * promised ? damping
                : damping > 1e-4 ? damping / 8
                : 0;
        }

        Summit = new([.. _current.X], double.IsNaN(_current.Value) ? double.NegativeInfinity : _current.Value, converged, passes);
    }
}
