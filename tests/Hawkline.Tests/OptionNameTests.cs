using System.Reflection;
using System.Text.RegularExpressions;
using Hawkline.Data.Options;
using Hawkline.Estimation;
using Hawkline.Models.Specs;
using Hawkline.Reports;
using Hawkline.Studies;
using Hawkline.Tests.Support;

namespace Hawkline.Tests;

/// <summary>Each front end words the options that a message names.</summary>
public sealed partial class OptionNameTests
{
    /// <summary>These make the flags, the keys of stored results, and the arguments of Slurm's own commands.</summary>
    private static readonly string[] WithOtherFlags =
    [
        "OptionName.cs",
        "OptionName.Known.cs",
        "Key.cs",
        "SlurmExecutor.cs",
        "SlurmQueue.cs",
        "SlurmSettings.cs",
        "SlurmTools.cs",
    ];

    [Fact]
    public void EachFrontEndWordsAnOptionInItsOwnWay()
    {
        Assert.Contains("Use FitOptions.Method = FitMethod.Mle, or", Refusal().Message);
        using (OptionName.WordAs(option => option.Flag))
        {
            Assert.StartsWith("--method ls does not apply", Refusal().Message);
            using (OptionName.WordAs(option => $"{option.Name.Replace('-', '_')}=\"{option.Value}\""))
            {
                Assert.Contains("Use method=\"mle\", or", Refusal().Message);
            }

            Assert.Contains("Use --method mle, or", Refusal().Message);
        }

        Assert.DoesNotContain("--", Refusal().Message);
    }

    [Fact]
    public void AMessageNamesTheCallInCSharpAndTheCommandElsewhere()
    {
        static string Message() => Assert.Throws<InputException>(() => ModelSpec.Parse("nonesuch-3")).Message;

        Assert.Contains("(Summary.OfPresets lists them)", Message());
        using IDisposable wording = OptionName.WordAs(option => option.Flag);
        Assert.Contains("('hawkline models' lists them)", Message());
    }

    [Fact]
    public void AnErrorCarriesItsOptionsInTheMessagesOrder()
    {
        _ = $"{OptionName.Method} and {OptionName.HalfWidth} were in an earlier message.";
        InputException fault = Refusal();

        Assert.Equal([("method", "ls"), ("method", "mle")], fault.Options.Select(option => (option.Name, option.Value)));
        Assert.Equal(fault.Options, new InputException($"day.csv: {fault.Message}", fault).Options);
        Assert.Empty(new InputException("day.csv: there is no such file.").Options);
    }

    [Fact]
    public void UsersTextIsNeverReworded()
    {
        var given = OptionValues.OfKeys(new Dictionary<string, string> { ["search"] = "--method mle" });
        using IDisposable wording = OptionName.WordAs(option => $"<{option.Name}>");

        Assert.StartsWith("<search> is '--method mle'.", Assert.Throws<InputException>(() => given.ToFitOptions()).Message);
    }

    [Fact]
    public void TheWordingFollowsWorkToOtherThreads()
    {
        using IDisposable wording = OptionName.WordAs(option => option.Flag);
        string[] words = new string[8];
        Parallel.For(0, words.Length, at => words[at] = $"{OptionName.Marks.Taking("INPUT")}");

        Assert.All(words, each => Assert.Equal("--marks INPUT", each));
    }

    [Fact]
    public void NoLibraryNamesAFlagInPlainText()
    {
        string source = Path.Combine(Places.Root, "src");
        string[] sites =
        [
            .. from file in Directory.EnumerateFiles(source, "*.cs", SearchOption.AllDirectories)
            let path = Path.GetRelativePath(source, file).Split(Path.DirectorySeparatorChar)
            where path is not (["Hawkline.Cli", ..] or [_, "bin" or "obj", ..])
            where !WithOtherFlags.Contains(path[^1])
            from line in File.ReadLines(file)
            where !line.TrimStart().StartsWith("//", StringComparison.Ordinal) && FlagInText().IsMatch(line)
            select $"{Path.GetFileName(file)}: {line.Trim()}",
        ];

        Assert.True(sites.Length == 0, "Write these as {OptionName.X}:\n" + string.Join('\n', sites));
    }

    [Fact]
    public void EachOptionsWordsInCSharpNameAPublicMember()
    {
        Type[] types =
        [
            .. new[] { typeof(OptionName), typeof(OptionSpec), typeof(Summary), typeof(Study) }.SelectMany(type =>
                type.Assembly.ExportedTypes
            ),
        ];
        MemberInfo[] members = [.. types.SelectMany(type => type.GetMembers())];
        string[] known =
        [
            .. members.Select(member => $"{member.DeclaringType.Name}.{member.Name}"),
            .. members.OfType<MethodInfo>().SelectMany(method => method.GetParameters()).Select(parameter => parameter.Name),
        ];
        string[] words =
        [
            .. typeof(OptionName).GetProperties(BindingFlags.Static | BindingFlags.NonPublic).Select(option => $"{option.GetValue(null)}"),
        ];

        Assert.Contains("BranchingOptions.HalfWidth", words);
        Assert.Empty(words.Except(known));
    }

    private static InputException Refusal() =>
        Assert.Throws<InputException>(() => Estimator.Check(ModelSpec.Parse("msd-I-1"), new FitOptions { Method = FitMethod.Ls }));

    /// <summary>A whole command in quotes, such as 'hawkline fit --out', is the same to every caller.</summary>
    [GeneratedRegex("""^(?>[^"]*"[^"]*")*?[^"]*"[^"]*(?<!'hawkline [^']*)(?<![\w-])--[a-z{]""", RegexOptions.None, 1000)]
    private static partial Regex FlagInText();
}
