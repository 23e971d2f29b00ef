using Hawkline.Events;
using Hawkline.Text;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching.Analysis;

/// <summary>
/// A branching matrix with what section 4.3 of Achab et al. goes on to ask of it: ancestry, other half-widths, and the time of day.
/// </summary>
public sealed class BranchingAnalysis
{
    /// <summary>The other half-widths, as multiples of the one in use.</summary>
    private static readonly double[] Multiples = [1.0 / 64, 1.0 / 16, 0.25, 0.5, 1, 2, 4, 16];

    private readonly List<string> _warnings = [];

    private BranchingAnalysis(
        IReadOnlyList<EventSeries> episodes,
        BranchingAnalysisOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        Episodes.RequireTime(episodes);
        (Inputs, Window) = (episodes, Window.Around(episodes));
        Window[] slots = TimeSlots.Cut(Window, options.Slot, usual: 3, most: 100, $"{OptionName.Slot}"),
            steps = TimeSlots.Cut(Window, options.Bin, usual: 26, most: 2000, $"{OptionName.BaselineBin}");
        Result = BranchingEstimator.Estimate(episodes, options.Estimator, progress, cancellation);
        _warnings.AddRange(Result.Warnings);
        Groups =
            options.Groups.Count > 0
                ? [.. options.Groups.Select(group => TypeGroup.Of(group.Name, group.Types, Result.Types))]
                : TypeNames.DefaultGroups(Result.Types);
        Asymmetry? gaps = Analysis.Asymmetry.Of(Result);
        Asymmetry = gaps is null ? null : (gaps.Mean, gaps.Largest, gaps.Expected);
        _warnings.AddRange(gaps?.Warnings() ?? []);

        string[] types = Episodes.Types(episodes);
        episodes = [.. episodes.Select(episode => Episodes.WithTypes(episode, types))];
        BranchingOptions plain = Result.Options with { Replicates = 0 };
        HalfWidthRefits = Refits(
            Result.Method == BranchingMethod.Nphc ? Multiples : [],
            multiple =>
                multiple == 1 ? new Refit(Window, Result, Result) : Again(Window, plain with { HalfWidth = multiple * plain.HalfWidth }),
            progress.Stage("other half-widths")
        );
        SlotRefits = Refits(slots.Length > 1 ? slots : [], slot => Again(slot, plain), progress.Stage("slots"));
        if (slots.Length > 1 && SlotRefits.Length < slots.Length)
        {
            _warnings.Add(MissingSlots(slots));
        }

        Intraday =
        [
            .. steps
                .Select(step => StepOf(TimeSlots.Within(episodes, step), step, types, options.Slot is null ? [] : SlotRefits))
                .OfType<BaselineStep>(),
        ];

        Refit? Again(Window window, BranchingOptions changed)
        {
            try
            {
                return
                    TimeSlots.Within(episodes, window) is { Length: > 0 } part
                    && BranchingEstimator.Estimate(part, changed, progress: null, cancellation) is var result
                    && result.Types.Intersect(Result.Types).Any()
                    ? new Refit(window, result, Result)
                    : null;
            }
            catch (InputException)
            {
                // The part is too short for the half-width, is empty, or has no usable matrix.
                return null;
            }
        }
    }

    /// <summary>The smallest window that holds all the episodes.</summary>
    public Window Window { get; }

    /// <summary>The estimate for the whole window.</summary>
    public BranchingResult Result { get; }

    /// <summary>The estimate's own, and those of the analysis.</summary>
    public IReadOnlyList<string> Warnings => _warnings.AsReadOnly();

    /// <summary>For NPHC, the estimate at each half-width that the data allows, from a 64th of the one in use to 16 times it.</summary>
    public IReadOnlyList<BranchingResult> ByHalfWidth => [.. HalfWidthRefits.Select(refit => refit.Result)];

    /// <summary>The estimate in each slot of the day that has one.</summary>
    public IReadOnlyList<(Window Window, BranchingResult Result)> Slots => [.. SlotRefits.Select(refit => (refit.Window, refit.Result))];

    /// <summary>Each type's rate of exogenous events, in each bin of the day that has observed time.</summary>
    public IReadOnlyList<(Window Window, IReadOnlyList<double> Baseline)> IntradayBaseline =>
        [.. Intraday.Select(step => (step.Window, step.Baseline.AsReadOnly()))];

