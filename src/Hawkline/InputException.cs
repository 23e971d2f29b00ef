namespace Hawkline;

/// <summary>
/// A file, a spec or an option cannot be used as it is. The message is written for the user:
/// it gives the place, the cause and the mend.
/// </summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the exception from a complete message.</summary>
    public InputException(string message)
        : this(message, place: null, message, innerException: null) { }

    /// <summary>Creates the exception from a complete message and the fault behind it.</summary>
    public InputException(string message, Exception innerException)
        : this(message, place: null, message, innerException) { }

    private InputException(string message, InputPlace? place, string cause, Exception? innerException)
        : base(message, innerException)
    {
        (File, Line, Cause) = (place?.File, place?.Line, cause);
        Options = OptionName.In(message, (innerException as InputException)?.Options ?? []);
    }

    /// <summary>The file, the stream or the series at fault, as the message names it. Null if there is no single one.</summary>
    public string? File { get; }

    /// <summary>The line of that file, from 1. In a file such as Parquet or DBN, its row or record. Null if unknown.</summary>
    public int? Line { get; }

    /// <summary>The message without its place: what is wrong, and the mend.</summary>
    public string Cause { get; }

    /// <summary>The options that the message names, in its order: those at fault, and those that would mend it.</summary>
    public IReadOnlyList<OptionName> Options { get; }

    internal static InputException At(InputPlace place, string cause, Exception? innerException = null) =>
        new($"{place}: {cause}", place, cause, innerException);

    internal static InputException At(string file, string cause, Exception? innerException = null) =>
        At(new InputPlace(file, file), cause, innerException);

    internal static InputException At(string file, int line, string cause) => At(InputPlace.Of(file, "line", line), cause);
}

/// <summary>Where bad input stands.</summary>
/// <param name="Text">As a message begins.</param>
/// <param name="File">The file, if it is in one.</param>
/// <param name="Line">Its line, row or record, if that is known.</param>
internal sealed record InputPlace(string Text, string? File = null, int? Line = null)
{
    /// <summary>A numbered line, row or record, as the unit calls it.</summary>
    public static InputPlace Of(string file, string unit, long line) =>
        new(FormattableString.Invariant($"{file}, {unit} {line}"), file, line <= int.MaxValue ? (int)line : null);

    /// <summary>A place that is in no file, such as "An event".</summary>
    public static implicit operator InputPlace(string text) => new(text);

    public override string ToString() => Text;
}
