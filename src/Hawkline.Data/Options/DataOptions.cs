using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Data.Options;

/// <summary>The options that say what to read, and how.</summary>
internal static class DataOptions
{
    public static OptionSpec[] Inputs =>
        [
            new("INPUT", "INPUT", "An event table or a market file, or a folder, archive or pattern of them, or - for standard input.")
            {
                Repeated = true,
            },
            new(
                "joint",
                "NAME=INPUT",
                "An instrument of one joint process, with types such as NAME:buy. Give one for each, in place of INPUT. "
                    + "A model's columns are NAME:COLUMN, and plain ones are the first instrument's."
            )
            {
                Repeated = true,
            },
            new("with", "NAME=INPUT", "Another instrument whose book gives covariates. May be repeated.") { Repeated = true },
        ];

    public static OptionSpec[] Window => Specs(ofWindow: true);

    /// <summary>All but the window, whose names a command that makes new events gives to its own span.</summary>
    public static OptionSpec[] Reading => Specs(ofWindow: false);

    /// <summary>The options that were given, over the settings that a model was saved with.</summary>
    public static ReadOptions Read(OptionValues given, DataSettings? saved, IEnumerable<string>? columns, bool windowed = true) =>
        ReadOption.Build(name => windowed || !IsWindow(name) ? given.Text(name) : null, saved) with
        {
            Columns = columns?.Distinct().ToArray(),
            With = given.Texts("with"),
        };

    public static (string Name, string Path)[] Instruments(OptionValues given)
    {
        (string Name, string Path)[] named = given.Pairs("joint", "a name and an input, such as AAPL=aapl_message_1.csv");
        string[] plain = given.Texts("INPUT");
        string first = plain.Length > 0 ? JointReader.NameOf(plain[0]) : "";
        return named.Any(input => input.Name == first)
            ? throw new InputException(
                $"{plain[0]} would be named {Words.Quote(first)}, which {OptionName.Joint} uses too. "
                    + $"Name every instrument with {OptionName.Joint.Taking("NAME=INPUT")}."
            )
            : [.. plain.Select(path => (first, path)), .. named];
    }

    private static bool IsWindow(string name) => name is "from" or "to";

    private static OptionSpec[] Specs(bool ofWindow) =>
        [
            .. ReadOption
                .All.Where(option => IsWindow(option.Name) == ofWindow)
                .Select(option => option.Name == "seed" ? OptionSpec.Seed : new(option.Name, option.Value, option.Description)),
        ];
}
