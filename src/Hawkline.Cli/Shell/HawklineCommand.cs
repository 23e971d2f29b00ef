using Hawkline.Data.Options;

namespace Hawkline.Cli.Shell;

/// <summary>A command: what help says of it, what it takes, and what it does.</summary>
/// <param name="name">As it is typed, such as <c>fit</c> or <c>study run</c>.</param>
/// <param name="description">One sentence.</param>
/// <param name="example">The arguments of a typical use. The folder <c>day</c> is that of <c>hawkline demo --out day</c>.</param>
internal abstract class HawklineCommand(string name, string description, string example)
{
    public string Name => name;

    public string Description => description;

    public string Example => $"hawkline {name} {example}".TrimEnd();

    /// <summary>Whether only Hawkline itself calls it.</summary>
    public virtual bool IsHidden => false;

    public OptionSpec[] Options =>
        [
            .. OwnOptions,
            OptionSpec.Flag("--json", "Print one JSON document, and nothing else, on standard output."),
            new("--threads", "N", "The most threads to use. Results do not depend on it. Default: all cores."),
        ];

    protected static OptionSpec ModelArgument =>
        OptionSpec.Argument("MODEL", "A model file, from 'hawkline fit --out' or written by hand.");

    /// <summary>The inputs, their window, and how to read them.</summary>
    protected static OptionSpec[] InputOptions => [.. OptionSpec.Inputs, .. OptionSpec.Window, .. OptionSpec.Reading];

    /// <summary>Its arguments in order, and its options but for those that all commands have.</summary>
    protected abstract OptionSpec[] OwnOptions { get; }

    public abstract void Run(Invocation call);
}
