using System.Diagnostics.CodeAnalysis;
using Hawkline.Data;
using Hawkline.Declustering;
using Hawkline.Empirical;
using Hawkline.Estimation;
using Hawkline.Estimation.Branching.Analysis;
using Hawkline.Estimation.Solvers.Alternating;
using Hawkline.Events;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Predicting;
using Hawkline.Prices;
using Hawkline.Realism;
using Hawkline.Reports.Branching;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Descriptions;
using Hawkline.Reports.Output;
using Hawkline.Reports.Predicting;
using Hawkline.Reports.Prices;
using Hawkline.Reports.Realism;
using Hawkline.Reports.Selection;
using Hawkline.Reports.Trading;
using Hawkline.Selection;
using Hawkline.Simulation;
using Hawkline.Trading;

namespace Hawkline.Reports;

/// <summary>
/// Gives each result its <see cref="Reports.Summary"/>. Where the episodes were read from files, pass the <see cref="EventData"/>, and the
/// summary has the reader's notes, the scheme and the times of day.
/// </summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "Each overload extends another type, so no call can be ambiguous.")]
public static class SummaryExtensions
{
    /// <summary>The counts of the events, and what became of every row.</summary>
    public static Summary Summary(this EventData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return data.Episodes.Count > 0
            ? new Summary(json => EventsOutput.Write(json, data), () => EventsOutput.Text(data))
            {
                Notes = data.Notes,
                Title = "Events",
            }.WithInputWarnings(data.Warnings)
            : throw new ArgumentException("A stream keeps no episodes to count. Read the inputs whole.", nameof(data));
    }

    /// <summary>The estimates, the endogeneity and the tests of the residuals. The JSON is the model file.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="data">What was read.</param>
    /// <param name="dataName">What the page's title calls the data. Null for its files' names.</param>
    public static Summary Summary(this FitResult fit, EventData? data = null, string? dataName = null)
    {
        ArgumentNullException.ThrowIfNull(fit);
        IReadOnlyList<EventSeries> episodes = fit.Detail is AlternatingDetail streamed ? streamed.Outlines : fit.Score.Episodes;
        EventData read = Source(data, episodes, fit.Model.Data);
        return new Summary(_ => { }, () => FitPage.Of(fit, read))
        {
            Document = fit.Model.ToJson,
            Notes = read.Notes,
            Warnings = ModelReport.Warnings(fit.Warnings, fit.Model, fit.Score),
            Report = (execution, progress) => new ModelReport(read, execution, progress).OfFit(fit, dataName),
        }.WithInputWarnings(read.Warnings);
    }

    /// <summary>The score, the tests of the residuals, the endogeneity and the measures.</summary>
    /// <param name="assessment">The assessment.</param>
    /// <param name="data">What was read.</param>
    /// <param name="modelName">What the page's title calls the model.</param>
    public static Summary Summary(this Assessment assessment, EventData? data = null, string modelName = "The model")
    {
        ArgumentNullException.ThrowIfNull(assessment);
        EventData read = Source(data, assessment.Score.Episodes, assessment.Model.Data);
        return new Summary(json => ScoreJson.Write(json, assessment, read), () => ScorePage.Of(assessment, read))
        {
            Notes = read.Notes,
            Warnings = [.. assessment.Measures.Warnings, .. ModelReport.Warnings(assessment.Warnings, assessment.Model, assessment.Score)],
            Report = (execution, progress) => new ModelReport(read, execution, progress).OfScore(assessment, modelName),
        }.WithInputWarnings(read.Warnings);
    }

    /// <summary>The models in order, with the tests between them.</summary>
    public static Summary Summary(this Ranking ranking, EventData? data = null)
    {
        ArgumentNullException.ThrowIfNull(ranking);
        EventData read = Source(data, ranking.Inputs, ranking.Best.Model.Data);
        return new Summary(json => CompareJson.Write(json, ranking, read), () => ComparePage.Of(ranking, read))
        {
            Notes = [.. read.Notes, .. ranking.Notes],
            Warnings = ranking.Warnings,
            Report = (_, _) => CompareReport.Of(ranking, ComparePage.Facts(ranking, read)),
        }.WithInputWarnings(read.Warnings);
    }

    /// <summary>The matrix, the ancestor fractions, and how they change with the half-width and the time of day.</summary>
    public static Summary Summary(this BranchingAnalysis analysis, EventData? data = null)
    {
        ArgumentNullException.ThrowIfNull(analysis);
        EventData read = Source(data, analysis.Inputs, new());
        (string, string)[] Facts() => [.. DataFacts.Of(read), .. BranchingTables.Facts(analysis)];
        return new Summary(json => BranchingJson.Write(json, analysis, read), () => BranchingPage.Of(analysis, Facts(), !read.HasTable))
        {
            Notes = read.Notes,
            Warnings = analysis.Warnings,
            Report = (_, _) => BranchingReport.Of(analysis, Facts(), clock: !read.HasTable, Axes.Time(read)),
        }.WithInputWarnings(read.Warnings);
    }

