namespace Hawkline.Estimation.Branching;

internal static class Stages
{
    /// <summary>Takes the share of a stage that is done.</summary>
    public static Action<double> Stage(this IProgress<WorkProgress>? progress, string name) =>
        fraction => progress?.Report(new WorkProgress(name, fraction));
}
