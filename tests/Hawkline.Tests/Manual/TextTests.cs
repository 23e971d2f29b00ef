using Hawkline.Cli;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Manual;

/// <summary>What can be checked in the manual without running it, and that nothing in it escapes <see cref="ExampleTests"/>.</summary>
public sealed class TextTests
{
    public static TheoryData<string> Pages => [.. ManualPage.All.Select(page => page.Name)];

    private static ShellLine[] ShellLines => [.. ManualPage.All.SelectMany(page => page.In("sh")).SelectMany(ShellLine.Of)];

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryLinkAndAnchorResolves(string name)
    {
        ManualPage page = ManualPage.Named(name);
        Assert.All(
            page.Links.Where(link => !link.StartsWith("https://", StringComparison.Ordinal)).Select(link => link.Split('#')),
            parts =>
            {
                string path = parts[0] == "" ? Path.Combine(Places.Root, name) : Path.Combine(page.Folder, parts[0]);
                Assert.True(Path.Exists(path), $"There is no {parts[0]}.");
                if (parts is [_, string anchor])
                {
                    Assert.Contains(anchor, ManualPage.Named(Path.GetRelativePath(Places.Root, path).Replace('\\', '/')).Anchors);
                }
            }
        );
    }

    [Fact]
    public void TheReadmeLinksToEveryPage() =>
        Assert.Empty(ManualPage.All.Skip(1).Select(page => page.Name).Except(ManualPage.Named("README.md").Links));

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryExampleIsOfAKindThatIsTested(string name)
    {
        ManualPage page = ManualPage.Named(name);
        string[] commands = [.. page.In("sh").SelectMany(ShellLine.Of).Where(line => line.CanRun).Select(line => line.Text)];
        Assert.DoesNotContain("    hawkline ", page.Prose, StringComparison.Ordinal);
        Assert.All(
            page.Blocks,
            block =>
                Assert.True(
                    block.Language switch
                    {
                        "sh" or "csharp" or "python" or "spec" => true,
                        "toml" or "json" or "csv" => commands.Any(line => line.Contains(Desk.NameOf(block), StringComparison.Ordinal)),
                        "text" or "" => !block.Text.StartsWith("hawkline ", StringComparison.Ordinal),
                        _ => false,
                    },
                    $"No test runs or loads this block of '{block.Language}':\n{block.Text}"
                )
        );
    }

    [Fact]
    public void TheFewCommandsThatCannotRunParse()
    {
        ShellLine[] marked = [.. ShellLines.Where(line => line.IsHawkline && !line.CanRun)];
        Assert.All(marked, line => App.Check(line.Arguments()));
        Assert.InRange(marked.Length, 1, ShellLines.Count(line => line.CanRun) / 5);
    }

    [Fact]
    public void TheProjectsAndScriptsInOtherCommandsExist() =>
        Assert.All(
            ShellLines
                .SelectMany(line => line.Text.Split(' '))
                .Where(word => word.Split('/') is ["src" or "tests" or "bench" or ".ci", _, ..]),
            path => Assert.True(Path.Exists(Path.Combine(Places.Root, path)), $"There is no {path}.")
        );

    [Fact]
    public void TheSpecsParse() =>
        Assert.Equal(
            [3, 2, 1, 3, 21, 2, 2, 2, 2, 2],
            ManualPage.Named("docs/models.md").In("spec").Single().Lines.Select(line => ModelSpec.Parse(line).Terms.Count)
        );

    [Fact]
    public void TheKernelIsTheOneThatTheContractSuiteChecks() =>
        Check.Mentions(
            File.ReadAllText(Path.Combine(Places.Root, "tests", "Hawkline.Tests", "Support", "WeibullKernel.cs")).ReplaceLineEndings("\n"),
            ManualPage.Named("docs/library.md").Blocks.Single(block => block.Text.Contains(": Kernel(", StringComparison.Ordinal)).Text
        );

    [Theory]
    [InlineData("b  0.25 ms\nc 1,000,000.00", true)]
    [InlineData("a 1\n...\nc 1,000,005.00", true)]
    [InlineData("b 0.26 ms", true)]
    [InlineData("b 0.27 ms", false)]
    [InlineData("b -0.25 ms", false)]
    [InlineData("b 0.25 us", false)]
    [InlineData("a 2", false)]
    [InlineData("d 255 us (3%)", true)]
    [InlineData("d 256 us (2%)", false)]
    [InlineData("a 1\nc 1,000,000.00", false)]
    [InlineData("b 0.25 ms\n...\na 1", false)]
    [InlineData("z\n...\nc 1,000,000.00", false)]
    public void AnExcerptMayDifferOnlyInRounding(string shown, bool matches) =>
        Assert.Equal(matches, Excerpt.Matches(shown, "a 1\nb 0.25 ms\nc 1,000,000.00\nd 254 us (2%)\n"));
}
