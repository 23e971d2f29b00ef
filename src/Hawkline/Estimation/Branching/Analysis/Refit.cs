using Hawkline.Events;

namespace Hawkline.Estimation.Branching.Analysis;

/// <summary>The same estimate in another window or at another half-width.</summary>
/// <param name="Window">Its window.</param>
/// <param name="Result">Its types may be fewer than those of the whole.</param>
/// <param name="Whole">The estimate that it is compared with.</param>
internal sealed record Refit(Window Window, BranchingResult Result, BranchingResult Whole)
{
    private readonly int[] _places = [.. Whole.Types.Select(type => Result.Types.ToList().IndexOf(type))];

    /// <summary>The mean absolute difference from the whole's matrix.</summary>
    public double Change =>
        Whole.Branching.SelectMany((row, i) => row.Select((entry, j) => Math.Abs(Entry(i, j) - entry))).Where(double.IsFinite).Average();

    /// <summary>An entry by the whole's indexes. NaN for a type that has no events here.</summary>
    public double Entry(int target, int source) =>
        _places[target] < 0 || _places[source] < 0 ? double.NaN : Result.Branching[_places[target]][_places[source]];
}
