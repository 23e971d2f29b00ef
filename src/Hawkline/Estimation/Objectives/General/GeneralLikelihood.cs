using Hawkline.Estimation.Parameters;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>
/// The back end for any spec. The events' Σ ∇λ ∇λᵀ / λ² needs only first derivatives, is the exact information in rates and weights, and
/// serves for most steps. The rest of the Hessian has mean zero under the model, and comes from finite differences of the gradient.
/// </summary>
internal sealed class GeneralLikelihood : LogLikelihood
{
    private readonly double[] _gradient;

    /// <param name="map">The target's coordinates.</param>
    /// <param name="stride">One batch of time in this many is kept.</param>
    /// <param name="execution">Holds the cancellation token.</param>
    public GeneralLikelihood(ParameterMap map, int stride, Execution execution)
        : base(map)
    {
        Observed = new Observation(map.Data, map.Target, stride);
        (Pass, _gradient, Held) = (new GeneralPass(map, Observed, execution), new double[map.Size], new bool[map.Size]);
        HasKinks = map.Factor?.HasKinks == true || map.Coordinates.Any(each => each.Smoothness == Smoothness.Kinked);
    }

    public Observation Observed { get; }

    public GeneralPass Pass { get; }

    /// <summary>The coordinates that no solver or search may move.</summary>
    public bool[] Held { get; }

    /// <summary>Whether the gradient has jumps.</summary>
    public bool HasKinks { get; }

    public override void Evaluate(Evaluation point) => Evaluate(point, moves: null, CompleteHessian);

    /// <summary>Evaluates the points of one run of Newton's method, with a curvature that is corrected from step to step.</summary>
    /// <param name="moves">If given, only the coordinates that pass move.</param>
    public Action<Evaluation> QuasiNewton(Func<int, bool>? moves = null)
    {
        bool curved = Map.Coordinates.Where((each, index) => each.Smoothness == Smoothness.Smooth && moves?.Invoke(index) != false).Any();
        Action<Evaluation>? correct = curved && !HasKinks ? new BfgsUpdate().Correct : null;
        return point => Evaluate(point, moves, correct);
    }

    public override bool HasGradient(int coordinate) => Map.Coordinates[coordinate].Smoothness != Smoothness.Jump && !Held[coordinate];

    /// <summary>The log-likelihood at a point. Afterwards <see cref="Pass"/> holds the intensities at that point.</summary>
    public double Value(double[] x) => Pass.MoveTo(x, perturbed: false) ? Pass.Run(.., .., _gradient) : double.NegativeInfinity;

    public override Func<double[]> GradientProducts(double[] x)
    {
        double[] products = new double[Map.Size * Map.Size];
        Pass.MoveTo(x, perturbed: false);
        foreach ((Range events, Range spans) in Observed.Batches)
        {
            Pass.Run(events, spans, _gradient);
            Spans.AddOuter(products, _gradient);
        }

        return () => products;
    }

    private void Evaluate(Evaluation point, Func<int, bool>? moves, Action<Evaluation>? correct)
    {
        double[] x = point.X;
        point.Value = Pass.MoveTo(x, perturbed: false) ? Pass.Run(.., .., point.Gradient, point.Information) : double.NegativeInfinity;
        if (!double.IsFinite(point.Value))
        {
            return;
        }

        foreach ((int index, Coordinate coordinate) in Map.Coordinates.Index())
        {
            // Where no event depends on a coordinate, its gradient still takes it to its bound.
            double gradient = point.Gradient[index],
                scale = Math.Max(point.Information[index * (Map.Size + 1)], gradient * gradient / Math.Max(1, Observed.Count));
            point.Scale[index] = HasGradient(index) && moves?.Invoke(index) != false && scale is > 1e-200 and < 1e200 ? scale : 0;
            LimitStep(point, index, coordinate.LongestStep ?? Spread(coordinate.Part, x));
        }

        correct?.Invoke(point);
        HoldMeanFactor(point, Math.Max(1, Observed.Count));
    }

    /// <summary>
    /// Subtracts Σ ∇²λ / λ − ∫ ∇²λ from the information, by one finite difference of the gradient for each smooth coordinate.
    /// </summary>
    private void CompleteHessian(Evaluation point)
    {
        bool IsDifferenced(int index) =>
            Map.Coordinates[index] is { Smoothness: Smoothness.Smooth, IsFree: true } && point.Scale[index] > 0;
        foreach (int column in Enumerable.Range(0, Map.Size).Where(IsDifferenced))
        {
            double[] x = [.. point.X];
            double step = 1e-5 * Math.Min(Math.Sqrt(Observed.Count / point.Scale[column]), point.High[column] - point.Low[column]);
            x[column] += step = x[column] + step > point.High[column] ? -step : step;
            if (step == 0 || !Pass.MoveTo(x, perturbed: true))
            {
                continue;
            }

            Pass.Run(.., .., _gradient, perturbed: true);
            for (int row = 0; row < Map.Size; row++)
            {
                // An entry between two differenced coordinates is estimated twice, so each estimate counts half.
                double share =
                        IsDifferenced(row) ? 0.5
                        : Map.Coordinates[row].IsLinear ? 1
                        : 0,
                    change = (_gradient[row] - point.Gradient[row]) / step * share;
                point.Information[(row * Map.Size) + column] -= change;
                point.Information[(column * Map.Size) + row] -= change;
            }
        }
    }

    private double Spread(int part, double[] x) =>
        Map.Part(part, x) is KernelTerm { Shape: var shape } ? shape.Quantile(0.9) - shape.Quantile(0.1) : 0;
}
