using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Models;

public sealed class ManualTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(Places.Root, "docs", "models.md"));

    [Fact]
    public void TheModelFileOfTheManualSimulatesAndPassesItsOwnTest()
    {
        HawkesModel model = HawkesModel.FromJson(Page.Split("```json")[1].Split("```")[0]);
        Assert.True(Make.Score(model, Make.Path(model, 2000)).Types[0].Ks.P > 0.01);
    }

    [Fact]
    public void TheSpecsOfTheManualParse()
    {
        IEnumerable<string> examples = Page.Split("## Specs")[1].Split('|')[0].Split('\n').Where(line => line is [' ', ..]);
        Assert.Equal([3, 1, 3, 2, 21, 2], examples.Select(example => ModelSpec.Parse(example).Terms.Count));
    }

    [Fact]
    public void TheKernelOfTheManualIsTheOneThatTheContractChecks() =>
        Assert.Contains(
            Page.Split("```csharp")[1].Split("```")[0],
            File.ReadAllText(Path.Combine(Places.Root, "tests", "Hawkline.Tests", "Support", "WeibullKernel.cs")),
            StringComparison.Ordinal
        );
}
