using Hawkline.Estimation.Uncertainty;
using Hawkline.Numerics;
using Hawkline.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Tests.Estimation;

public sealed class CovarianceTests
{
    [Fact]
    public void ErrorsAreThoseOfTheInverseAndOfTheSandwichInAnyUnits()
    {
        var random = new RandomStream(3);
        Matrix<double> Square()
        {
            Matrix<double> rows = Matrix<double>.Build.Dense(30, 9, (_, column) => (random.NextDouble() - 0.3) * Math.Pow(10, column - 4));
            return rows.TransposeThisAndMultiply(rows);
        }

        (Matrix<double> information, Matrix<double> pairs) = (Square(), Square());
        bool[] free = [.. Enumerable.Range(0, 9).Select(at => at < 8)];
        Matrix<double> inverse = information.SubMatrix(0, 8, 0, 8).Inverse(),
            robust = inverse * pairs.SubMatrix(0, 8, 0, 8) * inverse;
        Covariance observed = new(information.ToRowMajorArray(), free, gradientProducts: null, Check.Token),
            sandwich = new(information.ToRowMajorArray(), free, pairs.ToRowMajorArray(), Check.Token);
        Assert.All(Enumerable.Range(0, 8), at =>
        {
            Assert.Equal(1, observed.StandardError(Unit(at)) / Math.Sqrt(inverse[at, at]), 1e-6);
            Assert.Equal(1, sandwich.StandardError(Unit(at)) / Math.Sqrt(robust[at, at]), 1e-6);
        });
        Assert.False(observed.IsFree(8));
        Assert.Equal(1, Spans.Dot(sandwich.Factorise(Unit(0)).Value.Left, sandwich.Factorise(Unit(5)).Value.Right) / robust[0, 5], 1e-6);
    }

    [Fact]
    public void OfTwoParametersThatOnlyAddUpTheSumAloneIsIdentified()
    {
        var covariance = new Covariance([4, 4, 0, 4, 4, 0, 0, 0, 0.04], [true, true, true], gradientProducts: null, Check.Token);
        Assert.Equal([double.NaN, double.NaN], [covariance.StandardError(Unit(0)), covariance.StandardError(Unit(1))]);
        Assert.Equal(0.5, covariance.StandardError([1, 1, 0]), 1e-12);
        Assert.Equal(5, covariance.StandardError(Unit(2)), 1e-12);
    }

    private static double[] Unit(int at) => [.. Enumerable.Range(0, 9).Select(index => index == at ? 1.0 : 0)];
}
