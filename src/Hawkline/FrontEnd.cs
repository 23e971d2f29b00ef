using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline;

/// <summary>For a program that gives the library to its own users, as the <c>hawkline</c> command does.</summary>
/// <seealso cref="OptionName"/>
public static class FrontEnd
{
    /// <summary>Words for a user about whatever stopped a call, with no stack trace.</summary>
    public static string Explain(Exception fault)
    {
        ArgumentNullException.ThrowIfNull(fault);
        return fault switch
        {
            OperationCanceledException => "interrupted.",
            InputException or JobFailedException or ExplosionException or IOException or UnauthorizedAccessException => fault.Message,
            OutOfMemoryException => "there is not enough memory. Use a shorter window, fewer inputs, or fewer threads.",
            _ => $"this is a fault in Hawkline; please report it with the command. {fault.GetType().Name}: {fault.Message}",
        };
    }

    /// <summary>
    /// Whether the process was started with this descriptor open, such as 1 for standard output. The number of a closed one goes to the
    /// next file that the runtime opens, so it must not be used. True where the system does not tell.
    /// </summary>
    public static bool IsInherited(int descriptor) => SpecialFiles.IsInherited(descriptor);

    /// <summary>Runs some work in a new temporary folder, which is removed afterwards, or by <see cref="RemoveUnfinishedFiles"/>.</summary>
    /// <param name="work">It is given the folder's path.</param>
    public static void InTemporaryFolder(Action<string> work)
    {
        ArgumentNullException.ThrowIfNull(work);
        string path = Directory.CreateTempSubdirectory("hawkline-").FullName;
        using var unfinished = new Unfinished(path);
        try
        {
            work(path);
        }
        finally
        {
            Directory.Delete(path, recursive: true);
        }
    }

    /// <summary>
    /// Removes half-written files and temporary folders. A cancelled call removes its own, so this is only for a process that must end
    /// before its calls have returned.
    /// </summary>
    /// <param name="exit">Ends the process. No new file is started until it returns.</param>
    public static void RemoveUnfinishedFiles(Action exit)
    {
        ArgumentNullException.ThrowIfNull(exit);
        Unfinished.RemoveAll(exit);
    }
}
