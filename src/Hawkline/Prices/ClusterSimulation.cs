using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Text;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Prices;

/// <summary>
/// In a linear model an event's descendants do not depend on the rest of the path, so each cluster is simulated alone, and to its end.
/// </summary>
internal sealed class ClusterSimulation
{
    private const int Chunk = 1024,
        UsualPaths = 100_000,
        FewestPaths = 1000;

    /// <summary>Near criticality the default number of paths falls, to keep to about this many events.</summary>
    private const double UsualEvents = 3e7;

    private const double Never = double.PositiveInfinity;

    private readonly HawkesModel _model;
    private readonly OffspringSampler _offspring;
    private readonly SimulatedMarks? _marks;
    private readonly string? _priceWarning;

    /// <summary>(I − G)⁻¹: the mean number of each type in a cluster of each type, its parent included.</summary>
    private readonly Matrix<double> _clusters;

    private readonly double[] _noOffspring;

    /// <param name="model">The model.</param>
    /// <param name="signs">The types that move the price, or null if there is none.</param>
    /// <param name="marks">Events whose marks are drawn.</param>
    /// <exception cref="InputException">The model has no branching representation, or its clusters need not end.</exception>
    public ClusterSimulation(HawkesModel model, PriceSigns? signs, EventSeries? marks)
    {
        RequireBranching(model);
        _priceWarning = signs is null ? null : HalfTickError.OfModel(model, signs);
        _model = new HawkesModel(
            model.Intensities.Select(each => new TypeIntensity(each.Type, new ConstantBaseline(0), each.Kernels, impacts: each.Impacts))
        )
        {
            Data = model.Data,
        };
        int types = model.Types.Count;
        _offspring = new OffspringSampler(_model, [.. Enumerable.Repeat(FactorBound.One(Never), types)], Never);
        _marks = new SimulationPlan(_model, new SimulationOptions { To = 1, Marks = marks }).Marks;
        (Signs, Branching, _noOffspring) = (signs, [.. model.Types.Select(_ => new double[types])], new double[types]);
        for (int source = 0; source < types; source++)
        {
            AddColumn(source);
        }

        SpectralRadius = Perron.Root(Branching);
        _clusters =
            SpectralRadius < 1 - 1e-9
                ? (Matrix<double>.Build.DenseIdentity(types) - Matrix<double>.Build.DenseOfRowArrays(Branching)).Inverse()
                : throw new InputException(
                    $"The model is {(SpectralRadius > 1 + 1e-9 ? "supercritical" : "critical")}: its spectral radius is "
                        + $"{Words.Fixed(SpectralRadius, 3)}, so an event has infinitely many descendants on average, "
                        + "and its impact has no mean. Fit a moving baseline, such as that of price-mtlh, "
                        + $"or use {OptionName.ForecastCommand} for a finite horizon."
                );
    }

    public PriceSigns? Signs { get; }

    /// <summary>G, the mean number of direct offspring [target][source], with the marks' mean impact.</summary>
    public double[][] Branching { get; }

    public double SpectralRadius { get; }

    public int DefaultPaths => (int)Math.Clamp(UsualEvents / _clusters.ColumnSums().Sum(), FewestPaths, UsualPaths);

    public IEnumerable<string> Warnings
    {
        get
        {
            if (_priceWarning is not null)
            {
                yield return _priceWarning;
            }

            double heaviest = _model
                .Intensities.SelectMany(intensity => intensity.Kernels)
                .Min(term => term is { IsActive: true, Shape: PowerLawKernel law } ? law.Exponent : (double?)null)
                ?? double.PositiveInfinity;
            if (heaviest <= 2)
            {
                yield return $"A power law has the exponent {Words.Short(heaviest)}, so the relaxation time has no finite "
                    + $"{(heaviest <= 1 ? "mean" : "variance")}. Read its quantiles, and not its mean and that mean's error.";
            }

            if (_marks?.Warning is { } warning)
            {
                yield return warning;
            }
        }
    }

