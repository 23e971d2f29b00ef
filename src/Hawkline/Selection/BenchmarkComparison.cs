using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Encodings;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Selection;

/// <summary>
/// Sets models against the ordinary Hawkes process whose types are pairs of an event's type and the state that it leaves, (4.2) of
/// Morariu-Patrichi and Pakkanen. That benchmark also explains the states, so each model is given transition matrices on the same column.
/// </summary>
/// <param name="Column">The states.</param>
/// <param name="Models">Best first, as in a <see cref="Ranking"/>. The benchmark is among them.</param>
/// <param name="Warnings">Of the benchmark's fit.</param>
internal sealed record BenchmarkComparison(string Column, JointModel[] Models, string[] Warnings)
{
    public const string BenchmarkName = "event x state";

    /// <summary>Out of sample each transition counts this much more, so that one that was never seen is not impossible.</summary>
    private const double PriorCount = 0.5;

    private const int MostPairs = 200;

    public JointModel Benchmark => Array.Find(Models, model => model.Name == BenchmarkName)!;

    public string Finding
    {
        get
        {
            (JointModel other, bool wins) = (Array.Find(Models, model => model != Benchmark)!, Models[0] == Benchmark);
            double? z = other.Test is null ? null : RobustZAgainstBest(wins ? other : Benchmark);
            string margin = z switch
            {
                null => $"by {Words.Fixed(Math.Abs(Benchmark.Aic - other.Aic), 1)} in AIC",
                double.NaN => "in the test sample, where an event is given no intensity",
                _ => $"with a robust z of {Words.Fixed(Math.Abs(z.Value), 1)} in the test sample",
            };
            string verdict =
                z > -Ranking.Critical ? "cannot be told at the 5% level from"
                : wins ? "beats"
                : "loses to";
            return $"With the transitions of {Column}, the process on event x state types {verdict} {other.Name}, {margin}.";
        }
    }

    public double ZAgainstBest(JointModel model) => model.Test!.Pointwise.ZAgainst(Models[0].Test!.Pointwise);

    public double RobustZAgainstBest(JointModel model) => model.Test!.Pointwise.RobustZAgainst(Models[0].Test!.Pointwise);

    /// <summary>The samples with the column learnt, if it has to be. It refuses a column that cannot give states.</summary>
    public static (Samples Samples, string[] Names) Prepare(Samples samples, string column)
    {
        LearntEncoding[] encodings = LearntEncoding.Learn([column], samples.Training);
        samples = samples.Select(episode => LearntEncoding.Apply(encodings, episode));
        string[] names = Episodes.LabelNames([.. samples.Training, .. samples.Test], column);
        int pairs = names.Length * samples.Training[0].Types.Count;
        return pairs <= MostPairs
            ? (samples, names)
            : throw new InputException(
                $"{OptionName.Rival.With(column)} makes {Words.Count(pairs)} pairs of a type and a state, and at most "
                    + $"{Words.Count(MostPairs)} can be "
                    + "fitted. Use a column with fewer labels, or fewer types."
            );
    }

    public static BenchmarkComparison Run(
        Ranking ranking,
        string column,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        (Samples samples, string[] names) = Prepare(ranking.Samples, column);
        IReadOnlyList<string> types = samples.Training[0].Types;
        double[][][] counts = TransitionCounts.Of(samples.Training, TransitionCounts.States(samples.Training, column, names), names.Length);
        StateProcess Process(double prior) =>
            new(
                column,
                names,
                types.Zip(counts, (type, matrix) => KeyValuePair.Create(type, Array.ConvertAll(matrix, row => Shares(row, prior))))
            );

        Samples paired = samples.Select(episode => Paired(episode, column, names));
        FitOptions plain = options with { Method = FitMethod.Mle, Errors = StandardErrors.None };
        HawkesModel benchmark = Estimator.Run(ModelSpec.Parse("std-1"), paired.Training, plain, execution, progress).Model;
        JointScore OfBenchmark(EventSeries[] episodes)
        {
            ModelScore score = Scorer.Score(benchmark, episodes, full: true, execution);
            return new JointScore(
                PointwiseLikelihood.Sum(PointwiseLikelihood.ByType(score)),
                [.. score.Types.Where(type => type.Events > 0).Select(type => type.Check)]
            );
        }

        IEnumerable<JointModel> models = ranking
            .Models.Select(each => new JointModel(
                each.Name,
                each.Fit.Parameters + TransitionCounts.Parameters(counts),
                Score(each.Model, samples.Training, Process(0), execution),
                ranking.HasTestSample ? Score(each.Model, samples.Test, Process(PriorCount), execution) : null
            ))
            .Append(
                new JointModel(
                    BenchmarkName,
                    benchmark.Fit!.Parameters,
                    OfBenchmark(paired.Training),
                    ranking.HasTestSample ? OfBenchmark(paired.Test) : null
                )
            );
        return new BenchmarkComparison(
            column,
            [.. models.OrderByDescending(model => model.Test?.Pointwise.LogLikelihood ?? 0).ThenBy(model => model.Aic)],
            [.. benchmark.Fit.Warnings.Select(warning => $"{BenchmarkName}: {warning}")]
        );
    }

