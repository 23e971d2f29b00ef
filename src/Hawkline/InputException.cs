namespace Hawkline;

/// <summary>
/// A file, a spec or an option cannot be used as it is. The message is written for the user:
/// it gives the place, the cause and the mend.
/// </summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the exception from a complete message.</summary>
    public InputException(string message)
        : base(message) => Options = OptionName.In(message, []);

    /// <summary>Creates the exception from a complete message and the fault behind it.</summary>
    public InputException(string message, Exception innerException)
        : base(message, innerException) => Options = OptionName.In(message, (innerException as InputException)?.Options ?? []);

    /// <summary>The options that the message names, in its order: those at fault, and those that would mend it.</summary>
    public IReadOnlyList<OptionName> Options { get; }

    internal static InputException At(string file, int line, string problem) =>
        new(string.Create(System.Globalization.CultureInfo.InvariantCulture, $"{file}, line {line}: {problem}"));
}
