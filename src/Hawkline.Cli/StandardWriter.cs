using System.Text;

namespace Hawkline.Cli;

/// <summary>
/// Standard output or error, either of which may be closed, full, or a terminal that has gone. It never throws, so that a command still
/// writes its files.
/// </summary>
/// <param name="open">Gives the console's writer, which passes over a broken pipe: a reader such as <c>head</c> has had enough.</param>
/// <param name="descriptor">Its number.</param>
internal sealed class StandardWriter(Func<TextWriter> open, int descriptor) : TextWriter
{
    /// <summary>EFBIG, which the framework reports as an argument out of range.</summary>
    private const string TooLarge = "the file would pass the size limit of the process (ulimit -f) or of the file system";

    private readonly Lazy<TextWriter?> _console = new(() => FrontEnd.IsInherited(descriptor) ? open() : null);

    public override Encoding Encoding => Console.OutputEncoding;

    /// <summary>Why text was first lost. Null if none was.</summary>
    public string? Failure { get; private set; }

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            (_console.Value ?? throw new IOException("it is closed")).Write(value);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            Failure ??= fault is ArgumentOutOfRangeException ? TooLarge : fault.GetBaseException().Message.TrimEnd('.');
        }
    }
}
