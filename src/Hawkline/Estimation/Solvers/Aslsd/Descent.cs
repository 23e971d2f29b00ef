using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Starts;
using Hawkline.Models;
using Hawkline.Models.Impacts;
using Hawkline.Models.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>
/// One target's stochastic gradient descent. The estimate is the mean of the last half of the iterates, which is far less noisy than the
/// last one. That half is cut into batches, and the descent stops when their means show neither variance nor trend.
/// </summary>
internal sealed class Descent
{
    /// <summary>The learning rate halves this often, down to this share of the first: (4.71) in Labyad's thesis.</summary>
    private const int Halving = 200;
    private const double LeastRate = 1.0 / 32,
        Acceptable = 0.015,
        AcceptableWithMarks = 0.05;

    private const int Batches = 8,
        FewestSteps = 600,
        CheckEvery = 100;

    private readonly ParameterMap _map;
    private readonly StochasticOptions _options;
    private readonly GradientEstimator _estimator;
    private readonly Stepper _stepper;
    private readonly double[] _rates;
    private readonly MarkedError? _marks;

    /// <summary>The default tolerance: about the statistical error of the data, which more steps cannot reduce.</summary>
    private readonly double _defaultTolerance;
    private readonly List<double[]> _points = [];
    private readonly List<double> _objectives = [];

    /// <summary>The Monte Carlo error by batch means, and the error of the weights × impacts at the last exact pass.</summary>
    private double _ofBatches = double.PositiveInfinity,
        _ofMarks;

    /// <param name="map">The target's coordinates.</param>
    /// <param name="index">The events.</param>
    /// <param name="options">The caller's choices.</param>
    /// <param name="exact">Makes the target's exact sums, by which a fit with marks is checked.</param>
    public Descent(ParameterMap map, EventIndex index, StochasticOptions options, SquaresPass? exact = null)
    {
        (_map, _options, FitData data) = (map, options, map.Data);
        int[] groups = data.GroupsOf(map.Target);
        TypeIntensity form = map.Build(map.Start());
        int[] places = ParameterMap.Offsets(form);
        bool[] moves = new bool[places[^1]];
        foreach (Effect effect in map.Coordinates.SelectMany(coordinate => coordinate.Effects))
        {
            moves[places[effect.Part] + effect.Parameter] = true;
        }

        double sources = Math.Max(1, groups.Distinct().Count()),
            classes = Math.Max(1, groups.Distinct().SelectMany(index.PartsOf).Count() / sources);
        Samples = options.Samples ?? (int)(600 * Math.Sqrt(sources) * classes);
        _defaultTolerance = Math.Clamp(2 / Math.Sqrt(Math.Max(1, data.Counts[map.Target])), 0.003, 0.03);
        _estimator = new GradientEstimator(data, index, map.Target, form, moves, Samples, new RandomStream(options.Seed, map.Target));
        _rates = _estimator.Rates;
        _stepper = new Stepper(map, _rates, options.Solver);
        _marks = form.Impacts.Count > 0 && exact is not null ? new MarkedError(map, _rates, exact) : null;
    }

    public int Samples { get; }

    /// <summary>
    /// Whether it converged. The default tolerance may be missed by a little. A tolerance of zero only asks for every step.
    /// </summary>
    public bool Settled => _ofBatches < Allowed(Math.Max(_defaultTolerance, Acceptable)) && _ofMarks < Allowed(AcceptableWithMarks);

    public int Steps => _points.Count;

    /// <summary>The largest error that sampling leaves in a coordinate, in its own unit, or in the weights × impacts.</summary>
    public double Error => Math.Max(_ofBatches, _ofMarks);

    /// <summary>The exact objective at the estimate, if a check of its marks has found that.</summary>
    public double? Objective => _marks?.Objective;

    /// <summary>Returns the estimate.</summary>
    public double[] Run(HawkesModel? saved, ScaleScan? scan, Action<double> report, CancellationToken cancellation)
    {
        double[] x = saved is null ? FeasibleStart.Of(_map, _rates, scan) : SavedStart.Of(_map, saved),
            estimate;
        do
        {
            // Doubling the steps gives a mean over iterates that the previous mean did not use.
            estimate = Descend(x, 2 * Steps, report, cancellation);
            _ofMarks = _marks?.At(estimate, cancellation) ?? 0;
        } while (Steps < _options.Steps && _ofMarks >= Allowed(AcceptableWithMarks / 2));
        return estimate;
    }

