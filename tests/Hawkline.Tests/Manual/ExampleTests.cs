using Hawkline.Tests.Cli;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Manual;

/// <summary>Runs the manual's examples as they are written. They run alone, since they change the process's working directory.</summary>
[CollectionDefinition(nameof(ExampleTests), DisableParallelization = true)]
[Collection(nameof(ExampleTests))]
public sealed class ExampleTests(DemoDayFixture day) : IClassFixture<DemoDayFixture>
{
    public static TheoryData<string> PagesWithCommands =>
        [.. ManualPage.All.Where(page => page.In("sh").SelectMany(ShellLine.Of).Any(line => line.CanRun)).Select(page => page.Name)];

    public static TheoryData<string> PagesWithCSharp => ManualPage.NamesWith("csharp");

    public static TheoryData<string, string> SectionsWithPython =>
        [
            .. ManualPage.All.SelectMany(page =>
                page.In("python").Where(block => block.Section != "").Select(block => (page.Name, block.Section)).Distinct()
            ),
        ];

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void TheCommandsRunInOrderAndPrintWhatIsShown(string name)
    {
        ManualPage page = ManualPage.Named(name);
        bool makesItsDay = page.In("sh").Any(block => block.Lines.Contains("hawkline demo --out day"));
        using var desk = new Desk(page, makesItsDay ? null : day.Files.Folder);

        foreach (Block block in page.In("sh"))
        {
            string? output = null;
            foreach (ShellLine line in ShellLine.Of(block).Where(line => line.CanRun))
            {
                Run run = Run.Hawkline(line.Arguments());
                Assert.True(run.Code == 0, $"{line.Text}\n{run.Error}");
                output = run.Output;
            }

            if (output is not null)
            {
                Excerpt.Check(block.Shown, output);
            }
        }
    }

    [Theory]
    [MemberData(nameof(PagesWithCSharp))]
    public void TheCSharpOfAPageRunsAsOneProgramOnThePublicApi(string name)
    {
        ManualPage page = ManualPage.Named(name);
        using var desk = new Desk(page, day.Files.Folder);
        Programs.RunCSharp([.. page.In("csharp")]);
    }

    /// <summary>The blocks before a page's first section are shared by all its sections.</summary>
    [Theory]
    [MemberData(nameof(SectionsWithPython))]
    public void ThePythonOfASectionRuns(string name, string section)
    {
        ManualPage page = ManualPage.Named(name);
        using var desk = new Desk(page, day.Files.Folder);
        Programs.RunPython([.. page.In("python").Where(block => block.Section == "" || block.Section == section)]);
    }
}
