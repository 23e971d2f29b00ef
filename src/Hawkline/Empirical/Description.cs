using Hawkline.Events;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Empirical;

/// <summary>What some episodes look like, with no model.</summary>
internal sealed class Description
{
    private static readonly string[] UsualStates = ["imbalance_state", "spread_state", "state"],
        UsualCovariates = ["imbalance", "spread"];

    private readonly List<string> _notes = [];

    /// <param name="episodes">Episodes of one process.</param>
    /// <param name="states">Columns of labels. With none, those of an order book that the data has.</param>
    /// <param name="covariates">Columns of numbers. With none, the imbalance and the spread if the data has them.</param>
    /// <param name="width">The bins of the rate along the clock, or null for round ones.</param>
    /// <param name="execution">The threads to use.</param>
    /// <param name="progress">Takes reports.</param>
    public Description(
        IReadOnlyList<EventSeries> episodes,
        string[] states,
        string[] covariates,
        decimal? width,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        void Reach(double fraction)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            progress?.Report(new WorkProgress("describing", fraction));
        }

        Episodes.RequireTime(episodes);
        Types = Episodes.Types(episodes);
        EventSeries[] typed = [.. episodes.Select(episode => Episodes.WithTypes(episode, Types))];
        (Counts, TiedShare, ObservedTime) = (Episodes.Counts(typed, Types), TiedEvents.Share(typed), Episodes.ObservedTime(typed));
        Rate = RateProfile.Of(typed, width);
        States = Tables(typed, states, UsualStates, column => StateTable.Of(typed, column, execution.Cancellation));
        Reach(0.1);
        Curves = Tables(typed, covariates, UsualCovariates, column => IntensityCurve.Of(typed, column, execution.Cancellation));
        Reach(0.2);
        Prices = PriceMoves.AppliesTo(typed)
            ? Optional("The price moves are", () => new PriceMoves(typed, width, execution.Cancellation))
            : null;
        Reach(0.3);

        double clockStep = LagBins.ClockStep(typed);
        var waits = new WaitingTimes[Types.Length + 1];
        execution.For(waits.Length, (at, _) =>
            waits[at] = new WaitingTimes(
                at == 0 ? "all events" : Types[at - 1],
                WaitingTimes.Between(typed, at == 0 ? null : at - 1),
                clockStep
            )
        );
        (Waits, TypeWaits) = (waits[0], waits[1..]);
        Covariance = EmpiricalCovariance.Of(typed, Waits, execution, done => Reach(0.5 + (done / 2)));
        if (Covariance is null)
        {
            _notes.Add("The covariance is left out, since too few events have different times.");
        }
        else if (Counts.Count(count => count > 0) > EmpiricalCovariance.MostTypes)
        {
            _notes.Add($"The covariance is that of the {Words.Count(EmpiricalCovariance.MostTypes)} busiest types.");
        }
    }

    public string[] Types { get; }

    public int[] Counts { get; }

    public long Events => Counts.Sum(count => (long)count);

    public double TiedShare { get; }

    public double ObservedTime { get; }

    public RateProfile Rate { get; }

    /// <summary>Between events of any type.</summary>
    public WaitingTimes Waits { get; }

    /// <summary>Between events of each type.</summary>
    public WaitingTimes[] TypeWaits { get; }

    public StateTable[] States { get; }

    public IntensityCurve[] Curves { get; }

    public EmpiricalCovariance? Covariance { get; }

    /// <summary>Null unless the data is an order book.</summary>
    public PriceMoves? Prices { get; }

    /// <summary>What was left out, and why.</summary>
    public IReadOnlyList<string> Notes => _notes;

    private T[] Tables<T>(EventSeries[] episodes, string[] asked, string[] usual, Func<string, T> make)
        where T : class =>
        asked.Length > 0
            ? [.. asked.Distinct().Select(make)]
            :
            [
                .. usual
                    .Where(column => episodes.All(episode => episode.HasColumn(column)))
                    .Select(column => Optional($"Column {Words.Quote(column)} is", () => make(column)))
                    .OfType<T>(),
            ];

    /// <summary>A column that nobody asked for must not stop the rest.</summary>
    private T? Optional<T>(string subject, Func<T> make)
        where T : class
    {
        try
        {
            return make();
        }
        catch (InputException fault)
        {
            _notes.Add($"{subject} left out. {fault.Message}");
            return null;
        }
    }
}
