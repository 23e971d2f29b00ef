namespace Hawkline.Data.Options;

/// <summary>
/// A named option, or a positional argument, with its help. The command's flags, a study file's keys and another language's keywords
/// are all made from these, and their values are read by <see cref="OptionValues"/>.
/// </summary>
/// <param name="Name">Its name, with or without the dashes. An argument's is in capitals, such as <c>INPUT</c>.</param>
/// <param name="Value">What help calls its value, or null for a flag. It also says whether that is a file to read or to write.</param>
/// <param name="Help">What it does, and its default.</param>
public sealed record OptionSpec(string Name, string? Value, string Help)
{
    /// <summary>The seed of all random numbers.</summary>
    public static OptionSpec Seed { get; } = new("seed", "N", "The seed of all random numbers. Default: 1.");

    /// <summary>The model to fit, for <see cref="OptionValues.ToSpec"/>.</summary>
    public static OptionSpec Model =>
        new(
            "model",
            "SPEC",
            $"A preset or words; see 'hawkline models'. Default: {DefaultSpecs.Book} for order books, {DefaultSpecs.Table} for tables."
        );

    /// <summary>The inputs: files, the instruments of a joint process, and those that give covariates.</summary>
    public static IReadOnlyList<OptionSpec> Inputs => DataOptions.Inputs;

    /// <summary>The inputs' window, for <see cref="OptionValues.ToReadOptions"/>.</summary>
    public static IReadOnlyList<OptionSpec> Window => DataOptions.Window;

    /// <summary>How to read the inputs, for <see cref="OptionValues.ToReadOptions"/>. The seed is among them.</summary>
    public static IReadOnlyList<OptionSpec> Reading => DataOptions.Reading;

    /// <summary>The options of <see cref="OptionValues.ToFitOptions"/>, but for the seed. The method comes first.</summary>
    public static IReadOnlyList<OptionSpec> Fit => Fitting.All;

    /// <summary>The options of <see cref="OptionValues.ToBranchingOptions"/>, but for the seed.</summary>
    public static IReadOnlyList<OptionSpec> Branching => BranchingFlags.All;

    /// <summary>The name without dashes, such as <c>half-width</c>.</summary>
    public string Key { get; } = Name.TrimStart('-');

    /// <summary>As it is typed in a command, such as <c>--half-width</c>. An argument's is what help calls it.</summary>
    public string Name => IsArgument ? Key : new OptionName(Key).Flag;

    /// <summary>Whether it must be given.</summary>
    public bool Required { get; init; }

    /// <summary>Whether it may be given many times.</summary>
    public bool Repeated { get; init; }

    /// <summary>Whether, on a command line, it takes all the words up to the next option.</summary>
    public bool Greedy { get; init; }

    /// <summary>The <see cref="Name"/> of an option whose file this one may write over.</summary>
    public string? Replaces { get; init; }

    /// <summary>Whether it is known by its position, and not by its name.</summary>
    public bool IsArgument => char.IsUpper(Key[0]);

    /// <summary>Whether its value names a file to read.</summary>
    public bool IsRead => Value is "INPUT" or "MODEL" or "FILE.toml";

    /// <summary>Whether its value names a file to write.</summary>
    public bool IsWritten => Value is "FILE" or "FILE.html";

    /// <summary>Whether the file that it writes is a table, and not a model or a page.</summary>
    public bool IsTable { get; init; }

    /// <summary>An option that takes no value.</summary>
    public static OptionSpec Flag(string name, string help) => new(name, null, help);

    /// <summary>A required argument, whose name is in capitals.</summary>
    public static OptionSpec Argument(string name, string help) => new(name, name, help) { Required = true };
}
