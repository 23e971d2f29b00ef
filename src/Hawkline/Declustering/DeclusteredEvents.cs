using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Declustering;

/// <summary>Each event's chance of being exogenous, with the threshold classifier of section 3.3.3 of Labyad's thesis.</summary>
public sealed class DeclusteredEvents
{
    internal const string MechanismColumn = "mechanism";

    private const double UsualEvents = 300_000;

    private readonly List<string> _warnings = [];

    internal DeclusteredEvents(
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        DeclusterOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress = null
    )
    {
        model.Structure.Require(Capability.Declustering, "declustered");
        Hawkline.Events.Episodes.RequireTime(episodes);
        (Model, Inputs, Options) = (model, episodes, options);
        Episodes = [.. model.Prepare(episodes).Select(episode => new DeclusteredEpisode(model, episode, execution))];
        Probabilities = [.. Episodes.SelectMany(episode => episode.Exogenous)];
        if (Probabilities.Count == 0)
        {
            throw InputException.At(episodes[0].Name, $"there are no events in the window. Give a longer one with {OptionName.From} and "
                + $"{OptionName.To}.");
        }

        if (Episodes.Sum(episode => episode.Impossible) is > 0 and int impossible)
        {
            _warnings.Add($"The model gives no intensity to {Words.Count(impossible, "event")}. They count as exogenous.");
        }

        By = options.By ?? (episodes.All(episode => episode.HasColumn(MechanismColumn)) ? MechanismColumn : null);
        string[] groups = By is null ? [] : [.. Episodes.SelectMany(episode => episode.Texts(By))];
        Labels.CheckCount(groups.Distinct().Count(), By ?? "");
        Labelled = options.Labels is { } column ? AgainstLabels(column) : null;

        Paths = options.Paths ?? (int)Math.Clamp(Math.Ceiling(UsualEvents * Episodes.Length / Probabilities.Count), 1, 1000);
        Calibration = Calibrate(execution, progress);
        Threshold = options.Threshold ?? Calibration?.BestThreshold(options.Beta) ?? 0.5;
        All = GroupShare.Of("all", Probabilities, Threshold);
        ByType = Shares(Episodes.SelectMany(episode => episode.Rows.Select(row => episode.Series.TypeAt(row)!)), model.Types);
        ByLabel = Shares(groups, Labels.Sorted(groups.Distinct()));
    }

    internal HawkesModel Model { get; }

    /// <summary>The episodes as they were given.</summary>
    internal IReadOnlyList<EventSeries> Inputs { get; }

    internal DeclusterOptions Options { get; }

    internal DeclusteredEpisode[] Episodes { get; }

    /// <summary>Each event's chance of being exogenous, episode by episode.</summary>
    public IReadOnlyList<double> Probabilities { get; }

    internal int Paths { get; }

    /// <summary>The classifier on simulated paths, whose parents are known. Null if there are none to be had.</summary>
    internal ClassifierScore? Calibration { get; }

    /// <summary>The classifier against the data's own labels.</summary>
    internal ClassifierScore? Labelled { get; }

    /// <summary>The least probability of an event that is called exogenous.</summary>
    public double Threshold { get; }

    /// <summary>The mean of the probabilities: the share of the events that the model expects to be exogenous.</summary>
    public double ExogenousShare => All.MeanProbability;

    /// <summary>The area under the classifier's ROC curve on simulated paths. Null if the paths explode or have no events.</summary>
    public Estimate? SimulatedRocArea => Calibration?.RocArea;

    /// <summary>The same against <see cref="DeclusterOptions.Labels"/>, if that was given.</summary>
    public Estimate? LabelledRocArea => Labelled?.RocArea;

    /// <summary>About 200 points of the curve on simulated paths, from no event called exogenous to all. Empty without an area.</summary>
    public IReadOnlyList<(double Threshold, double FalsePositiveRate, double Recall, double Precision)> SimulatedRoc => Roc(Calibration);

    /// <summary>The same against the labels.</summary>
    public IReadOnlyList<(double Threshold, double FalsePositiveRate, double Recall, double Precision)> LabelledRoc => Roc(Labelled);

    internal GroupShare All { get; }

    internal GroupShare[] ByType { get; }

    /// <summary>The column behind <see cref="ByLabel"/>.</summary>
    internal string? By { get; }

    internal GroupShare[] ByLabel { get; }

    /// <summary>What a reader of the figures should know.</summary>
    public IReadOnlyList<string> Warnings => _warnings.AsReadOnly();

    /// <summary>Declusters the events in the episodes' windows, and calibrates the classifier on simulated paths.</summary>
    /// <param name="model">The model.</param>
    /// <param name="episodes">Independent episodes of the process.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The windows hold no events, or a column is missing or cannot be used.</exception>
    public static DeclusteredEvents Of(
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        DeclusterOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new DeclusterOptions();
        if (options.Fault is { } fault)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        return new DeclusteredEvents(model, episodes, options, Execution.With(options.Threads, cancellationToken), progress);
    }

