using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.Nphc;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Tests.Branching;

public sealed class NphcTests
{
    [Theory]
    [InlineData(128, 3)]
    [InlineData(256, 9)]
    [InlineData(512, 17)]
    public void TheLossAndItsDerivativesAgreeWithThePlainFormulaAndDifferences(int bits, int types)
    {
        var random = new RandomStream(types);
        Matrix<double> Noise(double size) =>
            Matrix<double>.Build.Dense(types, types, (i, j) => (i == j ? 1 : 0) + (size * (random.NextDouble() - 0.3)));
        Cumulants seen = Cumulants.Of(Noise(0.3), [.. Enumerable.Range(1, types).Select(rate => 7.0 * rate)]);
        (Matrix<double> point, Matrix<double> direction) = (Noise(0.4), Noise(2));
        var loss = new CumulantLoss(types, (VectorWidth)bits);
        loss.Match(seen);
        SquareMatrix Square(Matrix<double> matrix) => loss.New().Fill((i, j) => matrix[i, j]);
        (double Value, SquareMatrix Gradient) At(double step)
        {
            (double value, SquareMatrix gradient) = (loss.At(Square(point + (step * direction))), loss.New());
            loss.Gradient(gradient);
            return (value, gradient);
        }

        var (up, down, here) = (At(1e-6), At(-1e-6), At(0));
        Cumulants plain = Cumulants.Of(point, seen.Mean);
        static double Part(Matrix<double> a, Matrix<double> b) => Math.Pow((a - b).FrobeniusNorm() / b.FrobeniusNorm(), 2);
        Check.Close(Part(plain.Covariance, seen.Covariance) + Part(plain.Skewness, seen.Skewness), 2 * here.Value, 1e-12);
        Check.Close((up.Value - down.Value) / 2e-6, here.Gradient.Dot(Square(direction)), 1e-7);
        SquareMatrix curved = loss.New();
        loss.Curve(Square(direction), whole: true, curved);
        Assert.InRange(Part(curved.ToMatrix(), (up.Gradient.ToMatrix() - down.Gradient.ToMatrix()) / 2e-6), 0, 1e-14);
    }

    [Theory]
    [InlineData("rect10")]
    [InlineData("exp-2d")]
    [InlineData("exp-1d")]
    public void ExactCumulantsOfTheDesignsGiveTheirMatrices(string name)
    {
        HawkesModel model = Places.Model(name);
        double[] baseline = [.. model.Intensities.Select(each => each.Baseline.ParameterValues[0])];
        BranchingResult result = BranchingEstimator.Match(IntegratedCumulants.Of(model.Types, Flows.Matrix(model), baseline), Check.Token);
        Assert.InRange(Flows.Errors(Flows.Matrix(model), result.Branching).Max(), 0, 1e-6);
        Assert.InRange(Flows.Errors([baseline], [result.Baseline]).Max(), 0, 1e-6);
        Assert.True(result.Converged);
    }

    [Theory]
    [InlineData(2, 30, 0)]
    [InlineData(3, 30, 0)]
    [InlineData(5, 20, 0)]
    [InlineData(6, 10, 0.05)]
    [InlineData(12, 5, 0)]
    [InlineData(30, 1, 0)]
    public void ExactCumulantsOfRandomMatricesGiveThemBack(int types, int cases, double inhibition)
    {
        var random = new RandomStream(types);
        for (int count = 0; count < cases; count++)
        {
            var matrix = Matrix<double>.Build.Dense(types, types, (i, j) =>
                i == j || random.Next(2) == 0 ? random.NextDouble() - inhibition : 0
            );
            matrix *= Math.Min(1, (0.3 + (0.6 * random.NextDouble())) / Offspring.SpectralRadius(matrix));
            string[] names = [.. Enumerable.Range(0, types).Select(type => $"t{type}")];
            var exact = IntegratedCumulants.Of(names, matrix.ToRowArrays(), [.. names.Select(_ => 1 + random.NextDouble())]);
            Assert.InRange(Flows.Errors(matrix.ToRowArrays(), BranchingEstimator.Match(exact, Check.Token).Branching).Max(), 0, 1e-6);
        }
    }

