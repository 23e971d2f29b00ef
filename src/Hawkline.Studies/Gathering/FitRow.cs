using Hawkline.Cli.Studies.Definition;
using Hawkline.Cli.Studies.Storage;
using Hawkline.Models;
using Hawkline.Summaries;

namespace Hawkline.Cli.Studies.Gathering;

/// <summary>A fit. Its parts are null if it failed.</summary>
internal sealed record FitRow(StudyInput Input, string Day, Recipe Recipe, string? Error, string[] Notes, string? Release)
    : Row(Input, Day, Recipe, Error)
{
    public string? ModelFile { get; init; }

    public HawkesModel? Model { get; init; }

    public FitDigest? Fit { get; init; }

    public Outcome<ScoreDigest>? Test { get; init; }

    public Outcome<ScoreDigest>? Next { get; init; }

    public ScoreDigest? this[ScoredOn sample] =>
        sample switch
        {
            ScoredOn.Fit => Fit?.Score,
            ScoredOn.Test => Test?.Value,
            _ => Next?.Value,
        };
}
