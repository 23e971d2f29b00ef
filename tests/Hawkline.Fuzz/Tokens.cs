using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text;

namespace Hawkline.Fuzz;

/// <summary>Words for the mutator. Coverage gives no hint of how near a string comparison came, so they are taken from the code.</summary>
internal static class Tokens
{
    private const int Longest = 20;

    /// <summary>The libraries' short strings and the seeds' words, the latter often enough to make up about half.</summary>
    public static byte[][] For(byte[][] seeds)
    {
        string[] literals = [.. Target.Libraries.SelectMany(Literals).Where(text => !text.Contains(' ')).Where(IsShort).Distinct()],
            words =

            [
                .. seeds
                    .SelectMany(seed => Encoding.Latin1.GetString(seed).Split(" \n\0\"(),=+*:".ToCharArray()))
                    .Where(word => IsShort(word) && !char.IsDigit(word[^1]))
                    .Concat("()[]{},:=+*-./\\\"' \t\nµ\uFEFF".Select(mark => mark.ToString()))
                    .Distinct(),
            ];
        return
        [
            .. Enumerable
                .Repeat(words, 1 + (literals.Length / words.Length))
                .SelectMany(list => list)
                .Concat(literals)
                .Select(Encoding.UTF8.GetBytes),
        ];
    }

    private static bool IsShort(string text) => text.Length is > 0 and <= Longest;

    private static IEnumerable<string> Literals(string library)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, library)));
        MetadataReader metadata = file.GetMetadataReader();
        for (UserStringHandle at = MetadataTokens.UserStringHandle(1); !at.IsNil; at = metadata.GetNextHandle(at))
        {
            yield return metadata.GetUserString(at);
        }
    }
}