    private static double[] Shares(double[] counts, double prior) =>
        counts.Sum() + (prior * counts.Length) is > 0 and double all
            ? [.. counts.Select(count => (count + prior) / all)]
            : Shares(counts, 1);

    private static EventSeries Paired(EventSeries episode, string column, string[] names)
    {
        (short[] states, short[] codes) = (Episodes.LabelCodes(episode, column, names), episode.Codes.ToArray());
        for (int row = 0; row < codes.Length; row++)
        {
            codes[row] = codes[row] == EventSeries.NoType ? codes[row] : (short)((codes[row] * names.Length) + states[row]);
        }

        return episode.With(
            codes: codes,
            types: [.. episode.Types.SelectMany(type => names.Select(name => TotalResiduals.NameOf(type, name)))]
        );
    }

    /// <summary>The intensity of a pair is that of its type times the chance of its transition.</summary>
    private static JointScore Score(HawkesModel model, EventSeries[] episodes, StateProcess process, Execution execution)
    {
        ModelScore score = Scorer.Score(model, episodes, full: true, execution, progress: null, process);
        (int count, double transitions) = (process.Names.Count, 0);
        List<double>[] logs = [.. Enumerable.Range(0, model.Types.Count * count).Select(_ => new List<double>())];
        double[][] byType = [.. score.Types.Select(type => Array.ConvertAll(type.Path.Intensities, Math.Log))];
        int[] seen = new int[model.Types.Count];
        foreach ((EventSeries episode, short[] states) in episodes.Zip(TransitionCounts.States(episodes, process.Column, process.Names)))
        {
            foreach (Interval interval in episode.Intervals)
            {
                for (int row = interval.FirstRow; row < interval.EndRow; row++)
                {
                    if (episode.Codes[row] is not EventSeries.NoType and short type)
                    {
                        double chance = Math.Log(process.Transitions[model.Types[type]][states[episode.RowSeenBy(row)]][states[row]]);
                        byType[type][seen[type]] += chance;
                        logs[(type * count) + states[row]].Add(byType[type][seen[type]++]);
                        transitions += chance;
                    }
                }
            }
        }

        return new JointScore(
            new PointwiseLikelihood(
                score.LogLikelihood + transitions,
                Array.ConvertAll(logs, list => list.ToArray()),
                TimeBlocks.Sum(byType.Select((own, type) => TimeBlocks.LogLikelihoods(score, type, own)))
            ),
            [.. score.Totals.Select(total => total.Check)]
        );
    }
}

/// <summary>One model's place in a <see cref="BenchmarkComparison"/>.</summary>
/// <param name="Name">Its spec, or the benchmark's name.</param>
/// <param name="Parameters">Those of the intensities, and the free transition probabilities.</param>
/// <param name="Training">In sample.</param>
/// <param name="Test">Null without a test sample.</param>
internal sealed record JointModel(string Name, int Parameters, JointScore Training, JointScore? Test)
{
    public double Aic => (2 * Parameters) - (2 * Training.Pointwise.LogLikelihood);

    public double Bic => (Parameters * Math.Log(Training.Checks.Sum(check => check.Count))) - (2 * Training.Pointwise.LogLikelihood);
}

/// <summary>How well a model explains both the events and the state that each leaves.</summary>
/// <param name="Pointwise">The log-likelihood with the transitions, by type and then by state.</param>
/// <param name="Checks">Of the total residuals, for each type and state that has events.</param>
internal sealed record JointScore(PointwiseLikelihood Pointwise, ResidualCheck[] Checks)
{
    /// <summary>The KS statistic, averaged over the events.</summary>
    public double MeanKs => Checks.Sum(check => check.Count * check.Ks!.Statistic) / Checks.Sum(check => check.Count);
}
