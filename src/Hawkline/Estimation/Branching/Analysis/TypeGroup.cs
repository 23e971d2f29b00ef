using System.IO.Enumeration;
using Hawkline.Text;

namespace Hawkline.Estimation.Branching.Analysis;

/// <summary>Some types under one name, as indexes into a result's types.</summary>
internal sealed record TypeGroup(string Name, int[] Types)
{
    /// <summary>Refuses a pattern that fits none of the types.</summary>
    public static TypeGroup Of(string name, IReadOnlyList<string> patterns, IReadOnlyList<string> types)
    {
        if (patterns.FirstOrDefault(pattern => !types.Any(type => Fits(pattern, type))) is { } unknown)
        {
            throw new InputException(
                $"The group {Words.Quote(name)} names {Words.Quote(unknown)}, but there are no events of such a type. "
                    + $"Use some of {Words.List(types)}, or a pattern such as T*."
            );
        }

        return new TypeGroup(
            name,
            [.. Enumerable.Range(0, types.Count).Where(type => patterns.Any(pattern => Fits(pattern, types[type])))]
        );
    }

    private static bool Fits(string pattern, string type) =>
        pattern == type || FileSystemName.MatchesSimpleExpression(pattern, type, ignoreCase: false);
}
