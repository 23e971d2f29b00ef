using Hawkline.Numerics;

namespace Hawkline.Tests.Numerics;

public sealed class QuadraticProgrammeTests
{
    [Theory]
    [InlineData(1, 3, false)]
    [InlineData(12, 40, false)]
    [InlineData(12, 40, true)]
    [InlineData(30, 9, false)]
    [InlineData(30, 9, true)]
    [InlineData(150, 120, true)]
    public void MeetsTheConditionsForAMinimumAtAnyRankAndInAnyUnits(int size, int rank, bool boxed)
    {
        for (int seed = 0; seed < 600 / (size + 20); seed++)
        {
            var random = new RandomStream(seed);
            double[] units = Draw(size, () => Math.Pow(10, (12 * random.NextDouble()) - 6)),
                response = Draw(rank, () => (3 * random.NextDouble()) - 1);
            double[][] columns = [.. units.Select(unit => Draw(rank, () => unit * (random.NextDouble() - 0.3)))];
            double[] matrix = [.. columns.SelectMany(left => columns.Select(right => Spans.Dot(left, right)))],
                linear = [.. columns.Select(column => Spans.Dot(column, response))],
                low =

                [
                    .. units.Select(
                        (unit, i) =>
                            !boxed ? 0
                            : i % 5 == 0 ? double.NegativeInfinity
                            : -0.1 / unit
                    ),
                ],
                high = [.. units.Select(unit => boxed ? 0.2 / unit : double.PositiveInfinity)];

            QuadraticSolution cold = QuadraticProgramme.Minimise(matrix, linear, low, high, null, TestContext.Current.CancellationToken);
            double[] start = [.. units.Select(unit => random.NextDouble() / unit)];
            QuadraticSolution warm = QuadraticProgramme.Minimise(matrix, linear, low, high, start, TestContext.Current.CancellationToken);

            Assert.True(cold.Converged && warm.Converged);
            Assert.Equal(cold.Value, warm.Value, 1e-7);
            for (int i = 0; i < size; i++)
            {
                double derivative = (Spans.Dot(matrix.AsSpan(i * size, size), cold.X) - linear[i]) / units[i];
                Assert.InRange(cold.X[i], low[i], high[i]);
                Assert.InRange(derivative, cold.X[i] == high[i] ? double.MinValue : -1e-6, cold.X[i] == low[i] ? double.MaxValue : 1e-6);
            }
        }
    }

    [Fact]
    public void EqualColumnsShareTheAnswerAndAnEmptyOneStaysAtZero()
    {
        QuadraticSolution solution = QuadraticProgramme.Minimise(
            [2, 2, 0, 2, 2, 0, 0, 0, 0],
            [6, 6, 0],
            cancellation: TestContext.Current.CancellationToken
        );

        Assert.Equal(3, solution.X[0] + solution.X[1], 1e-9);
        Assert.Equal(0, solution.X[2]);
        Assert.Equal(-9, solution.Value, 1e-9);
    }

    private static double[] Draw(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
}
