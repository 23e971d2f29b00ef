namespace Hawkline.Estimation.Branching.Analysis;

/// <summary>How to cut the types and the window.</summary>
/// <param name="Groups">Names, and the types or patterns of each. None for the default groups.</param>
/// <param name="SlotWidth">The width of the slots in which G is estimated anew. Null for a third of the window.</param>
/// <param name="BaselineStep">The width of the baseline's steps. Null for a 26th of the window: 15 minutes of a US trading day.</param>
internal sealed record AnalysisOptions(IReadOnlyList<(string Name, string[] Patterns)> Groups, decimal? SlotWidth, decimal? BaselineStep);
