using Hawkline.Events;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Empirical;

/// <summary>What some episodes look like, with no model.</summary>
public sealed class Description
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
    internal Description(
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
        Inputs = episodes;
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

    internal string[] Types { get; }

    internal int[] Counts { get; }

    /// <summary>The number of events in the windows.</summary>
    public long Events => Counts.Sum(count => (long)count);

    /// <summary>The share of them that have the same time as another.</summary>
    public double TiedShare { get; }

    /// <summary>The seconds in all the windows, less halts.</summary>
    public double ObservedTime { get; }

    /// <summary>The number of events of each type.</summary>
    public IReadOnlyDictionary<string, int> CountByType => Types.Zip(Counts).ToDictionary();

    /// <summary>The mean time from one event to the next, in seconds.</summary>
    public double MeanWait => Waits.Mean;

    /// <summary>Its median, which is 0.69 of the mean for a Poisson process.</summary>
    public double MedianWait => Waits.Median;

    /// <summary>Each type's events a second in each bin of the input's clock, or NaN where no time was observed.</summary>
    public IReadOnlyList<(string Type, double From, double To, double Rate)> IntradayRates =>
        [.. EachRate(Rate.Rates).Select(each => (each.Type, Rate.Edges[each.Bin], Rate.Edges[each.Bin + 1], each.Rate))];

    /// <summary>The waits above zero, in seconds: between any events, under a null type, and then within each type.</summary>
    public IReadOnlyList<(string? Type, double From, double To, long Count)> WaitHistogram =>
        [
            .. from waits in TypeWaits.Prepend(Waits)
            from bin in waits.Counts.Index()
            select (waits == Waits ? null : waits.Name, waits.Edges[bin.Index], waits.Edges[bin.Index + 1], (long)bin.Item),
        ];

    /// <summary>Each type's events a second in each state of <see cref="DescriptionOptions.States"/>, or NaN if it never holds.</summary>
    public IReadOnlyList<(string Type, string Column, string State, double Rate)> RatesByState =>
        [
            .. from table in States
            from each in EachRate(table.Tally.Rates)
            select (each.Type, table.Column, table.Names[each.Bin], each.Rate),
        ];

    /// <summary>The same in bins of each column of <see cref="DescriptionOptions.Against"/>, by the value of the bin.</summary>
    public IReadOnlyList<(string Type, string Column, double Value, double Rate)> RatesByCovariate =>
        [
            .. from curve in Curves
            from each in EachRate(curve.Tally.Rates)
            select (each.Type, curve.Column, curve.Values[each.Bin], each.Rate),
        ];

    /// <summary>Cov(dN_target(t + lag), dN_source(t)) / dt dlag, in bins of the lag. Empty with too few different times.</summary>
    public IReadOnlyList<(string Target, string Source, double From, double To, double Density)> CovarianceDensities =>
        [
            .. from target in (Covariance?.Types ?? []).Index()
            let covariance = Covariance!
            from source in covariance.Types.Index()
            from bin in covariance.Densities(target.Index, source.Index).Index()
            select (target.Item, source.Item, covariance.Edges[bin.Index], covariance.Edges[bin.Index + 1], bin.Item),
        ];

    /// <summary>How often the mid moves by each signed number of ticks. Empty unless the data is an order book.</summary>
    public IReadOnlyList<(double Ticks, long Count)> JumpHistogram => (Prices?.Jumps ?? []).AsReadOnly();

    /// <summary>What the statistics show, in sentences.</summary>
    public IReadOnlyList<string> Findings => [.. DescriptionFindings.Of(this)];

    /// <summary>The episodes as they were given.</summary>
    internal IReadOnlyList<EventSeries> Inputs { get; }

    internal RateProfile Rate { get; }

    /// <summary>Between events of any type.</summary>
    internal WaitingTimes Waits { get; }

    /// <summary>Between events of each type.</summary>
    internal WaitingTimes[] TypeWaits { get; }

    internal StateTable[] States { get; }

    internal IntensityCurve[] Curves { get; }

    internal EmpiricalCovariance? Covariance { get; }

    /// <summary>Null unless the data is an order book.</summary>
    internal PriceMoves? Prices { get; }

    /// <summary>What was left out, and why.</summary>
    public IReadOnlyList<string> Notes => _notes.AsReadOnly();

    /// <summary>Works out the rates, waiting times, states, covariances and price moves in the episodes' windows.</summary>
    /// <param name="episodes">Independent episodes of one process, such as days.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The windows hold no time, or a column that was asked for is missing.</exception>
    public static Description Of(
        IReadOnlyList<EventSeries> episodes,
        DescriptionOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new DescriptionOptions();
        if (options.Fault is { } fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        Execution execution = Execution.With(options.Threads, cancellationToken);
        return new Description(episodes, [.. options.States], [.. options.Against], options.Bin, execution, progress);
    }

    private IEnumerable<(string Type, int Bin, double Rate)> EachRate(Func<int, double[]> ofType) =>
        Types.SelectMany((type, at) => ofType(at).Select((rate, bin) => (type, bin, rate)));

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
