namespace Hawkline;

/// <summary>The input was sound, but some of the work failed. The message is written for the user, with the cause and the mend.</summary>
public sealed class JobFailedException : Exception
{
    internal JobFailedException(string message, Exception? cause = null)
        : base(message, cause) { }
}
