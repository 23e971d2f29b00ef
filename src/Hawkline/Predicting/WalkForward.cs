using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Predicting;

/// <summary>
/// Predictions at many moments, each from the rows up to and including it, and their scores beside those of plain baselines. The
/// predictions are handed over as they are made, and are not kept.
/// </summary>
public sealed class WalkForward
{
    private readonly PredictionPlan _plan;
    private readonly long[] _caveats = new long[Enum.GetValues<PredictionCaveat>().Length];
    private double _upErrors,
        _seconds;

    internal WalkForward(HawkesModel model, IReadOnlyList<EventSeries> episodes, PredictionOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(episodes);
        ArgumentOutOfRangeException.ThrowIfZero(episodes.Count, nameof(episodes));
        (Model, Options) = (model, PredictionOptions.Checked(options));
        _plan = new PredictionPlan(model, episodes, options);
    }

    /// <summary>The model that was given. Under a refit, it gave only its spec.</summary>
    public HawkesModel Model { get; }

    /// <summary>The number of predictions.</summary>
    public long Moments => _plan.Moments;

    /// <summary>The model's scores, and the baselines'.</summary>
    public IReadOnlyList<PredictionScore> Scores { get; private set; } = [];

    /// <summary>The calibration of the chance that the next move is up.</summary>
    public IReadOnlyList<CalibrationBin> Calibration { get; private set; } = [];

    /// <summary>What was assumed.</summary>
    public IReadOnlyList<string> Notes => _plan.Notes;

    /// <summary>What a reader of the predictions should know.</summary>
    public IReadOnlyList<string> Warnings => _plan.Warnings;

    internal PredictionOptions Options { get; }

    internal PredictionShape Shape => _plan.Shape;

    internal decimal First => _plan.First;

    internal decimal Last { get; private set; } = decimal.MinValue;

    internal int Days => _plan.Days.Count();

    /// <summary>The different moves that were scored.</summary>
    internal long Moves { get; private set; }

    /// <summary>The root mean square of the simulation errors of the chance of a move up.</summary>
    internal double UpError => Math.Sqrt(_upErrors / Math.Max(1, Moments - _caveats[(int)PredictionCaveat.Empty]));

    /// <summary>Predicts through the episodes, and scores the predictions.</summary>
    /// <param name="model">The model.</param>
    /// <param name="episodes">
    /// Whole episodes: the rows before the first moment are the history, and those after the last give outcomes.
    /// </param>
    /// <param name="options">The moments and the horizons.</param>
    /// <param name="each">Given each prediction, in order, with its outcomes.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="InputException">The episodes do not suit the model, or hold no moment.</exception>
    public static WalkForward Of(
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        PredictionOptions options,
        Action<Prediction>? each = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var walk = new WalkForward(model, episodes, options);
        walk.Run(each, progress, cancellationToken);
        return walk;
    }

    internal void Run(Action<Prediction>? each, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        (var execution, var board, long done) = (Execution.With(Options.Threads, cancellation), new Scoreboard(Shape, Moments), 0);

        // Closed forms take microseconds, which is less than it takes to hand them to threads.
        Execution workers =
            Shape.SimulatesCounts || Shape.SimulatesMoves || Shape.Types.Count > 4 ? execution : execution with { Threads = 1 };
        var predictions = new Prediction[MomentSource.Slots];
        foreach ((int day, HawkesModel model, EpisodeRecord record, PlainPredictors? plain) in _plan.Run(execution))
        {
            MomentSource source = Shape.IsMarket
                ? new MarketMoments(model, record.Input, Options, workers)
                : new FilterMoments(model, record.Series, Options, workers);
            (PlainPredictors.Inputs? inputs, decimal? previous) = (plain is null ? null : new(plain, record), null);
            foreach (Moment[] batch in _plan.MomentsOf(day).Chunk(MomentSource.Slots))
            {
                for (int slot = 0; slot < batch.Length; slot++)
                {
                    source.Take(slot, batch[slot]);
                }

                workers.For(batch.Length, (slot, worker) => predictions[slot] = source.Predict(slot, worker));
                foreach ((Moment moment, Prediction prediction) in batch.Zip(predictions))
                {
                    prediction.Episode = day;
                    record.Realise(prediction, moment, Shape);
                    board.Add(prediction, record, plain, inputs);
                    _caveats[(int)prediction.Caveat]++;
                    _upErrors += prediction.UpProbability is { StandardError: > 0 and double error } ? error * error : 0;
                    each?.Invoke(prediction);
                }

                _seconds += (double)(batch[^1].Clock - (previous ?? batch[0].Clock));
                (previous, Last) = (batch[^1].Clock, Math.Max(Last, batch[^1].Clock));
                progress?.Report(new WorkProgress("predicting", (double)(done += batch.Length) / Moments));
            }
        }

        (Scores, Calibration, Moves) = ([.. board.Scores()], [.. board.Calibration], board.Moves);
        Tell(board.Impossible);
    }

    private void Tell(long impossible)
    {
        string? At(PredictionCaveat caveat, string text) =>
            _caveats[(int)caveat] is > 0 and long count ? $"At {Words.Count(count)} of the {Words.Count(Moments, "moment")} {text}" : null;
        string exploded = Shape.SimulatesCounts
            ? "Such paths were stopped, so the counts there mean little."
            : "The expected counts there are empty.";
        _plan.Notes.AddRange(
            Sentences.Given(
                [At(PredictionCaveat.Empty, "trading is halted, the book is not open, or no event can come. Their chances are empty.")]
            )
        );
        _plan.Warnings.AddRange(
            Sentences.Given(
                [
                    At(
                        PredictionCaveat.MeanFactors,
                        "the factors, held at their values, would make events multiply without bound. "
                            + "In the expected counts there, new events excite with the mean factors so far."
                    ),
                    At(
                        PredictionCaveat.Exploded,
                        $"events multiply without bound. {exploded} Give a shorter {OptionName.PredictionHorizon}."
                    ),
                    impossible == 0
                        ? null
                        : $"The model gave no chance to {Words.Count(impossible, "outcome")}. Each counts as a chance of 1e-12.",
                    _seconds / BlockStatistic.Blocks >= 5 * Shape.Lengths[^1]
                        ? null
                        : "The moments span fewer than 100 of the longest horizon, so the intervals of its scores may be too narrow.",
                    Shape.HasMoves && Moves < 100
                        ? $"Only {Words.Count(Moves, "move")} of the mid could be scored, so the next move's scores say little."
                        : null,
                ]
            )
        );
    }
}
