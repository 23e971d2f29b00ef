using Hawkline.Estimation.Parameters;
using Hawkline.Models.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives;

/// <summary>A function of one target's coordinates, to be maximised. A back end derives from it, and only evaluates.</summary>
internal abstract class Objective(ParameterMap map)
{
    public ParameterMap Map => map;

    /// <summary>Fills a point from its <see cref="Evaluation.X"/>.</summary>
    public abstract void Evaluate(Evaluation point);

    /// <summary>Whether each evaluation maximises over a coordinate by itself, so that solvers leave it alone.</summary>
    public virtual bool IsProfiledOut(int coordinate) => false;

    /// <summary>Sets the box for a coordinate's next step: its bounds, and its longest step or else this one.</summary>
    protected void LimitStep(Evaluation point, int index, double otherwise = double.PositiveInfinity)
    {
        Coordinate coordinate = map.Coordinates[index];
        double longest = coordinate.LongestStep ?? otherwise;
        (point.Low[index], point.High[index]) = (
            Math.Max(coordinate.Low, point.X[index] - longest),
            Math.Min(coordinate.High, point.X[index] + longest)
        );
    }
}

/// <summary>One target's log-likelihood. <see cref="Objective.Evaluate"/> gives the observed information.</summary>
internal abstract class LogLikelihood(ParameterMap map) : Objective(map)
{
    /// <summary>How many batches of time a sandwich takes. Both their number and their length grow with the data.</summary>
    public static int Batches(int events) => Math.Max(60, (int)Math.Sqrt(events));

    /// <summary>Whether Newton's method moves a coordinate. Standard errors take the others as known.</summary>
    public virtual bool HasGradient(int coordinate) => true;

    /// <summary>
    /// Σ g gᵀ over the gradients g of the <see cref="Batches"/>. A back end may put off the pass until the function is called, but
    /// must then keep none of its own arrays alive.
    /// </summary>
    public abstract Func<double[]> GradientProducts(double[] x);

    /// <summary>
    /// Where no coordinate fixes the factor's scale, subtracts events × (mean factor − 1)² / 2. That penalty is zero at the maximum.
    /// </summary>
    protected void HoldMeanFactor(Evaluation point, double events)
    {
        foreach ((int offset, double[] means) in Map.Factor?.HeldMeans ?? [])
        {
            int first = Map.FactorStart + offset;
            double excess = Spans.Dot(means, point.X.AsSpan(first, means.Length)) - 1;
            point.Value -= events * excess * excess / 2;
            Spans.AddScaled(point.Gradient.AsSpan(first, means.Length), -events * excess, means);
            for (int row = 0; row < means.Length; row++)
            {
                Spans.AddScaled(point.Information.AsSpan(((first + row) * Map.Size) + first, means.Length), events * means[row], means);
                point.Scale[first + row] += point.Scale[first + row] > 0 ? events * means[row] * means[row] : 0;
            }
        }
    }
}
