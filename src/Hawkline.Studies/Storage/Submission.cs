using Hawkline.Cli.Studies.Definition;

namespace Hawkline.Cli.Studies.Storage;

/// <summary>What one run gave to Slurm. It holds its own copy of the study, since a later run may change that while jobs wait.</summary>
/// <param name="Study">The study as it was.</param>
/// <param name="Jobs">The tasks of each job.</param>
internal sealed record Submission(Study Study, int[][] Jobs)
{
    public static string FileIn(StudyFolder folder, string id) => Path.Combine(folder.Jobs, id, "submission.json");
}