    private double Allowed(double byDefault) => _options.Tolerance is > 0 and double given ? given : byDefault;

    /// <summary>Moves the point until there are this many steps and the batches agree, and returns the mean of the last half.</summary>
    private double[] Descend(double[] x, int fewestSteps, Action<double> report, CancellationToken cancellation)
    {
        int[] places = ParameterMap.Offsets(_map.Build(x));
        (double[] gradient, double[] ofParts) = (new double[_map.Size], new double[places[^1]]);
        while (Steps < _options.Steps && (Steps < fewestSteps || !(_ofBatches < (_options.Tolerance ?? _defaultTolerance))))
        {
            cancellation.ThrowIfCancellationRequested();
            TypeIntensity intensity = _map.Build(x);
            _points.Add([.. x]);
            _objectives.Add(_estimator.Estimate(intensity, ofParts));
            Array.Clear(gradient);
            for (int part = 0; part < places.Length - 1; part++)
            {
                _map.AddGradient(part, x, ofParts.AsSpan(places[part]), gradient);
            }

            _stepper.Step(
                x,
                gradient,
                intensity.Kernels,
                _options.LearningRate * Math.Max(LeastRate, Math.ScaleB(1, -(Steps - 1) / Halving))
            );
            if (Steps % CheckEvery == 0 || Steps == _options.Steps)
            {
                _ofBatches = Steps >= Math.Clamp(_options.Steps, Halving, FewestSteps) ? Uncertainty(intensity) : _ofBatches;
                report((double)Steps / _options.Steps);
            }
        }

        double[] mean =
        [
            .. x.Select((_, at) => Math.Clamp(Mean(at, Steps / 2, Steps), _map.Coordinates[at].Low, _map.Coordinates[at].High)),
        ];
        return _map.Slots.Select((_, slot) => _map.Part(1 + slot, mean)).Contains(null) ? x : mean;
    }

    public TypePath Path()
    {
        (int Part, int Parameter)[] moved =
        [
            .. _map
                .Coordinates.Where(each => each.Low < each.High)
                .SelectMany(each => each.Effects)
                .Select(effect => (effect.Part, effect.Parameter))
                .Distinct()
                .Order(),
        ];
        return new TypePath(
            _map.Data.Types[_map.Target],
            [.. _objectives],
            Array.ConvertAll(moved, each => new ParameterPath(_map.Forms[each.Part], each.Parameter, step =>
                _map.Values(each.Part, _points[step])[each.Parameter]
            ))
        );
    }

    private double Mean(int coordinate, int first, int end)
    {
        double sum = 0;
        for (int step = first; step < end; step++)
        {
            sum += _points[step][coordinate];
        }

        return sum / (end - first);
    }

    private double Uncertainty(TypeIntensity intensity)
    {
        (int length, double largest) = (Steps / 2 / Batches, 0);
        for (int at = 0; at < _map.Size; at++)
        {
            double[] means =
            [
                .. Enumerable.Range(1, Batches).Select(batch => Mean(at, Steps - (batch * length), Steps - ((batch - 1) * length))),
            ];
            double mean = means.Average(),
                scatter = Math.Sqrt(means.Sum(each => (each - mean) * (each - mean)) / (Batches * (Batches - 1))),
                drift = Math.Abs(means[..(Batches / 2)].Average() - mean);
            largest = Math.Max(
                largest,
                Math.Max(scatter, drift) / _stepper.Unit(at, intensity.Kernels) * Importance(_map.Coordinates[at], intensity)
            );
        }

        return largest;
    }

    /// <summary>The error of a shape, an impact or a cosine is weighted by the share of the target's events that it affects.</summary>
    private double Importance(Coordinate coordinate, TypeIntensity intensity)
    {
        double OffspringRate(int slot) => intensity.Kernels[slot].Weight * _rates[slot];
        double offspringRate = _map.Forms[coordinate.Part] switch
        {
            _ when coordinate.Smoothness == Smoothness.Linear => double.PositiveInfinity,
            Models.Baselines.CosineBaseline => intensity.Baseline.ParameterValues[1],
            Impact impact => 0.25
                * Enumerable.Range(0, _rates.Length).Where(slot => intensity.Kernels[slot].Source == impact.Source).Sum(OffspringRate),
            _ => coordinate.Effects.Sum(effect => OffspringRate(effect.Part - 1)),
        };
        return Math.Min(1, offspringRate * _map.Data.Scales.ObservedTime / Math.Max(1, _map.Data.Counts[_map.Target]));
    }
}
