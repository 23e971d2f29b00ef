using Hawkline.Reports.Charts;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Studies;

public sealed class StudyFigureTests
{
    [Fact]
    public void CodedStatesAreShownInWords()
    {
        using var study = new StudyScratch(["AAA_2024-01-02"]);
        string day = study["data/AAA_2024-01-02.csv"];
        File.WriteAllLines(day, [.. File.ReadLines(day).Select((line, at) => $"{line},{(at == 0 ? "spread" : $"{1 + (at / 7 % 4)}")}")]);
        study.Define("inputs = \"data/*.csv\"\nmodels = [\"ksd-S1-1\", \"kernel=none baseline=state(spread_s1)\"]\n");

        study.Complete("out");

        string page = File.ReadAllText(study["out/report.html"]);
        Check.Mentions(page, " in narrow spread → ", ">wide spread<");
        Assert.DoesNotMatch(" in -?1 → |>-1<", page);
    }

    [Theory]
    [InlineData(4, 7, null)]
    [InlineData(4, 300, 10.0)]
    [InlineData(40, 300, 80.0)]
    public void AModelThatIsFarOffDoesNotSetTheScaleOfAQuantilePlot(double lowest, double highest, double? end) =>
        Assert.Equal(end, QuantileBands.ResidualAxis([[(1, 1), (5, lowest)], [(1, 1), (5, highest)], []]).Max);
}
