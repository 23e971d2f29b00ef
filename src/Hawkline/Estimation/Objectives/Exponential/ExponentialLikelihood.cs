using Hawkline.Estimation.Parameters;
using Hawkline.Intensity.Exponential;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Exponential;

/// <summary>The back end for exponential kernels and a log-linear factor: one pass of the vector loop gives the exact Hessian.</summary>
internal sealed class ExponentialLikelihood : LogLikelihood
{
    private readonly Lazy<TargetLikelihood> _loop;
    private readonly Execution _execution;

    /// <summary>Without a timeline it covers all the data, which is laid out only if <see cref="Loop"/> is asked for.</summary>
    public ExponentialLikelihood(ParameterMap map, Timeline? timeline, Execution execution)
        : base(map)
    {
        FitData data = map.Data;
        (Groups, Events, Dense, _execution) = (
            data.GroupsOf(map.Target),
            timeline?.Events ?? map.Events,
            new(map, factorFirst: false),
            execution
        );
        Layout = new ParameterLayout(data.Design.Rates, Groups.Length, data.Design.Coefficients);
        _loop = new(() => LoopOver(map, timeline ?? data.TimelineOf(map.Target), execution));
        Point = new LikelihoodPoint(Layout);
    }

    /// <summary>Each term's source group.</summary>
    public int[] Groups { get; }

    /// <summary>Those of the timeline, which may be a sample.</summary>
    public int Events { get; }

    public TargetLikelihood Loop => _loop.Value;

    /// <summary>The order of the vector that the loop reads.</summary>
    public ParameterLayout Layout { get; }

    public DenseLayout Dense { get; }

    /// <summary>The result of the latest pass, in that order.</summary>
    public LikelihoodPoint Point { get; }

    /// <summary>
    /// About how many nanoseconds a pass takes on one core. It depends on sizes alone, so budgets give one result everywhere.
    /// </summary>
    public double PassCost
    {
        get
        {
            double size = Layout.Size,
                sources = Groups.Sum(group => (double)Loop.Timeline.SourceEvents(group)),
                perStep = (8 + (0.8 * Layout.Terms)) * (Loop.Design.IsSteady ? 1 : 3);
            return 6000 + (size * size * size / 4) + (3 * sources) + (perStep * Loop.Timeline.Steps) + (Events * (6 + (size * size / 35)));
        }
    }

    public override void Evaluate(Evaluation point)
    {
        Loop.Evaluate(Dense.Expand(point.X), Derivatives.Second, Point);
        Collect(point);
    }

    /// <summary>Fills a point from <see cref="Point"/>, which a pass has evaluated there.</summary>
    public void Collect(Evaluation point)
    {
        point.Clear();
        point.Add(Point.Value, Point.Gradient, Point.Information, Point.Scale, Dense.Coordinates);
        for (int index = 0; index < Map.Size; index++)
        {
            LimitStep(point, index);
        }

        for (int entry = 0; entry < Layout.Linear; entry++)
        {
            if (Dense.Coordinates[entry] is >= 0 and int index)
            {
                // A Newton step on log λ overshoots towards zero, so only a weight that explains under an event may reach zero at once.
                (double x, double exposure) = (point.X[index], Point.Exposures[entry]);
                double lowest =
                    x * exposure > 0.5 ? x / 5
                    : entry < Layout.Rates && x * exposure > 1e-3 ? x / 20
                    : 0;
                point.Low[index] = Math.Max(point.Low[index], lowest);
                point.Scale[index] = exposure > 0 ? Math.Max(point.Scale[index], 1e-3 * exposure * exposure / Math.Max(1, Events)) : 0;
            }
        }
    }

    public override Func<double[]> GradientProducts(double[] x) =>
        Deferred(Map, Dense, x, (Map.Data.Changes is null ? Events : Loop.Timeline.Steps) / Batches(Events), _execution);

    private static TargetLikelihood LoopOver(ParameterMap map, Timeline timeline, Execution execution) =>
        TargetLikelihood.Create(timeline, map.Data.GroupsOf(map.Target), map.Data.Design, !map.Data.Spec.Structure.FixedShapes, execution);

    /// <summary>Each batch ends at a stopping time, so under the true model the batches' gradients are uncorrelated.</summary>
    private static Func<double[]> Deferred(ParameterMap map, DenseLayout dense, double[] x, int steps, Execution execution) =>
        () =>
        {
            (FitData data, double[] products) = (map.Data, new double[map.Size * map.Size]);
            Timeline batches = TimelineBuilder.Build(
                data.Episodes,
                data.Sources,
                data.GroupsOf(map.Target),
                map.Target,
                data.Changes,
                Math.Max(1, steps)
            );
            LoopOver(map, batches, execution)
                .SegmentGradients(dense.Expand(x), ofEntries =>
                {
                    double[] gradient = new double[map.Size];
                    Spans.Scatter(ofEntries, dense.Coordinates, gradient);
                    Spans.AddOuter(products, gradient);
                });
            return products;
        };
}
