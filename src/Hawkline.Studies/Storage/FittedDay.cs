using Hawkline.Summaries;

namespace Hawkline.Cli.Studies.Storage;

/// <summary>What is kept of one fit, beside its model file.</summary>
/// <param name="Fit">The fit on its own window.</param>
/// <param name="ModelBytes">The length of the model file, by which a lost or cut one is noticed.</param>
/// <param name="Test">The score on the test window.</param>
/// <param name="Next">The score on the next day, if that is in the same input.</param>
internal sealed record FittedDay(FitDigest Fit, long ModelBytes, Outcome<ScoreDigest>? Test = null, Outcome<ScoreDigest>? Next = null);
