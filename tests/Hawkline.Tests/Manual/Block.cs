namespace Hawkline.Tests.Manual;

/// <summary>A fenced block of a page.</summary>
/// <param name="Language">The word after the opening fence.</param>
/// <param name="Text">What stands between the fences.</param>
/// <param name="Section">The second-level heading that it is under, or "" before the first.</param>
/// <param name="Lead">The text between the previous block and this one.</param>
internal sealed record Block(string Language, string Text, string Section, string Lead)
{
    /// <summary>The output that the page shows for it: the next block, if that is one of text.</summary>
    public string? Shown { get; init; }

    public string[] Lines => Text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}
