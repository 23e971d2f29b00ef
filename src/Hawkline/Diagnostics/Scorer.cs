using Hawkline.Events;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Diagnostics;

/// <summary>Evaluates any model on any data.</summary>
public static class Scorer
{
    /// <summary>Scores the episodes' windows. Columns that the model learnt are rebuilt by its own rules, not learnt again.</summary>
    /// <param name="model">The model.</param>
    /// <param name="episodes">Independent episodes of the process.</param>
    /// <param name="threads">The most threads to use; null for all cores. The result does not depend on it.</param>
    /// <param name="progress">Told as each type is done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The data has a type or a label that the model lacks, or lacks a column that it needs.</exception>
    public static ModelScore Score(
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        int? threads = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        return Score(model, episodes, full: true, Execution.With(threads, cancellationToken), progress);
    }

    /// <summary>
    /// Unless it is full, the score leaves out what a fit does not report: least squares, each event's intensity, next-type accuracy
    /// and total residuals. Those are by the model's own states, unless <paramref name="totalsBy"/> gives others.
    /// </summary>
    internal static ModelScore Score(
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        bool full,
        Execution execution,
        IProgress<WorkProgress>? progress = null,
        StateProcess? totalsBy = null
    )
    {
        Episodes.RequireTime(episodes);
        EventSeries[] prepared = model.Prepare(episodes);
        short[][]? states = model.States is { } process ? TransitionCounts.States(prepared, process.Column, process.Names) : null;
        var tracer = new PathTracer(model, prepared, states);
        var types = new TypeScore[model.Types.Count];
        RowDiagnostics? byRow = full ? new RowDiagnostics(prepared, totalsBy ?? model.States) : null;
        int done = 0;
        execution
            .SharedAmongTypes(types.Length, Episodes.Rows(prepared))
            .Types.For(types.Length, (type, _) =>
            {
                IntensityPath path = tracer.Trace(type, full, execution, rows: byRow is { NeedsRows: true });
                byRow?.Take(type, path);
                types[type] = new TypeScore(model.Types[type], path);
                progress?.Report(new WorkProgress("scoring", (double)Interlocked.Increment(ref done) / types.Length));
            });

        List<string> warnings =
        [
            .. model
                .UnsavedEncodings(episodes)
                .Select(name => $"The model has no saved rule for {name}, so it was learnt from this window."),
            .. types.Where(type => type.Events == 0).Select(type => $"There are no events of type {Words.Quote(type.Type)} in the window."),
            .. Sentences.Given([ForbiddenEvents.Of(prepared, types).Warning]),
        ];
        return new ModelScore(prepared, types, states is null ? null : ScoreTransitions(model, prepared, states, warnings), warnings)
        {
            Totals = byRow?.Totals ?? [],
            DeferredNextType = byRow?.NextType(model, execution),
        };
    }

    private static double ScoreTransitions(HawkesModel model, EventSeries[] episodes, short[][] states, List<string> warnings)
    {
        StateProcess process = model.States!;
        double sum = 0,
            impossible = 0;
        foreach ((string type, double[][] counts) in model.Types.Zip(TransitionCounts.Of(episodes, states, process.Names.Count)))
        {
            for (int before = 0; before < counts.Length; before++)
            {
                for (int after = 0; after < counts.Length; after++)
                {
                    double count = counts[before][after],
                        probability = process.Transitions[type][before][after];
                    (sum, impossible) = (sum + (count > 0 ? count * Math.Log(probability) : 0), impossible + (probability > 0 ? 0 : count));
                }
            }
        }

        if (impossible > 0)
        {
            warnings.Add(
                $"The model gives probability 0 to {Words.Count((long)impossible, "state transition")} in the data, "
                    + "so they have no log-likelihood."
            );
        }

        return sum;
    }
}
