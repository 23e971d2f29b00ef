using Hawkline.Simulation;

namespace Hawkline.Cli;

/// <summary>The words for whatever stopped a job.</summary>
internal static class Faults
{
    public static string Explain(Exception fault) =>
        fault switch
        {
            OperationCanceledException => "interrupted.",
            InputException or JobFailedException or ExplosionException or IOException or UnauthorizedAccessException => fault.Message,
            OutOfMemoryException => "there is not enough memory. Use a shorter window, fewer inputs, or fewer threads.",
            _ => $"this is a fault in Hawkline; please report it with the command. {fault.GetType().Name}: {fault.Message}",
        };
}
