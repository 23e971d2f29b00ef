using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Estimation.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Streamed;

/// <summary>The back end for a linear factor of many covariates, whose rows are kept as runs of one value and may be on disk.</summary>
internal sealed class StreamedLikelihood : LogLikelihood
{
    /// <summary>
    /// Penalises an event at which the factor is at its floor: the likelihood is flat there, so no later step would undo it.
    /// </summary>
    private const double FloorPenalty = 1e4;

    private readonly FactorDesign _design;
    private readonly FactorLikelihood _pass;
    private readonly Evaluation _point;

    public StreamedLikelihood(ParameterMap map, FactorDesign design, Target target, Execution execution)
        : base(map)
    {
        (_design, _pass, Dense) = (design, new FactorLikelihood(design, target, execution), new DenseLayout(map, factorFirst: true));
        _point = new Evaluation(_pass.Size);
    }

    public DenseLayout Dense { get; }

    /// <inheritdoc cref="FlooredFactor.Rounding"/>
    public double Rounding
    {
        get => _pass.Factor.Rounding;
        set => _pass.Factor.Rounding = value;
    }

    /// <summary>Whether the factor was at its floor at some event in the last pass.</summary>
    public bool IsFloored => _pass.Floored > 0;

    /// <summary>About how many operations a pass and a Newton step take.</summary>
    public double PassCost
    {
        get
        {
            (double series, double size) = (1 + (2 * Map.Slots.Length), _pass.Size);
            double steps = _design.Store.Shapes.Sum(shape => series * ((8.0 * shape.Steps) + shape.Runs));
            return steps + (Map.Events * (_design.OuterCost + (series * series) + 50)) + (size * size * size / 2);
        }
    }

    public FactorPoint PointOf(double[] x) => FactorPoint.Of(Dense.Expand(x), _design.Size);

    public double Value(double[] x, bool penalised) => _pass.Value(PointOf(x)) - (penalised ? FloorPenalty * _pass.Floored : 0);

    public override void Evaluate(Evaluation point)
    {
        Dense.Expand(point.X).CopyTo(_point.X, 0);
        _pass.Evaluate(_point);
        point.Clear();
        point.Add(_point.Value - (FloorPenalty * _pass.Floored), _point.Gradient, _point.Information, _point.Scale, Dense.Coordinates);
        HoldMeanFactor(point, Map.Events);
        for (int index = 0; index < Map.Size; index++)
        {
            LimitStep(point, index);
        }

        // A Newton step on log λ overshoots towards zero.
        point.Low[0] = Math.Max(point.Low[0], point.X[0] / 20);
    }

    public override Func<double[]> GradientProducts(double[] x)
    {
        double[] products = new double[Map.Size * Map.Size];
        Spans.ScatterMatrix(_pass.GradientProducts(PointOf(x), Batches(Map.Events)), Dense.Coordinates, products, Map.Size);
        return () => products;
    }
}
