using System.CommandLine;
using System.Globalization;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary>What all commands share. Every value is parsed as text, so that a wrong one gets a message with its mend.</summary>
internal abstract class HawklineCommand : Command
{
    private ParseResult? _parsed;

    protected HawklineCommand(string name, string description, string example, Terminal terminal)
        : base(name, $"{description}\nExample: hawkline {name} {example}".TrimEnd())
    {
        Terminal = terminal;
        AddFlag("--json", "Print one JSON document, and nothing else, on standard output.");
        AddOption("--threads", "N", "The most threads to use. Results do not depend on it. Default: all cores.");
        SetAction(parsed =>
        {
            _parsed = parsed;
            Threads = (int?)Whole("--threads", 1, int.MaxValue);
            Run();
        });
    }

    public Terminal Terminal { get; }

    public int? Threads { get; private set; }

    public bool Json => Flag("--json");

    private ParseResult Parsed => _parsed ?? throw new InvalidOperationException("The command is not running.");

    public void AddOption(string name, string value, string description, bool required = false) =>
        Options.Add(
            new Option<string>(name)
            {
                HelpName = value,
                Description = description,
                Required = required,
            }
        );

    /// <summary>An option that may be given many times, with one value each time.</summary>
    public void AddRepeated(string name, string value, string description) =>
        Options.Add(new Option<string[]>(name) { HelpName = value, Description = description });

    public bool Offers(string name) => Options.Any(option => option.Name == name);

    public string[] Texts(string name) => Parsed.GetValue<string[]>(name) ?? [];

    public void AddFlag(string name, string description) =>
        Options.Add(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public void AddSeed(string description) => AddOption("--seed", "N", $"{description} Default: 1.");

    public void AddInputs() =>
        Arguments.Add(
            new Argument<string[]>("INPUT")
            {
                Arity = ArgumentArity.ZeroOrMore,
                Description = "An event table or a market file, or a folder, archive or pattern of them, or - for standard input.",
            }
        );

    /// <summary>The parser takes an option that it does not know for a file.</summary>
    public string[] Inputs() =>
        Parsed.GetValue<string[]>("INPUT") is { Length: > 0 } paths ? Array.ConvertAll(paths, NotAnOption)
        : Offers("--joint") && Texts("--joint").Length > 0 ? []
        : throw new InputException($"Give an INPUT: a file or a folder of events. See '{App.PathOf(this)} --help'.");

    public bool Flag(string name) => Parsed.GetValue<bool>(name);

    public string? Text(string name) => Parsed.GetValue<string>(name);

    public decimal? Time(string name) =>
        Text(name) is not { } text ? null
        : TimeText.TryParse(text, out decimal seconds) ? seconds
        : throw Wrong(name, "seconds or a time of day, such as 43200, 12:00 or 14:30:00.5");

    public long? Whole(string name, long least, long most) =>
        Text(name) is not { } text ? null
        : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && decimal.IsInteger(value)
        && value >= least
        && value <= most
            ? (long)value
        : throw Wrong(name, least == long.MinValue ? "a whole number" : $"a whole number of {Words.Count(least)} or more");

    /// <summary>Seconds above zero.</summary>
    public decimal? Duration(string name) =>
        Text(name) is not { } text ? null
        : TimeText.TryParse(text, out decimal seconds) && seconds > 0 ? seconds
        : throw Wrong(name, "a duration above zero, such as 20us, 5ms or 30m");

    /// <summary>A number that passes the check, which <paramref name="wanted"/> puts in words.</summary>
    public double? Number(string name, Func<double, bool> check, string wanted) =>
        Text(name) is not { } text ? null
        : Words.TryNumber(text, out double value) && check(value) ? value
        : throw Wrong(name, wanted);

    public long? Seed() => Whole("--seed", long.MinValue, long.MaxValue);

    public InputException Wrong(string name, string wanted) => new($"{name} is {Words.Quote(Text(name))}. Give {wanted}.");

    protected abstract void Run();

    protected void AddModel() =>
        Arguments.Add(new Argument<string>("MODEL") { Description = "A model file, from 'hawkline fit --out' or written by hand." });

    protected string ModelPath() => NotAnOption(Parsed.GetRequiredValue<string>("MODEL"));

    /// <summary>The path of a file to write, checked before the work starts. It may not be one that the command reads.</summary>
    public string? OutputPath(string name, IEnumerable<string?> inputs)
    {
        if (Text(name) is not { } path)
        {
            return null;
        }

        TextFiles.CheckWritable(path);
        return !File.Exists(path) || !inputs.Any(input => input is { Length: > 0 } && TextFiles.Resolve(input) == TextFiles.Resolve(path))
            ? path
            : throw new InputException($"{name} {path} would overwrite an input. Write to another file.");
    }

    private string NotAnOption(string path) =>
        !path.StartsWith("--", StringComparison.Ordinal) || Path.Exists(path)
            ? path
            : throw new InputException($"'{App.PathOf(this)}' has no option {Words.Quote(path)}. See '{App.PathOf(this)} --help'.");
}