    /// <summary>Simulates this many clusters for a parent of each type.</summary>
    public TypeImpact[] Simulate(int paths, long seed, Execution execution, IProgress<WorkProgress>? progress = null)
    {
        (long all, long done) = ((long)paths * _model.Types.Count, 0);
        void Report(int clusters) => progress?.Report(new WorkProgress("simulating", (double)Interlocked.Add(ref done, clusters) / all));
        return [.. _model.Types.Select((_, type) => Simulate(type, paths, seed, execution, Report))];
    }

    private static void RequireBranching(HawkesModel model)
    {
        if (model.Structure.Obstacle(Capability.PriceImpact) is { } cause)
        {
            throw new InputException(
                $"The model has no branching representation: {cause}. An event cannot then be taken out with "
                    + $"its descendants alone. Fit a linear model, such as price-exp or price-mtlh, or use {OptionName.ForecastCommand}, "
                    + "which takes any model."
            );
        }
    }

    private TypeImpact Simulate(int type, int paths, long seed, Execution execution, Action<int> report)
    {
        int chunks = (paths + Chunk - 1) / Chunk;
        var clusters = new (double Moves, double Last, double Size)[paths];
        ImpactCurve[] curves = [.. Enumerable.Range(0, execution.Threads).Select(_ => new ImpactCurve())];
        execution.For(chunks, (chunk, worker) =>
        {
            (RandomStream random, ChildQueue queue) = (new(seed, (type * chunks) + chunk), new());
            (double[] impacts, int first) = (new double[_marks is null ? 0 : _model.Types.Count], chunk * Chunk);
            foreach (ref (double, double, double) cluster in clusters.AsSpan(first, Math.Min(Chunk, paths - first)))
            {
                cluster = Grow(type, random, queue, impacts, curves[worker], execution.Cancellation);
            }

            report(Math.Min(Chunk, paths - first));
        });
        Array.ForEach(curves[1..], curves[0].Add);
        return new TypeImpact(
            _model.Types[type],
            new Draws(clusters.Select(cluster => PriceSigns.HalfTick * cluster.Moves)),
            new Draws(clusters.Select(cluster => cluster.Last)),
            new Draws(clusters.Select(cluster => cluster.Size))
        )
        {
            Curve = curves[0].Points(Sign(type), paths),
            ExactResidualImpact = _clusters.Column(type).Select((count, target) => PriceSigns.HalfTick * Sign(target) * count).Sum(),
            ExactNoDescendants = _noOffspring[type],
        };
    }

    private int Sign(int type) => Signs?[type] ?? 0;

    private void AddColumn(int source)
    {
        double[] weights =
        [
            .. _model.Intensities.Select(target =>
                target.Kernels.Where(term => term.Source == _model.Types[source]).Sum(term => term.Weight)
            ),
        ];
        (double[] impacts, int marks) = ([.. weights.Select(_ => 1.0)], _marks?.Choices(source) ?? 1);
        for (int mark = 0; mark < marks; mark++)
        {
            _marks?.Take(source, mark, 0, 0, impacts);
            double children = 0;
            for (int target = 0; target < weights.Length; target++)
            {
                Branching[target][source] += impacts[target] * weights[target] / marks;
                children += impacts[target] * weights[target];
            }

            _noOffspring[source] += Math.Exp(-children) / marks;
        }
    }

    private (double Moves, double Last, double Size) Grow(
        int type,
        RandomStream random,
        ChildQueue queue,
        double[] impacts,
        ImpactCurve curve,
        CancellationToken cancellation
    )
    {
        (Parent latest, long moves) = (new Parent(0, 0, 0, type, 0), Sign(type));
        for (long size = 0; ; size++)
        {
            cancellation.ThrowIfCancellationRequested();
            _marks?.Draw(latest.Type, 0, 0, random, impacts);
            _offspring.Draw(latest, impacts, random, queue);
            if (queue.Count == 0)
            {
                return (moves, latest.Time, size);
            }

            latest = latest with { Time = queue.FirstTime, Type = queue.Take().Type };
            curve.Add(latest.Time, moves, moves + Sign(latest.Type));
            moves += Sign(latest.Type);
        }
    }
}
