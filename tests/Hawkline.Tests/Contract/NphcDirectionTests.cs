using Hawkline.Estimation.Branching;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Contract;

/// <summary>With triggering one way only, the cumulants have a second minimum, which can be the lower and has narrow errors.</summary>
public sealed class NphcDirectionTests
{
    [Fact]
    public void AMatrixThatIsFarOffComesWithAWarning()
    {
        BranchingResult[] results =
        [
            .. Enumerable
                .Range(1, 12)
                .Select(seed => Sample.Simulate(6000, seed, Sample.Asymmetric).Series())
                .Select(path => NphcEstimator.Run([path], ["a", "b"], new BranchingOptions(), Check.Execution(), progress: null)),
        ];
        string[] warnings =
        [
            .. results.Where(result => Math.Abs(result.Branching[0][1] - 0.5) > 0.15).Select(result => string.Join(' ', result.Warnings)),
        ];
        Assert.All(warnings, warning => Check.Mentions(warning, "weakly identified"));
        Assert.Contains(warnings, warning => warning.Contains("the order of the events suggests", StringComparison.Ordinal));
    }
}