    [Fact]
    public void WhereNoStableMatrixMatchesTheSkewnessTheCovarianceAloneIsMatchedAndThatIsSaid()
    {
        var exact = IntegratedCumulants.Of(
            ["a", "b"],
            [
                [0.3, 0.1],
                [0.1, 0.3],
            ],
            [1, 1]
        );
        Cumulants odd = exact.Values with { Skewness = -20 * exact.Values.Skewness };
        BranchingResult result = BranchingEstimator.Match(new IntegratedCumulants(exact.Types, 1, odd), Check.Token);
        Assert.True(result.CovarianceOnly);
        Assert.InRange(
            Flows
                .Errors(
                    [
                        [0.3, 0.1],
                        [0.1, 0.3],
                    ],
                    result.Branching
                )
                .Max(),
            0,
            1e-9
        );
        Check.Mentions(result.Warnings[0], "weakly identified", "reaches 1", "covariance alone");
    }

    [Fact]
    public void TheDerivedQuantitiesFollowTheClusters()
    {
        // a has 0.5 b's, and each b has 0.4 c's: the rates are 2, 2 and 1.8.
        BranchingResult result = BranchingEstimator.Match(
            IntegratedCumulants.Of(
                ["a", "b", "c"],
                [
                    [0, 0, 0],
                    [0.5, 0, 0],
                    [0, 0.4, 0],
                ],
                [2, 1, 1]
            ),
            Check.Token
        );
        Check.Close(0.2, result.Descendants[2][0], 1e-6);
        Check.Close(0.5, result.ExogenousShare[1], 1e-6);
        Check.Close(0.4 / 1.8, result.AncestorFraction(["c"], ["a"]), 1e-6);
        Check.Close(1.8 / 3.8, result.AncestorFraction(["b", "c"], ["a", "b"]), 1e-6);
        Check.Refuses(() => result.AncestorFraction(["c"], ["x"]), "'x'", "a, b, c");
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1.0)]
    [InlineData(3.0)]
    [InlineData(10.0)]
    [InlineData(40.0)]
    public void OnAWeakDesignTheErrorBarsCoverTheTruthOrAWarningFires(double? halfWidth)
    {
        HawkesModel model = Places.Model("exp-2d");
        foreach (int seed in new[] { 1, 2, 3 })
        {
            BranchingResult result = Flows.Estimate(new() { HalfWidth = halfWidth }, Make.Path(model, 30_000, seed));
            bool covered = Flows
                .Errors(Flows.Matrix(model), result.Branching)
                .Zip(result.StandardErrors!.SelectMany(row => row))
                .All(each => each.First < 2 * each.Second);
            Assert.True(covered || result.Warnings.Any(text => text.Contains("weakly identified", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public void OnASoundDesignTheErrorBarsAreTheRightSizeAndNothingIsSaid()
    {
        BranchingResult[] results =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(seed => Flows.Estimate(new() { HalfWidth = 1 }, Make.Path(Make.Simple(1, 0.5, 20), 5000, seed))),
        ];
        Assert.InRange(
            Math.Sqrt(results.Average(each => Math.Pow((each.Branching[0][0] - 0.5) / each.StandardErrors![0][0], 2))),
            0.75,
            1.3
        );
        Assert.All(results, each => Assert.Empty(each.Warnings));
    }

    [Fact]
    public void InhibitionIsKept()
    {
        // Every other event of a Poisson process has C = Λ / 2 and K = Λ / 4, and a Hawkes process has C = R² Λ and K = (3R − 2) R³ Λ.
        EventSeries regular = EventSeries.Create(Flows.Poisson(40_000, 1, 1).Times.ToArray().Where((_, row) => row % 2 == 0));
        double best = Enumerable
            .Range(500, 500)
            .Select(at => at / 1000.0)
            .MinBy(r => Math.Pow((2 * r * r) - 1, 2) + Math.Pow((4 * ((3 * r) - 2) * r * r * r) - 1, 2));
        Assert.InRange(1 - (1 / best), -0.4, -0.2);
        Check.Close(1 - (1 / best), Flows.Estimate(new() { HalfWidth = 3 }, regular).Branching[0][0], 0.05);
    }

    [Fact]
    public void TheSeedMovesOnlyTheErrors()
    {
        EventSeries series = Make.Path(Places.Model("exp-2d"), 3000);
        (BranchingResult one, BranchingResult other) = (Flows.Estimate(new(), series), Flows.Estimate(new() { Seed = 2 }, series));
        Assert.Equal(one.Branching, other.Branching);
        Assert.NotEqual(one.StandardErrors![0][0], other.StandardErrors![0][0]);
    }
}
