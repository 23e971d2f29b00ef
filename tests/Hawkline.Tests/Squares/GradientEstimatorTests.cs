using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers.Aslsd;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Tests.Squares;

public sealed class GradientEstimatorTests
{
    private const int Repeats = 400;

    /// <summary>The exact gradient is the difference of the exact objective, over the estimator's own step where a jump moves.</summary>
    [Theory]
    [InlineData("kernel=none baseline=cosine")]
    [InlineData("kernel=2*exp")]
    [InlineData("kernel=exp baseline=cosine marks=perceptron(u,v) kernel-state=lot")]
    [InlineData("kernel=gauss baseline=steps(3) marks=categorical(lot)")]
    [InlineData("kernel=powerlaw baseline=linear cross=none")]
    [InlineData("kernel=gamma baseline=state(state) cross=none")]
    [InlineData("kernel=uniform+rayleigh cross=none")]
    [InlineData("kernel=exp(delay=fit)+triangular cross=none")]
    [InlineData("kernel=truncated-powerlaw cross=none")]
    public void TheGradientIsUnbiasedAgainstTheExactOne(string spec)
    {
        ParameterMap map = Points.Maps(spec, Points.Episodes(300))[0];
        TypeIntensity intensity = Points.Any(map);
        (int[] moved, int size) = (Points.Map(map, intensity), ParameterMap.Offsets(intensity)[^1]);
        bool[] wanted = [.. Enumerable.Range(0, size).Select(moved.Contains)];
        var estimator = new GradientEstimator(
            map.Data,
            EventIndex.Of(map.Data),
            0,
            intensity,
            wanted,
            1000,
            new RandomStream(1)
        );
        double[][] estimates = [.. Enumerable.Range(0, Repeats).Select(_ => new double[size + 1])];
        Array.ForEach(estimates, each => each[size] = estimator.Estimate(intensity, each.AsSpan(0, size)));

        (double squares, double errors) = (0, 0);
        foreach (int at in moved.Append(size))
        {
            double exact = at == size ? Points.Value(map, intensity) : Derivative(map, intensity, at),
                mean = estimates.Average(each => each[at]),
                error = Math.Sqrt(estimates.Average(each => Math.Pow(each[at] - mean, 2)) / Repeats);
            Assert.True(Math.Abs(mean - exact) <= (4 * error) + (1e-4 * Math.Abs(exact)), $"Parameter {at}: {mean} ± {error} for {exact}");
            (squares, errors) = (squares + (exact * exact), errors + (error * error));
        }

        // The test would mean nothing if the noise hid the gradient.
        Assert.InRange(Math.Sqrt(errors / squares), 0, 0.03);
    }

    private static double Derivative(ParameterMap map, TypeIntensity intensity, int parameter)
    {
        int[] places = ParameterMap.Offsets(intensity);
        int part = Array.FindLastIndex(places, place => place <= parameter),
            index = parameter - places[part] - 1;
        (double down, double up) = (-1e-4, 1e-4);
        if (
            intensity.Parts[part] is KernelTerm term
            && index >= 0
            && term.Shape.Family.Parameters.ElementAtOrDefault(index)?.MovesJump != false
        )
        {
            // The estimator moves a copy of weight zero, which sees the other terms and the term itself as they are.
            (down, up) = (KernelComponents.Moved(term, index, -1).Value, KernelComponents.Moved(term, index, 1).Value);
            double WeightDerivative(double value)
            {
                double With(double weight) =>
                    Points.Value(
                        map,
                        new TypeIntensity(
                            intensity.Type,
                            intensity.Baseline,
                            [
                                .. intensity.Kernels,
                                (KernelTerm)
                                    term.Rebuilt([
                                        weight,
                                        .. term.ParameterValues.Skip(1).Select((each, at) => at == index ? value : each),
                                    ]),
                            ]
                        )
                    );
                return (4 * With(1)) - (3 * With(0)) - With(2);
            }

            return term.Weight * (WeightDerivative(up) - WeightDerivative(down)) / 2 / (up - down);
        }

        return (Points.Value(map, Points.Moved(intensity, parameter, up)) - Points.Value(map, Points.Moved(intensity, parameter, down)))
            / (up - down);
    }
}
