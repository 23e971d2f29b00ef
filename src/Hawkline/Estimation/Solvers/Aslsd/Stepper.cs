using Hawkline.Estimation.Parameters;
using Hawkline.Models.Baselines;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>
/// Moves one target's coordinates, each in a unit of its own, so that one learning rate serves microseconds and days alike. A weight moves
/// with the mean intensity held, by subtracting what it adds from the baseline: otherwise the two are nearly collinear.
/// </summary>
internal sealed class Stepper
{
    /// <summary>Below about this shape, the square of a gamma density has sampled integrals of no finite variance.</summary>
    private const double LeastGammaShape = 0.7;

    private readonly ParameterMap _map;
    private readonly StepRule _rule;

    /// <summary>
    /// For each coordinate: its unit, its lowest value, and what a unit of it adds to the mean intensity if it is a weight.
    /// </summary>
    private readonly double[] _units,
        _lows,
        _means;

    /// <summary>The coordinates that, raised together, raise the baseline at all times.</summary>
    private readonly int[] _levels;
    private readonly double _weightStep;
    private readonly MeanImpact[] _impacts;

    public Stepper(ParameterMap map, double[] rates, StochasticSolver solver)
    {
        (_map, _rule, _weightStep) = (map, new StepRule(solver, map.Size), 1 / Math.Sqrt(Math.Max(1, rates.Length)));
        (_units, _means, _lows) = (new double[map.Size], new double[map.Size], Array.ConvertAll(map.Coordinates, each => each.Low));
        double mean = Math.Max(1, map.Data.Counts[map.Target]) / map.Data.Scales.ObservedTime;
        foreach ((int at, Coordinate each) in map.Coordinates.Index())
        {
            (_units[at], _means[at]) = each switch
            {
                { Smoothness: Smoothness.Linear, Part: 0 } => (mean, map.Forms[0] is CosineBaseline && at == 1 ? 1.0 : 0),
                { Smoothness: Smoothness.Linear } => (Math.Min(1, mean / rates[each.Part - 1]), rates[each.Part - 1]),
                { LongestStep: > 0 and < double.PositiveInfinity and double stride } => (stride / 1.5, 0),
                _ => (1, 0),
            };
            _lows[at] =
                map.Forms[each.Part] is KernelTerm { Shape: GammaKernel } && each.Effects[0].Parameter == 1
                    ? Math.Log(LeastGammaShape)
                    : _lows[at];
        }

        _impacts =
        [
            .. Enumerable.Range(0, map.Forms.Count).Where(part => map.Forms[part] is Impact).Select(part => new MeanImpact(map, part)),
        ];
        _levels =
        [
            .. Enumerable.Range(0, map.Size)
                .Where(at => map.Coordinates[at] is { Smoothness: Smoothness.Linear, Part: 0 } && _means[at] == 0),
        ];
    }

    /// <summary>A coordinate's own scale. That of a lag is the spread of its term.</summary>
    public double Unit(int coordinate, IReadOnlyList<KernelTerm> terms) =>
        _map.Coordinates[coordinate] is { LongestStep: null, Part: int part }
            ? terms[part - 1].Shape.Quantile(0.7) - terms[part - 1].Shape.Quantile(0.1)
            : _units[coordinate];

    /// <summary>Takes one step, and projects it into the bounds. It overwrites the gradient.</summary>
    public void Step(double[] x, double[] gradient, IReadOnlyList<KernelTerm> terms, double rate)
    {
        // For the length of the step, a weight stands for itself times its source's mean impact.
        foreach (MeanImpact impact in _impacts)
        {
            double mean = impact.Hold(x, gradient);
            Array.ForEach(impact.Weights, at => (x[at], gradient[at]) = (x[at] * mean, gradient[at] / mean));
        }

        Move(x, gradient, terms, rate);
        foreach (MeanImpact impact in _impacts)
        {
            double mean = impact.At(x);
            Array.ForEach(impact.Weights, at => x[at] /= mean);
        }
    }

    private void Move(double[] x, double[] gradient, IReadOnlyList<KernelTerm> terms, double rate)
    {
        int[] interior = Array.FindAll(_levels, at => x[at] > _lows[at]);
        (double level, double added, double[] before) = (interior.Sum(at => gradient[at]), 0, [.. x]);
        for (int at = 0; at < x.Length; at++)
        {
            gradient[at] -= _means[at] * level;
        }

        _rule.Apply(gradient, rate);
        for (int at = 0; at < x.Length; at++)
        {
            Coordinate each = _map.Coordinates[at];
            double stride = Unit(at, terms) * (each is { Smoothness: Smoothness.Linear, Part: > 0 } ? _weightStep : 1);
            x[at] += stride * gradient[at];
            x[at] = _means[at] > 0 ? Math.Clamp(x[at], _lows[at], each.High) : x[at];
            added += _means[at] * (x[at] - before[at]);
        }

        Array.ForEach(interior, at => x[at] -= added);
        for (int at = 0; at < x.Length; at++)
        {
            x[at] = Math.Clamp(x[at], _lows[at], _map.Coordinates[at].High);
        }

        for (int part = 1; part <= terms.Count; part++)
        {
            if (!_map.Slots[part - 1].Spec.IsFixedShape && _map.Part(part, x) is null)
            {
                Array.ForEach(_map.EffectsOn(part), each => x[each.Coordinate] = before[each.Coordinate]);
            }
        }
    }
}
