using Hawkline.Estimation.Parameters;
using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>
/// The back end for any spec. The events' Σ ∇λ ∇λᵀ / λ² needs only first derivatives, is the exact information in rates and weights, and
/// serves for most steps. The rest of the Hessian has mean zero under the model, and comes from finite differences of the gradient.
/// Under a link, exponentials with a log-linear factor have a faster pass of their own, with the exact Hessian.
/// </summary>
internal sealed class GeneralLikelihood : LogLikelihood
{
    private readonly double[] _gradient;
    private readonly LinkPass? _linkPass;
    private readonly LinkCorrection? _correction;

    /// <param name="map">The target's coordinates.</param>
    /// <param name="stride">One batch of time in this many is kept.</param>
    /// <param name="execution">Holds the cancellation token.</param>
    public GeneralLikelihood(ParameterMap map, int stride, Execution execution)
        : base(map)
    {
        Observed = new Observation(map.Data, map.Target, stride);
        (Pass, _gradient, Held) = (new GeneralPass(map, Observed, execution), new double[map.Size], new bool[map.Size]);
        HasKinks = map.Factor?.HasKinks == true || map.Coordinates.Any(each => each.Smoothness == Smoothness.Kinked);
        _linkPass = LinkPass.For(map, Observed, Pass, execution);
        _correction = map.LinkPart is not null && _linkPass is null ? new LinkCorrection(map, Observed, execution) : null;
    }

    /// <summary>Whether it has the fast pass of exponentials under a link.</summary>
    public bool HasLinkPass => _linkPass is not null;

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
    public double Value(double[] x) => _linkPass?.At(x).Value ?? Run(x, _gradient);

    /// <summary>The sums of up to four other shapes in a term's place, as <see cref="TermSumCache.Try"/>.</summary>
    public TermSums[] Try(int slot, KernelTerm[] terms, double[] x) =>
        _linkPass?.Steps.Sums(Map.Data.GroupsOf(Map.Target)[slot], Array.ConvertAll(terms, term => ((ExpKernel)term.Shape).Decay))
            ?? Pass.Sums.Try(slot, terms, x);

    public override Func<double[]> GradientProducts(double[] x)
    {
        double[] products = new double[Map.Size * Map.Size];
        if (_linkPass is not null)
        {
            _linkPass.At(x);
            _linkPass.BatchGradients.ForEach(gradient => Spans.AddOuter(products, gradient));
            return () => products;
        }

        double[][] corrections = [.. Observed.Batches.Select(_ => new double[_correction is null ? 0 : Map.Size])];
        _correction?.Add(x, batch => corrections[batch]);
        Pass.MoveTo(x, perturbed: false);
        foreach (((Range events, Range spans), double[] correction) in Observed.Batches.Zip(corrections))
        {
            Pass.Run(events, spans, _gradient);
            Spans.AddScaled(_gradient, 1, correction);
            Spans.AddOuter(products, _gradient);
        }

        return () => products;
    }

    /// <summary>One pass over all the data, as <see cref="GeneralPass.Run"/>, with a link's correction.</summary>
    private double Run(double[] x, double[] gradient, double[]? information = null, bool perturbed = false)
    {
        double value = Pass.MoveTo(x, perturbed) ? Pass.Run(.., .., gradient, information, perturbed) : double.NegativeInfinity,
            correction = double.IsFinite(value) ? _correction?.Add(x, _ => gradient, information) ?? 0 : 0;
        Pass.Compensator -= correction;
        return value + correction;
    }

    private void Evaluate(Evaluation point, Func<int, bool>? moves, Action<Evaluation>? correct)
    {
        double[] x = point.X;
        if (_linkPass?.At(x) is { } exact)
        {
            point.Clear();
            point.Add(exact.Value, exact.Gradient, exact.Information, exact.Scale, [.. Enumerable.Range(0, Map.Size)]);
            correct = null;
        }
        else
        {
            point.Value = Run(x, point.Gradient, point.Information);
        }

        if (!double.IsFinite(point.Value))
        {
            return;
        }

        foreach ((int index, Coordinate coordinate) in Map.Coordinates.Index())
        {
            // Where no event depends on a coordinate, its gradient still takes it to its bound.
            double gradient = point.Gradient[index],
                scale = _linkPass is null
                    ? Math.Max(point.Information[index * (Map.Size + 1)], gradient * gradient / Math.Max(1, Observed.Count))
                    : point.Scale[index];
            point.Scale[index] = HasGradient(index) && moves?.Invoke(index) != false && scale is > 1e-200 and < 1e200 ? scale : 0;
            LimitStep(point, index, coordinate.LongestStep ?? Spread(coordinate.Part, x));
            if (Map.LinkPart is not null && coordinate.IsLinear && (coordinate.Part == 0 || index == Map.ScaleCoordinate))
            {
                // A Newton step on log λ overshoots towards zero, so a rate that explains an event falls by a bounded ratio.
                point.Low[index] = Math.Max(point.Low[index], x[index] * Map.Data.Scales.ObservedTime > 0.1 ? x[index] / 8 : 0);
            }
        }

        correct?.Invoke(point);
        foreach (int slot in CancellingTerms.At(Map, x))
        {
            point.Scale[Map.CoordinateOf(slot, 0)] = 0;
        }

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
            if (step == 0 || double.IsNegativeInfinity(Run(x, _gradient, perturbed: true)))
            {
                continue;
            }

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
