using Hawkline.Empirical;
using Hawkline.Estimation.Branching.Nphc;
using Hawkline.Events;
using Hawkline.Numerics;
using Hawkline.Text;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Hawkline.Estimation.Branching;

/// <summary>Matches G anew at a longer half-width, and without the most influential span of time, and warns if it moves.</summary>
internal sealed class NphcSensitivity(
    BranchingResult result,
    CumulantMatch best,
    CumulantBlocks blocks,
    EventRuns events,
    Execution execution
)
{
    private const double WeakError = BranchingEstimator.WeakError;

    /// <summary>
    /// A move counts if it is two standard errors, and this many of those at the longer half-width, which come from this many draws.
    /// </summary>
    private const int SureMove = 3,
        Draws = 30;

    /// <summary>A span that is left out has at most one block in this many.</summary>
    private const int BlocksForEachLeftOut = 20;

    /// <summary>A span stands out if it changes the skewness this many times as much as the median span does, and by this share.</summary>
    private const double Outlying = 8,
        MuchSkewness = 0.1;

    /// <summary>Compares with twice the half-width, or with the automatic one if that is longer still.</summary>
    public IEnumerable<string> OfHalfWidth()
    {
        double halfWidth = result.HalfWidth!.Value,
            longer = Math.Max(2 * halfWidth, result.Reach!.HalfWidth);

        // With other runs left out, a move would not be due to the half-width.
        if (events.Runs.Any(run => HalfWidths.Fits(halfWidth, run.Length) && !HalfWidths.Fits(longer, run.Length)))
        {
            yield break;
        }

        var wider = new CumulantBlocks(events, longer, execution);
        if (wider.Count < NphcWarnings.FewBlocks)
        {
            yield break;
        }

        var search = new NphcSearch(wider.Estimate, execution, () => WienerHopfEstimator.Rough(events, longer, execution));
        CumulantMatch match = search.Best.OrEven(wider.Estimate);
        Move[] moves = Moves(match, WeakError);
        if (moves.Length == 0 || !match.IsStable || (match.IsEven && !best.IsEven))
        {
            yield break;
        }

        Offspring[] draws = [.. NphcBootstrap.Draw(wider, match, Draws, result.Options.Seed, execution).Select(each => each.Drawn)];
        double Error(Move move) => NphcBootstrap.Error(move.To, draws.Select(each => each.Branching[move.Target, move.Source]));
        bool IsSure(Move move) => move.Size > Math.Max(SureMove * Error(move), 2 * result.StandardErrors![move.Target][move.Source]);
        if (Array.Find(moves, IsSure) is { } sure)
        {
            yield return $"G still moves with the half-width: from {TimeText.Duration(halfWidth)} to {TimeText.Duration(longer)}, "
                + $"{Describe(sure)}, which is more than noise would give. The standard errors do not show that. "
                + $"Compare with a larger {OptionName.HalfWidth}, and trust only the entries that stay level.";
        }
    }

    /// <summary>Tries the most influential block, then the most influential two in a row, and so on.</summary>
    public IEnumerable<string> OfTime(IReadOnlyList<EventSeries> episodes)
    {
        Matrix<double> skewness = blocks.Estimate.Skewness;
        var descent = new TrustRegion(result.Types.Count, execution);
        for (int count = 1; count * BlocksForEachLeftOut <= blocks.Count; count *= 2)
        {
            (int First, double Change)[] spans =
            [
                .. Enumerable
                    .Range(0, blocks.Count - count + 1)
                    .Where(first => blocks.Cuts[first].Run == blocks.Cuts[first + count - 1].Run)
                    .Select(first => (first, (blocks.Without(first, count).Skewness - skewness).FrobeniusNorm())),
            ];
            if (spans.Length < BlocksForEachLeftOut)
            {
                yield break;
            }

            (int worst, double change) = spans.MaxBy(span => span.Change);
            if (
                change > Math.Max(Outlying * spans.Select(span => span.Change).Median(), MuchSkewness * skewness.FrobeniusNorm())
                && Moves(NphcBootstrap.Rematch(best, blocks.Without(worst, count), descent), 2 * WeakError) is [var largest, ..]
            )
            {
                (EventRun run, double from, double to) = blocks.Cuts[worst] with { To = blocks.Cuts[worst + count - 1].To };
                yield return $"A short span decides G: without the {TimeText.Duration(to - from)} {Place(episodes, run, from, to)}, "
                    + $"which is {Words.Percent((to - from) / events.ObservedTime)} of the time, {Describe(largest)}. "
                    + $"The open, the close or a burst can do that. Compare with a window that leaves it out, by {OptionName.From} or "
                    + $"{OptionName.To}, "
                    + $"or use {OptionName.BranchingMethod.With("wiener-hopf")}, which bursts sway less.";
                yield break;
            }
        }
    }

    /// <summary>The span on its episode's clock, rounded outwards to about a hundredth of its length.</summary>
    private string Place(IReadOnlyList<EventSeries> episodes, EventRun run, double from, double to)
    {
        EventSeries episode = episodes
            .SelectMany(each => each.Intervals.Where(interval => interval.To > interval.From), (each, _) => each)
            .ElementAt(Array.IndexOf(events.Runs, run));
        int decimals = Math.Clamp(1 - (int)Math.Floor(Math.Log10(to - from)), 0, 28);
        string Time(double time, MidpointRounding way) => TimeText.Exact(Math.Round(episode.Origin + (decimal)time, decimals, way));
        return $"from {Time(from, MidpointRounding.ToNegativeInfinity)} to {Time(to, MidpointRounding.ToPositiveInfinity)}"
            + (episodes.Count > 1 ? $" in {episode.Name}" : "");
    }

    /// <summary>The entries that differ by more than the least, largest difference first. Those of rare types are only noise.</summary>
    private Move[] Moves(CumulantMatch other, double least) =>
        [
            .. other
                .Branching.EnumerateIndexed(Zeros.Include)
                .Select(entry => new Move(entry.Item1, entry.Item2, best.Branching[entry.Item1, entry.Item2], entry.Item3))
                .Where(move => double.IsFinite(move.Size) && move.Size > least)
                .Where(move => Math.Min(events.Counts[move.Target], events.Counts[move.Source]) >= BranchingEstimator.FewEvents)
                .OrderByDescending(move => move.Size),
        ];

    private string Describe(Move move) =>
        $"{result.Types[move.Source]} -> {result.Types[move.Target]} goes from {Words.Fixed(move.From, 3)} to {Words.Fixed(move.To, 3)}";

    private sealed record Move(int Target, int Source, double From, double To)
    {
        public double Size => Math.Abs(To - From);
    }
}
