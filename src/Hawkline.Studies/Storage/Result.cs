using Hawkline.Summaries;

namespace Hawkline.Studies.Storage;

/// <summary>What is stored under one key.</summary>
/// <param name="Hawkline">The release that made it.</param>
/// <param name="Notes">What the reader assumed about the input.</param>
/// <param name="Days">One outcome, or one for each day if days are fitted apart.</param>
/// <param name="Warnings">Evidence that the input was misread.</param>
internal sealed record Result<T>(string Hawkline, string[] Notes, Outcome<T>[] Days, string[]? Warnings = null)
    where T : class;

/// <summary>A value for one day, or why there is none.</summary>
/// <param name="Day">The day, where it comes from the input's content. Null for the input as a whole.</param>
/// <param name="Value">Null after a failure.</param>
/// <param name="Error">The failure's message.</param>
/// <param name="Passing">Whether the failure may be gone on the next run, as a lack of memory may be, and a wrong file will not.</param>
internal sealed record Outcome<T>(string? Day = null, T? Value = null, string? Error = null, bool Passing = false)
    where T : class;

/// <summary>What is kept of one fit, beside its model file.</summary>
/// <param name="Fit">The fit on its own window.</param>
/// <param name="ModelBytes">The length of the model file, by which a lost or cut one is noticed.</param>
/// <param name="Test">The score on the test window.</param>
/// <param name="Next">The score on the next day, if that is in the same input.</param>
internal sealed record FittedDay(FitDigest Fit, long ModelBytes, Outcome<ScoreDigest>? Test = null, Outcome<ScoreDigest>? Next = null);
