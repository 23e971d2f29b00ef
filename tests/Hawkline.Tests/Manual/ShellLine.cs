using System.Text;

namespace Hawkline.Tests.Manual;

/// <summary>A line of an <c>sh</c> block.</summary>
internal sealed record ShellLine(string Text)
{
    public bool IsHawkline => Text.StartsWith("hawkline ", StringComparison.Ordinal);

    /// <summary>A line that ends in a comment such as "# needs Slurm" is parsed, and not run.</summary>
    public bool CanRun => IsHawkline && !Text.Contains(" # needs ", StringComparison.Ordinal);

    public static IEnumerable<ShellLine> Of(Block block) =>
        block.Text.Replace("\\\n", " ", StringComparison.Ordinal).TrimEnd().Split('\n').Select(line => new ShellLine(line));

    /// <summary>The words after the program, as a shell passes them. What a shell would take for its own syntax must be quoted.</summary>
    public string[] Arguments()
    {
        List<string> words = [];
        var word = new StringBuilder();
        char? quote = null;
        foreach (char letter in Text + " ")
        {
            if (quote is null && letter == '#' && word.Length == 0)
            {
                break;
            }

            if (letter == quote || (quote is null && letter is '\'' or '"'))
            {
                quote = quote is null ? letter : null;
            }
            else if (quote is null && letter == ' ')
            {
                words.Add(word.ToString());
                word.Clear();
            }
            else
            {
                Assert.False(quote is null && "|&;<>()$*?`\\".Contains(letter), $"A shell would act on the {letter} in: {Text}");
                word.Append(letter);
            }
        }

        Assert.True(quote is null, $"A quote is not closed in: {Text}");
        return [.. words.Where(each => each.Length > 0).Skip(1)];
    }
}
