namespace Hawkline;

/// <summary>
/// An option that a message names, perhaps with a value. Errors, warnings and notes word it for C#, as in
/// <c>FitOptions.Method = FitMethod.Mle</c>, unless a front end has chosen its own words with <see cref="WordAs"/>.
/// </summary>
public sealed partial class OptionName
{
    private const int MostRemembered = 16;

    private static readonly AsyncLocal<Func<OptionName, string>?> Wording = new();

    /// <summary>
    /// The latest options that this thread put in words. An exception finds its own among them, however its text was built.
    /// </summary>
    [ThreadStatic]
    private static Queue<OptionName>? _latest;

    private readonly string? _member;
    private readonly string? _enumeration;

    /// <summary>An option that has the same name in C#, or that was given as text.</summary>
    /// <param name="name">Its name, without dashes.</param>
    /// <param name="value">Its value as text, or null.</param>
    public OptionName(string name, string? value = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        (Name, Value) = (name, value);
    }

    private OptionName(string name, string? value, string? member, string? enumeration)
        : this(name, value) => (_member, _enumeration) = (member, enumeration);

    /// <summary>Its name in the command and in a study file, without dashes, such as <c>half-width</c>.</summary>
    public string Name { get; }

    /// <summary>The value that the message gives it, as it would be typed, such as <c>mle</c>. Null if there is none.</summary>
    public string? Value { get; }

    /// <summary>What the command's help calls the value, such as <c>INPUT</c>, where the message shows that in place of one.</summary>
    internal string? Placeholder { get; private init; }

    /// <summary>As it is typed on the command line, such as <c>--method mle</c>.</summary>
    public string Flag => (Value ?? Placeholder) is { } value ? $"--{Name} {value}" : $"--{Name}";

    /// <summary>
    /// Words the options in all messages that are made until the result is disposed, by this thread or by work that it starts.
    /// A message keeps the words that it was made with.
    /// </summary>
    /// <param name="wording">The words for an option, such as <c>option => option.Flag</c>.</param>
    public static IDisposable WordAs(Func<OptionName, string> wording)
    {
        ArgumentNullException.ThrowIfNull(wording);
        var scope = new Scope(Wording.Value);
        Wording.Value = wording;
        return scope;
    }

    /// <summary>The option in the present front end's words.</summary>
    public override string ToString()
    {
        _latest ??= new Queue<OptionName>();
        _latest.Enqueue(this);
        if (_latest.Count > MostRemembered)
        {
            _latest.Dequeue();
        }

        return InWords();
    }

    /// <summary>The options that were just written into a message, or into the fault behind it, in the message's order.</summary>
    internal static OptionName[] In(string? message, IEnumerable<OptionName> ofCause) =>
        [
            .. ofCause
                .Concat(_latest?.ToArray() ?? [])
                .Reverse()
                .Select(option => (Option: option, Words: option.InWords()))
                .OrderByDescending(each => each.Words.Length)
                .SelectMany(each => Places(message ?? "", each.Words).Select(place => (each.Option, Place: place)))
                .DistinctBy(each => each.Place)
                .OrderBy(each => each.Place)
                .Select(each => each.Option)
                .DistinctBy(option => (option.Name, option.Value)),
        ];

    /// <summary>What a message calls a whole job: its call in C#, or its command where a front end has chosen the words.</summary>
    internal static string CommandOr(string command, string call) => Wording.Value is null ? call : $"'hawkline {command}'";

    internal OptionName With(string value) => new(Name, value, _member, _enumeration);

    /// <summary>The command shows <paramref name="placeholder"/> after the flag, and other front ends show the name alone.</summary>
    internal OptionName Taking(string placeholder) => new(Name, null, _member, _enumeration) { Placeholder = placeholder };

    /// <param name="name">Its name in the command.</param>
    /// <param name="member">The public property, or the parameter, that sets it in C#.</param>
    /// <param name="enumeration">The enumeration of its values, <c>string</c> for text, or empty if the member is the value.</param>
    private static OptionName Of(string name, string member, string? enumeration = null) => new(name, null, member, enumeration);

    /// <summary>Where the words stand whole, and not as part of a longer name or a path.</summary>
    private static IEnumerable<int> Places(string message, string words)
    {
        bool Joins(int at) => at >= 0 && at < message.Length && (char.IsLetterOrDigit(message[at]) || message[at] is '-' or '_' or '/');

        for (int at = 0; words.Length > 0 && (at = message.IndexOf(words, at, StringComparison.Ordinal)) >= 0; at++)
        {
            if (!Joins(at - 1) && !Joins(at + words.Length))
            {
                yield return at;
            }
        }
    }

    private static string PascalCase(string value) =>
        string.Concat(value.Split('-', StringSplitOptions.RemoveEmptyEntries).Select(word => char.ToUpperInvariant(word[0]) + word[1..]));

    private string InWords() =>
        Wording.Value?.Invoke(this)
        ?? (Value, _enumeration) switch
        {
            (null, _) => _member ?? Name,
            (_, null) => $"{_member ?? Name} = {Value}",
            (_, "") => _member!,
            (_, "string") => $"{_member} = \"{Value}\"",
            _ => $"{_member} = {_enumeration}.{PascalCase(Value)}",
        };

    private sealed class Scope(Func<OptionName, string>? outer) : IDisposable
    {
        public void Dispose() => Wording.Value = outer;
    }
}
