using Hawkline.Cli;
using Hawkline.Data.Options;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

[Trait("Kind", "Tool")]
public sealed class HelpTests(ShortDay day) : IClassFixture<ShortDay>
{
    public static TheoryData<string> Commands => [.. App.Commands.Where(command => !command.IsHidden).Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void HelpGivesAnExampleThatRuns(string name)
    {
        string example = ExampleIn($"{name} --help", name);

        Assert.Equal(name, App.Check(example.Split(' ')).Command.Name);

        // The demo would write the whole day over the short one. MainJobTests runs it.
        Assert.NotEmpty(day.Do(name == "demo" ? "help demo" : example));
    }

    [Theory]
    [InlineData("", "demo")]
    [InlineData("help", "demo")]
    [InlineData("study --help", "study run")]
    [InlineData("help study plan", "study plan")]
    public void AListOfCommandsGivesAnExampleToo(string line, string name) => ExampleIn(line, name);

    [Theory]
    [MemberData(nameof(Commands))]
    public void TheManualNamesEveryOption(string name)
    {
        string manual = string.Concat(Directory.GetFiles(Path.Combine(Places.Root, "docs"), "*.md").Select(File.ReadAllText));
        OptionSpec[] options = App.Commands.Single(command => command.Name == name).Options;
        Assert.All(options.Where(option => !option.IsArgument), option => Assert.Matches($"{option.Name}(?![a-z-])", manual));
    }

    /// <summary>The arguments of a command's example, which the line must print, however a terminal wraps it.</summary>
    private string ExampleIn(string line, string name)
    {
        string example = App.Commands.Single(command => command.Name == name).Example;
        string[] words = day.Do(line).Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        Check.Mentions(string.Join(' ', words), $"Example: {example}");
        return example["hawkline ".Length..];
    }
}
