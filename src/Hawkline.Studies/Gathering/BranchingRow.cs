using Hawkline.Cli.Studies.Definition;
using Hawkline.Summaries;

namespace Hawkline.Cli.Studies.Gathering;

/// <summary>A branching estimate, which is null if it failed.</summary>
internal sealed record BranchingRow(StudyInput Input, string Day, Recipe Recipe, string? Error, BranchingDigest? Estimate)
    : Row(Input, Day, Recipe, Error);
