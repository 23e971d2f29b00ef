using Hawkline.Numerics;

namespace Hawkline.Tests.Numerics;

public sealed class NewtonAscentTests
{
    [Theory]
    [InlineData(10, 1, 1)]
    [InlineData(0.5, 0.5, 0.25)]
    public void MaximisesRosenbrocksFunctionWithinItsBounds(double bound, double x, double y)
    {
        Optimum optimum = new NewtonAscent(2, point => Rosenbrock(point, bound)).Maximise([-1.2, 1], 1e-14, 200);
        Assert.True(optimum.Converged);
        Assert.Equal(x, optimum.X[0], 1e-5);
        Assert.Equal(y, optimum.X[1], 1e-5);
    }

    [Fact]
    public void ReturnsItsBestPointAndSaysSoWhenItRunsOutOfPasses()
    {
        List<(double Value, double X, double Y)> tried = [];
        void Record(Evaluation point)
        {
            Rosenbrock(point, 10);
            tried.Add((point.Value, point.X[0], point.X[1]));
        }

        Optimum optimum = new NewtonAscent(2, Record).Maximise([-1.2, 1], 1e-14, 4);
        Assert.False(optimum.Converged);
        Assert.Equal(tried.Max(), (optimum.Value, optimum.X[0], optimum.X[1]));
        Assert.True(optimum.Value > tried[0].Value);
    }

    [Fact]
    public void BoxStepMatchesPlainCoordinateAscentOnRandomQuadratics()
    {
        const int Size = 7;
        var random = new RandomStream(3);
        for (int trial = 0; trial < 100; trial++)
        {
            double[][] rows =
            [
                .. Enumerable.Range(0, 12).Select(_ => Enumerable.Range(0, Size).Select(_ => random.NextDouble() - 0.3).ToArray()),
            ];
            var point = new Evaluation(Size);
            for (int i = 0; i < Size; i++)
            {
                (point.Gradient[i], point.Low[i], point.High[i], point.Scale[i]) = (
                    2 * (random.NextDouble() - 0.5),
                    -random.NextDouble(),
                    random.NextDouble(),
                    rows.Sum(row => row[i] * row[i])
                );
                for (int j = 0; j < Size; j++)
                {
                    point.Information[(i * Size) + j] = rows.Sum(row => row[i] * row[j]);
                }
            }

            double[] plain = new double[Size],
                fast = new double[Size];
            for (int sweep = 0; sweep < 3000 * Size; sweep++)
            {
                int i = sweep % Size;
                plain[i] = Math.Clamp(
                    plain[i] + ((point.Gradient[i] - plain.Select((x, j) => x * point.Information[(i * Size) + j]).Sum()) / point.Scale[i]),
                    point.Low[i],
                    point.High[i]
                );
            }

            new BoxStep(Size).Find(point, 0, fast);
            Assert.Equal(plain, fast, (a, b) => Math.Abs(a - b) < 1e-6);
        }
    }

    private static void Rosenbrock(Evaluation point, double bound)
    {
        (double x, double y) = (point.X[0], point.X[1]);
        point.Value = -((1 - x) * (1 - x)) - (100 * (y - (x * x)) * (y - (x * x)));
        new[] { (2 * (1 - x)) + (400 * x * (y - (x * x))), -200 * (y - (x * x)) }.CopyTo(point.Gradient, 0);
        new[] { 2 - (400 * y) + (1200 * x * x), -400 * x, -400 * x, 200 }.CopyTo(point.Information, 0);
        new[] { 2 + (800 * x * x), 200 }.CopyTo(point.Scale, 0);
        new[] { x - 1, y - 1 }.CopyTo(point.Low, 0);
        new[] { Math.Min(bound, x + 1), y + 1 }.CopyTo(point.High, 0);
    }
}
