using Hawkline.Cli.Studies.Definition;

namespace Hawkline.Cli.Studies.Gathering;

/// <summary>One model or estimate on one day of one input.</summary>
internal abstract record Row(StudyInput Input, string Day, Recipe Recipe, string? Error)
{
    public string Status => Error is null ? "ok" : "failed";
}
