using Hawkline.Papers.Mucciante;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Papers;

/// <summary>Table 1 of Mucciante and Sancetta, on one path of its size.</summary>
public sealed class TableOneTests
{
    private static readonly double[] Truth = [2 / 3.0, 2 / 3.0, 2 / 3.0, 1, 1, 2];

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    [InlineData(100)]
    public void TheAlgorithmSettlesOnTheTruthInThreeIterations(int covariates)
    {
        Iterate[] steps = UniformDesign.Fit(
            UniformDesign.Simulate(covariates, UniformDesign.Jumps, seed: 1),
            covariates,
            Check.Execution()
        );
        double[][] rows = Array.ConvertAll(steps, step => step.Row());

        // The first iteration fits a plain Hawkes process, whose values the paper gives as 0.701, 1.130 and 2.171.
        Assert.Equal([0.701, 1.130, 2.171], rows[0][3..6], (paper, own) => Math.Abs(own / paper - 1) < 0.05);
        Assert.Equal(Truth, rows[^1][..6], (truth, own) => Math.Abs(own / truth - 1) < 0.06);
        Assert.Equal(rows[^1][..6], rows[2][..6], (last, third) => Math.Abs(last / third - 1) < 2e-3);
        Assert.Equal(0, rows[^1][6]);
    }
}