    /// <summary>Each episode's events, with columns for their probabilities, their classes and their likeliest parents.</summary>
    public IReadOnlyList<EventSeries> FindParents(CancellationToken cancellationToken = default)
    {
        Execution execution = Execution.With(Options.Threads, cancellationToken);
        return Array.ConvertAll(Episodes, episode => episode.Table(Threshold, new[] { By, Options.Labels }.OfType<string>(), execution));
    }

    private static (double, double, double, double)[] Roc(ClassifierScore? score) =>
        [.. score?.Curve(200).Select(point => (point.Threshold, point.FalsePositiveRate, point.Recall, point.Precision)) ?? []];

    private GroupShare[] Shares(IEnumerable<string> names, IEnumerable<string> order)
    {
        ILookup<string, double> groups = names.Zip(Probabilities).ToLookup(pair => pair.First, pair => pair.Second);
        return [.. order.Where(groups.Contains).Select(name => GroupShare.Of(name, groups[name], Threshold))];
    }

    private ClassifierScore? Calibrate(Execution execution, IProgress<WorkProgress>? progress)
    {
        SimulationPlan[] plans =
        [
            .. Episodes
                .Take(Paths)
                .Select(episode => new SimulationPlan(Model, SimulationOptions.Like(episode.Series) with { Parents = true })),
        ];
        var paths = new (double[] Probabilities, bool[] Exogenous)[Paths];
        int done = 0;
        try
        {
            execution.For(Paths, (index, _) =>
            {
                var maker = new PathMaker(plans[index % plans.Length], new RandomStream(Options.Seed, index), execution.Width);
                EventSeries series = maker.NextBatch(int.MaxValue, execution.Cancellation);
                var path = new DeclusteredEpisode(Model, series, execution with { Threads = 1 });
                paths[index] = (path.Exogenous, [.. path.Texts(PathRows.ParentColumn).Select(parent => parent == "0")]);
                progress?.Report(new WorkProgress("calibrating", (double)Interlocked.Increment(ref done) / Paths));
            });
        }
        catch (ExplosionException)
        {
            return Uncalibrated("explode, or have over 20 times as many events as the data");
        }

        var score = new ClassifierScore(paths.SelectMany(path => path.Probabilities), paths.SelectMany(path => path.Exogenous));
        return score.Events > 0 ? score : Uncalibrated("have no events");
    }

    private ClassifierScore? Uncalibrated(string cause)
    {
        _warnings.Add(
            $"The model's simulated paths {cause}, so the classifier is not calibrated"
                + (Options.Threshold is null ? $", and its threshold is 0.5. Give another with {OptionName.Threshold}." : ".")
        );
        return null;
    }

    private ClassifierScore AgainstLabels(string name)
    {
        List<(double Probability, bool Exogenous)> known = [];
        foreach (DeclusteredEpisode episode in Episodes)
        {
            Column column = episode.Series.GetColumn(name);
            foreach ((int row, double probability) in episode.Rows.Zip(episode.Exogenous))
            {
                if (column.TextAt(row) is { Length: > 0 } text)
                {
                    known.Add((probability, IsPositive(text) ?? throw Unreadable(column.Locate(episode.Series.Name, row), name, text)));
                }
            }
        }

        if (known.Count < Probabilities.Count)
        {
            _warnings.Add(
                $"Column {Words.Quote(name)} is empty for {Words.Count(Probabilities.Count - known.Count, "event")}, "
                    + "which its score leaves out."
            );
        }

        var score = new ClassifierScore(known.Select(each => each.Probability), known.Select(each => each.Exogenous));
        return score.Positives > 0 && score.Positives < score.Events
            ? score
            : throw InputException.At(
                Episodes[0].Series.Name,
                $"column {Words.Quote(name)} calls "
                    + $"{(score.Positives == 0 ? "none" : "all")} of the window's events "
                    + $"exogenous, so there is nothing to tell apart. Check {OptionName.Labels}, and give the exogenous events' value as "
                    + $"{OptionName.Positive}."
            );
    }

    private static InputException Unreadable(InputPlace place, string column, string text) =>
        InputException.At(
            place,
            $"column {Words.Quote(column)} holds {Words.Quote(text)}, and not 1 or 0. "
                + $"Give the exogenous events' value as {OptionName.Positive}."
        );

    private bool? IsPositive(string text)
    {
        text = Words.TryNumber(text, out double number) ? Words.Exact(number) : text;
        return Options.Positive is { } positive
            ? text == (Words.TryNumber(positive, out double wanted) ? Words.Exact(wanted) : positive)
            : text.ToUpperInvariant() switch
            {
                "1" or "TRUE" or "YES" => true,
                "0" or "FALSE" or "NO" => false,
                _ => null,
            };
    }
}

/// <summary>How exogenous a group of events is.</summary>
/// <param name="Name">The group.</param>
/// <param name="Events">Its number of events.</param>
/// <param name="MeanProbability">The share that the model expects to be exogenous.</param>
/// <param name="Classified">The share whose probability reaches the threshold.</param>
internal sealed record GroupShare(string Name, int Events, double MeanProbability, double Classified)
{
    public static GroupShare Of(string name, IEnumerable<double> probabilities, double threshold) =>
        new(name, probabilities.Count(), probabilities.Average(), probabilities.Average(probability => probability >= threshold ? 1.0 : 0));
}