    /// <summary>
    /// The mean and the largest difference between G's buy and sell entries, a rough measure of its error, and the mean that the
    /// bootstrap's noise alone would give. Null where no type has an opposite.
    /// </summary>
    public (double Mean, double Largest, double? Expected)? Asymmetry { get; }

    /// <summary>The episodes as they were given.</summary>
    internal IReadOnlyList<EventSeries> Inputs { get; }

    internal TypeGroup[] Groups { get; }

    /// <summary>For NPHC, the matrix at each half-width that the data allows.</summary>
    internal Refit[] HalfWidthRefits { get; }

    internal Refit[] SlotRefits { get; }

    internal BaselineStep[] Intraday { get; }

    /// <summary>Estimates the matrix in the episodes' windows, and again in parts of them.</summary>
    /// <param name="episodes">Independent episodes of one process, such as days.</param>
    /// <param name="options">Null for NPHC, with the defaults.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">There is no usable matrix, a group names an unknown type, or a width is too small.</exception>
    public static BranchingAnalysis Of(
        IReadOnlyList<EventSeries> episodes,
        BranchingAnalysisOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new BranchingAnalysisOptions();
        if (options.Fault is { } fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        return new BranchingAnalysis(episodes, options, progress, cancellationToken);
    }

    /// <summary>The change that noise alone would give a slot, from the whole's standard errors. Null without them.</summary>
    internal double? ExpectedChange(Refit slot) =>
        Result.StandardErrors?.Average(row => row.Average())
        * Math.Sqrt(2 / Math.PI * (double)(((Window.To - Window.From) / (slot.Window.To - slot.Window.From)) - 1));

    /// <summary>The entries that are largest in size, largest first.</summary>
    internal (int Target, int Source)[] Strongest(int count) =>
        [
            .. Result
                .Offspring.Branching.EnumerateIndexed(Zeros.Include)
                .OrderByDescending(entry => Math.Abs(entry.Item3))
                .Take(count)
                .Select(entry => (entry.Item1, entry.Item2)),
        ];

    private static Refit[] Refits<T>(T[] parts, Func<T, Refit?> refit, Action<double> progress)
    {
        List<Refit?> refits = [];
        foreach (T part in parts)
        {
            refits.Add(refit(part));
            progress((double)refits.Count / parts.Length);
        }

        return [.. refits.OfType<Refit>()];
    }

    private string MissingSlots(Window[] slots) =>
        $"No matrix for {Words.Count(slots.Length - SlotRefits.Length)} of the {Words.Count(slots.Length)} slots: "
        + $"{Words.List(slots.Except(SlotRefits.Select(refit => refit.Window)).Select(slot => slot.ToString()), 3)}. "
        + (
            Result.HalfWidth is null
                ? $"They hold too few events. Give a wider {OptionName.Slot}."
                : "They are shorter than ten half-widths, or their events are too few or too uneven for the method. "
                    + $"Give a wider {OptionName.Slot} or a smaller {OptionName.HalfWidth}."
        );

    /// <summary>
    /// G is that of the slot that holds the step's middle, if that has every type and is stable, and else that of the whole.
    /// </summary>
    private BaselineStep? StepOf(EventSeries[] episodes, Window step, string[] types, Refit[] slots)
    {
        if (episodes.Length == 0)
        {
            return null;
        }

        (int[] counts, double time, decimal middle) = (
            Episodes.Counts(episodes, types),
            Episodes.ObservedTime(episodes),
            (step.From + step.To) / 2
        );
        double[] rates = [.. Result.Types.Select(type => counts[Array.IndexOf(types, type)] / time)];
        BranchingResult? slot = Array.Find(slots, each => each.Window.From <= middle && middle < each.Window.To)?.Result;
        BranchingResult held = slot is { SpectralRadius: < 1 } && slot.Types.SequenceEqual(Result.Types) ? slot : Result;
        return new BaselineStep(step, rates, Offspring.BaselineFor(held.Offspring.Branching, rates));
    }
}

/// <summary>Each type's rate in a short span of the day, and the exogenous part of it, μ = (I − G) Λ.</summary>
internal sealed record BaselineStep(Window Window, double[] MeanIntensity, double[] Baseline);
