namespace Hawkline.Estimation.Branching.Analysis;

/// <summary>How a <see cref="BranchingAnalysis"/> estimates its matrix, and cuts the types and the window. All are optional.</summary>
public sealed record BranchingAnalysisOptions
{
    /// <summary>The estimator and its choices.</summary>
    public BranchingOptions Estimator { get; init; } = new();

    /// <summary>
    /// The groups of the ancestor fractions, each with its types or patterns such as <c>T*</c>. With none, an order book's types are
    /// grouped by kind, and others by instrument or not at all.
    /// </summary>
    public IReadOnlyList<(string Name, IReadOnlyList<string> Types)> Groups { get; init; } = [];

    /// <summary>The seconds of each slot in which the matrix is estimated anew. Null for a third of the window.</summary>
    public decimal? Slot { get; init; }

    /// <summary>The seconds of each bin of the intraday baseline. Null for a 26th of the window: 15 minutes of a US trading day.</summary>
    public decimal? Bin { get; init; }

    /// <summary>What is wrong with the options, or null.</summary>
    internal string? Fault =>
        Slot <= 0 || Bin <= 0 ? $"{nameof(Slot)} and {nameof(Bin)} must be above 0, or null." : Estimator.Fault;
}
