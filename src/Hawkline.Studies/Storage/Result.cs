namespace Hawkline.Cli.Studies.Storage;

/// <summary>What is stored under one key.</summary>
/// <param name="Hawkline">The release that made it.</param>
/// <param name="Notes">What the reader assumed about the input.</param>
/// <param name="Days">One outcome, or one for each day if days are fitted apart.</param>
internal sealed record Result<T>(string Hawkline, string[] Notes, Outcome<T>[] Days)
    where T : class;
