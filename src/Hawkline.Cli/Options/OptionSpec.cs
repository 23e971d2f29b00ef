namespace Hawkline.Cli.Options;

/// <summary>An option or a positional argument of a command. In a study file, an option is the key of the same name.</summary>
/// <param name="Name">As it is typed, such as <c>--out</c>. An argument's is what help calls it, such as <c>INPUT</c>.</param>
/// <param name="Value">What help calls its value, or null for a flag. It also says whether that is a file to read or to write.</param>
/// <param name="Help">What it does, and its default.</param>
internal sealed record OptionSpec(string Name, string? Value, string Help)
{
    public static OptionSpec Seed { get; } = new("--seed", "N", "The seed of all random numbers. Default: 1.");

    public bool Required { get; init; }

    /// <summary>Whether it may be given many times.</summary>
    public bool Repeated { get; init; }

    /// <summary>Whether it takes all the words up to the next option.</summary>
    public bool Greedy { get; init; }

    /// <summary>An option whose file this one may write over.</summary>
    public string? Replaces { get; init; }

    public bool IsArgument => Name[0] != '-';

    public bool IsRead => Value is "INPUT" or "MODEL" or "FILE.toml";

    public bool IsWritten => Value is "FILE" or "FILE.html";

    /// <summary>Whether the file that it writes is a table, and not a model or a page.</summary>
    public bool IsTable { get; init; }

    /// <summary>The name without its dashes.</summary>
    public string Key => Name.TrimStart('-');

    public static OptionSpec Flag(string name, string help) => new(name, null, help);

    public static OptionSpec Argument(string name, string help) => new(name, name, help) { Required = true };
}