    /// <summary>The empirical statistics. The histograms and the covariance are in the JSON and the page.</summary>
    public static Summary Summary(this Description description, EventData? data = null)
    {
        ArgumentNullException.ThrowIfNull(description);
        EventData read = Source(data, description.Inputs, new());
        (string, string)[] facts = DataFacts.Of(read, description.Events, description.TiedShare);
        return new Summary(json => DescriptionJson.Write(json, description, read), () => DescriptionPage.Of(description, facts))
        {
            Notes = [.. read.Notes, .. description.Notes],
            Warnings =
                description.Events == 0
                    ? [$"The window holds no events. Check {OptionName.From}, {OptionName.To} and {OptionName.Events}."]
                    : [],
            Report = (_, _) => DescriptionReport.Of(description, read, facts),
        }.WithInputWarnings(read.Warnings);
    }

    /// <summary>The exogenous shares, and how well the classifier does.</summary>
    public static Summary Summary(this DeclusteredEvents events, EventData? data = null)
    {
        ArgumentNullException.ThrowIfNull(events);
        EventData read = Source(data, events.Inputs, events.Model.Data);
        (string, string)[] Facts() => [.. DataFacts.Of(read), events.ThresholdFact()];
        return new Summary(json => DeclusterJson.Write(json, events, read), () => new Page(Facts()).Tables(events.Tables()))
        {
            Notes = read.Notes,
            Warnings = [.. events.Warnings, .. TransitionCheck.Warnings(events.Model, events.Inputs)],
            Report = (_, _) => DeclusterReport.Of(events, Facts()),
        }.WithInputWarnings(read.Warnings);
    }

    /// <summary>The next event, and the counts and the price at the horizon.</summary>
    public static Summary Summary(this Forecast forecast)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        Page Text() => new Page(forecast.Facts()).Tables(forecast.Tables()).Lines("Assumptions", forecast.Assumptions);
        return new Summary(json => ForecastJson.Write(json, forecast), Text)
        {
            Warnings = forecast.Warnings,
            Report = (_, _) => ForecastReport.Of(forecast),
        };
    }

    /// <summary>The shortfall, the fills and the impact, and how they change with the quantity and the duration.</summary>
    public static Summary Summary(this TradingCost cost)
    {
        ArgumentNullException.ThrowIfNull(cost);
        Page Text() =>
            new Page(TradingText.Facts(cost))
                .Lines("Findings", TradingText.Findings(cost))
                .Tables([TradingText.Shortfall(cost), TradingText.Fills(cost), TradingText.Impact(cost), .. TradingText.Curves(cost)])
                .Lines("Assumptions", cost.Assumptions);
        return new Summary(json => TradingJson.Write(json, cost), Text)
        {
            Notes = cost.Order.Options.Schedule.Notes,
            Warnings = cost.Warnings,
            Report = (_, _) => TradingReport.Of(cost),
        };
    }

    /// <summary>Each type's residual impact, descendants and relaxation time.</summary>
    public static Summary Summary(this PriceImpact impact)
    {
        ArgumentNullException.ThrowIfNull(impact);
        return new Summary(json => ImpactJson.Write(json, impact), () => new Page(impact.Facts()).Tables(impact.Tables()))
        {
            Warnings = impact.Warnings,
            Report = (_, _) => ImpactReport.Of(impact),
        };
    }

    /// <summary>Each statistic of the real and the simulated market, and what the simulator gets wrong.</summary>
    public static Summary Summary(this RealismCheck check)
    {
        ArgumentNullException.ThrowIfNull(check);
        return RealismOutput.Summary(check);
    }

    /// <summary>The scores of the predictions beside those of the baselines, and whether the model beats them.</summary>
    public static Summary Summary(this WalkForward walk)
    {
        ArgumentNullException.ThrowIfNull(walk);
        return PredictionText.Summary(walk);
    }

    /// <summary>The window, the seed and the counts of the events.</summary>
    public static Summary Summary(this SimulatedTable table)
    {
        ArgumentNullException.ThrowIfNull(table);
        return new Summary(json => SimulationOutput.Write(json, table), () => SimulationOutput.Text(table))
        {
            Warnings = table.Warnings,
            Title = "Simulation",
        };
    }

    /// <summary>The data as it was read. A stream keeps no episodes, and series made in memory count as a table.</summary>
    private static EventData Source(EventData? data, IReadOnlyList<EventSeries> episodes, DataSettings settings) =>
        data is null ? new EventData(episodes, settings, new RowCounts(), []) { HasTable = true }
        : data.Episodes.Count == 0 ? data.With(episodes)
        : data;
}
