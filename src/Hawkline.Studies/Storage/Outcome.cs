namespace Hawkline.Cli.Studies.Storage;

/// <summary>A value for one day, or why there is none.</summary>
/// <param name="Day">The day, where it comes from the input's content. Null for the input as a whole.</param>
/// <param name="Value">Null after a failure.</param>
/// <param name="Error">The failure's message.</param>
/// <param name="Passing">Whether the failure may be gone on the next run, as a lack of memory may be, and a wrong file will not.</param>
internal sealed record Outcome<T>(string? Day = null, T? Value = null, string? Error = null, bool Passing = false)
    where T : class;
