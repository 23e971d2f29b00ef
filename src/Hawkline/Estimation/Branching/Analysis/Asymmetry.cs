using Hawkline.Text;

namespace Hawkline.Estimation.Branching.Analysis;

/// <summary>
/// How far G is from its mirror image. A market treats buying and selling alike, so this is a rough measure of the error.
/// </summary>
/// <param name="Mean">The mean absolute difference between mirrored entries.</param>
/// <param name="Largest">The largest one.</param>
/// <param name="Expected">The mean that the bootstrap's noise alone would give. Null without a bootstrap.</param>
internal sealed record Asymmetry(double Mean, double Largest, double? Expected)
{
    /// <summary>Null where no type has an opposite.</summary>
    public static Asymmetry? Of(BranchingResult result)
    {
        int[] mirror = TypeNames.Mirror(result.Types),
            paired = [.. Enumerable.Range(0, mirror.Length).Where(type => mirror[type] >= 0)];
        double[] Gaps(Offspring each) =>
            [.. paired.SelectMany(_ => paired, (i, j) => each.Branching[i, j] - each.Branching[mirror[i], mirror[j]])];
        double[] gaps = Gaps(result.Offspring);
        return gaps.Length == 0
            ? null
            : new Asymmetry(
                gaps.Average(Math.Abs),
                gaps.Max(Math.Abs),
                result.Replicates.Average(each => (double?)Gaps(each).Zip(gaps, (drawn, seen) => Math.Abs(drawn - seen)).Average())
            );
    }

    /// <summary>Says if the asymmetry is both large and more than the standard errors allow.</summary>
    public IEnumerable<string> Warnings()
    {
        if (Expected is { } expected && Mean > Math.Max(2 * BranchingEstimator.WeakError, 3 * expected))
        {
            yield return $"Buy and sell entries differ by {Words.Short(Mean)} on average, where noise would give {Words.Short(expected)}. "
                + "Unless the market was that one-sided, G is weakly identified, and is off by more than its standard errors say.";
        }
    }
}
