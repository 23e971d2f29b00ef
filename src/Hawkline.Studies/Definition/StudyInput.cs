namespace Hawkline.Cli.Studies.Definition;

/// <summary>One input of a study.</summary>
/// <param name="Name">Its path as the tables give it, with '/' between folders.</param>
/// <param name="Instrument">What it is a day of.</param>
/// <param name="Day">A date, a number, or empty.</param>
/// <param name="Paths">What the reader is given. They may lead into an archive.</param>
/// <param name="Files">The files that it is read from.</param>
internal sealed record StudyInput(string Name, string Instrument, string Day, string[] Paths, InputFile[] Files);
