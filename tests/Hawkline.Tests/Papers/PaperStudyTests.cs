using Hawkline.Papers;
using Hawkline.Papers.Labyad;
using Hawkline.Papers.Running;
using Hawkline.Papers.Sfendourakis;
using Hawkline.Papers.Writing;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Papers;

/// <summary>The command of bench/Hawkline.Papers, at small sizes.</summary>
public sealed class PaperStudyTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private Settings Trial => new(_scratch.Folder) { Scale = 0.01, Repetitions = 2 };

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void TwentyPathsAgreeWithTheTableOfSfendourakisAndMuniToke()
    {
        Sheet sheet = Run(Trial with { Scale = 1, Repetitions = 20 }, "sfendourakis/table-1").Sheet;
        Assert.Equal([true, true, true], sheet.Verdicts.Select(verdict => verdict.Holds));
    }

    [Fact]
    public void ATrialOfEachPaperGivesNumbersAndFigures()
    {
        string printed = Run(Trial, "sfendourakis/figure-2", "morariu", "labyad/solvers", "labyad/table-5.1", "mucciante", "achab").Printed;
        Assert.DoesNotMatch("NaN|Infinity|∞", printed);
        Assert.Contains("the verdicts mean nothing", printed, StringComparison.Ordinal);
        Assert.Contains("table 5.1 is skipped", printed, StringComparison.Ordinal);
        string page = File.ReadAllText(_scratch["papers.html"]);
        Assert.All(["sfendourakis-2", "morariu-12", "morariu-13", "achab-2"], name =>
            Assert.Contains(File.ReadAllText(_scratch[name + ".svg"]), page, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ThreadsAndResumingChangeNoResult()
    {
        Settings four = Trial with { Repetitions = 4 };
        string alone = Run(four with { Threads = 1 }, "sfendourakis/table-1").Printed;
        Assert.NotEqual(alone, Run(Trial with { Threads = 2 }, "sfendourakis/table-1").Printed);
        (_, string resumed, string log) = Run(four with { Threads = 2, Resume = true }, "sfendourakis/table-1");
        Assert.Equal(alone, resumed);
        Assert.Contains(": 2 repetitions", log, StringComparison.Ordinal);
    }

    [Fact]
    public void ThePowerLawsAreThoseOfAppendixC()
    {
        // α (1 + t / τ)^(−1−β) at t = τ = 1.
        Assert.Equal([0.5 / 4, 0.25 / 8], FactorDesigns.PowerLaws.Intensities[0].Kernels.Select(term => Math.Round(term.At(1), 12)));
    }

    [Fact]
    public void OneUniformMissesAnExponentialByWhatCalculusGives()
    {
        // On [0, 1], its best height is the mass 1 − e^(−β), and the exponential's square integrates to β / 2.
        double expected = Math.Sqrt(1 - (Math.Pow(1 - Math.Exp(-1.95), 2) / (1.95 / 2)));
        Check.Close(expected, Basis.Of("uniform", 1, 1).Floor(Places.Model("exp-1d")), 1e-4);
    }

    [Fact]
    public void BadChoicesAreRefusedBeforeAnyWork()
    {
        string Refusal(Settings settings, string name = "achab") => Assert.Throws<InputException>(() => Run(settings, name)).Message;
        Assert.Contains("achab/figure-2", Refusal(Trial, "acha"), StringComparison.Ordinal);
        Assert.Contains("--repetitions", Refusal(Trial with { Repetitions = 1 }), StringComparison.Ordinal);
        Assert.Contains("--scale", Refusal(Trial with { Scale = double.NaN }), StringComparison.Ordinal);
        Assert.Contains("--malaria", Refusal(Trial with { Malaria = _scratch["none.csv"] }), StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Folder));
    }

    private static (Sheet Sheet, string Printed, string Log) Run(Settings settings, params string[] names)
    {
        using StringWriter output = new(),
            log = new();
        return (Study.Run(Study.Named(names), settings, output, log), output.ToString(), log.ToString());
    }
}
