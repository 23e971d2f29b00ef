using Hawkline.Estimation;
using Hawkline.Estimation.Alternating;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Tests.Support;
using Hawkline.Text;
using MathNet.Numerics.Statistics;

namespace Hawkline.Tests.Estimation.Alternating;

/// <summary>Table 1 of Mucciante and Sancetta, on 100,000 events.</summary>
public sealed class TableOneTests(ITestOutputHelper output)
{
    private static readonly double[] Truth = [2 / 3.0, 2 / 3.0, 2 / 3.0, 1, 1, 2];

    private static readonly double[] Alphas = [0.1, 0.05, 0.01];

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    [InlineData(100)]
    public void TheAlgorithmSettlesOnTheTruthInThreeIterations(int covariates)
    {
        double[][] rows = Iterations(covariates, seed: 1);
        Array.ForEach(rows, row => output.WriteLine(Text(row)));

        // The first iteration fits a plain Hawkes process, whose values the paper gives as 0.701, 1.130 and 2.171.
        Assert.Equal([0.701, 1.130, 2.171], rows[0][3..6], (paper, own) => Math.Abs(own / paper - 1) < 0.05);
        Assert.Equal(Truth, rows[^1][..6], (truth, own) => Math.Abs(own / truth - 1) < 0.06);
        Assert.Equal(rows[^1][..6], rows[2][..6], (last, third) => Math.Abs(last / third - 1) < 2e-3);
        Assert.Equal(0, rows[^1][6]);
    }

    [Theory(Explicit = true)]
    [InlineData(3, 0.668, 0.998, 0.999, 2.000)]
    [InlineData(10, 0.664, 0.998, 1.000, 2.001)]
    [InlineData(100, 0.659, 0.997, 1.002, 2.003)]
    public void TheMeansOfFiftySimulationsAreThePapers(int covariates, double b, double c, double d, double a)
    {
        double[][] last = [.. Enumerable.Range(1, 50).Select(seed => Iterations(covariates, seed)[^1])];
        double[] means = [.. last[0].Select((_, at) => last.Average(row => row[at]))];
        output.WriteLine($"mean {Text(means)}");
        output.WriteLine($"s.e. {Text(means.Select((_, at) => last.Select(row => row[at]).StandardDeviation() / Math.Sqrt(last.Length)))}");
        Assert.Equal([b, b, b, c, d, a], means[..6], (paper, own) => Math.Abs(own / paper - 1) < 0.015);
    }

    private static string Text(IEnumerable<double> row) => string.Join(" | ", row.Select(value => Words.Fixed(value, 3)));

    /// <summary>
    /// For each of four iterations, or fewer if one changes nothing at all: b1, b2, b3, c, d, a, and the counts of errors (10).
    /// </summary>
    private static double[][] Iterations(int covariates, int seed)
    {
        var choices = new AlternatingOptions { Iterations = 4, Tolerance = 0 };
        FitResult fit = FactorFits.Fitted("kernel=exp factor=positive(*)", choices, [FactorFits.PaperDesign(covariates, 100_000, seed)]);
        return [.. ((AlternatingDetail)fit.Detail!).Iterations[0].Select(iteration => Row(iteration.Intensity))];
    }

    /// <summary>The paper's d is the jump size, weight × decay.</summary>
    private static double[] Row(TypeIntensity intensity)
    {
        (double decay, double rate) = (intensity.Kernels[0].Decay(), ((ConstantBaseline)intensity.Baseline).Rate);
        double jump = intensity.Kernels[0].Weight * decay;
        double[] b = [.. ((LinearFactor)intensity.Factor!).Coefficients.Values];
        double Errors(double alpha) => b.Where((value, at) => Math.Abs(value - (at < 3 ? Truth[0] : 0)) > alpha * Truth[0]).Count();
        return [.. b[..3], rate, jump, decay, .. Alphas.Select(Errors)];
    }
}
