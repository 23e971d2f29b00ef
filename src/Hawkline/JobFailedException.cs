namespace Hawkline.Cli;

/// <summary>Ends a command whose input was sound, but some of whose work failed.</summary>
internal sealed class JobFailedException(string message, Exception? cause = null) : Exception(message, cause);
