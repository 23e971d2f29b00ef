using Hawkline.Predicting;
using Hawkline.Reports.Output;
using Hawkline.Text;

namespace Hawkline.Reports.Predicting;

/// <summary>The words and tables of <c>predict</c>.</summary>
internal static class PredictionText
{
    public static Summary Summary(WalkForward walk) =>
        new(
            json => PredictionJson.Write(json, walk),
            () => new Page(Facts(walk)).Lines("Findings", Findings(walk)).Tables([.. Tables(walk)]).Lines("Methods", Methods(walk))
        )
        {
            Notes = walk.Notes,
            Warnings = walk.Warnings,
            Report = (_, _) => PredictionReport.Of(walk),
        };

    public static (string, string)[] Facts(WalkForward walk) =>
        [
            ("Model", walk.Model.Fit?.Spec ?? Words.List(walk.Model.Types)),
            (
                "Moments",
                $"{Words.Count(walk.Moments)}, {When(walk.Options)}, from {TimeText.Exact(walk.First)} to {TimeText.Exact(walk.Last)}"
                    + (walk.Days > 1 ? $" in {Words.Count(walk.Days, "episode")}" : "")
            ),
            ("Horizons", Words.List(walk.Options.Horizons.Select(Length))),
        ];

    public static IEnumerable<string> Findings(WalkForward walk)
    {
        if (Find(walk, Scoreboard.Up, "logLoss") is [{ } loss, ..] losses)
        {
            yield return $"For the next move of the mid, the model has a log loss of {Words.Fixed(loss.Score.Value, 4)}, "
                + "where a coin has 0.6931, and an AUC of "
                + $"{Words.Fixed(Find(walk, Scoreboard.Up, "auc")[0].Score.Value, 3)}. {Verdict(losses)}".TrimEnd();
        }

        if (Find(walk, Scoreboard.NextType, "logLoss") is [{ } next, ..] nexts)
        {
            yield return $"For the next event's type, its log loss is {Words.Fixed(next.Score.Value, 4)}. {Verdict(nexts)}".TrimEnd();
        }

        foreach (decimal horizon in walk.Options.Horizons)
        {
            foreach (
                (string target, string name, string unit) in new[]
                {
                    (Scoreboard.Events, "number of events", ""),
                    (Scoreboard.MidChange, "mid's change", " ticks"),
                }
            )
            {
                if (Find(walk, target, "rmse", horizon) is [{ } error, ..] errors)
                {
                    yield return $"For the {name} within {Length(horizon)}, "
                        + $"its root mean square error is {Words.Short(error.Score.Value)}{unit}. {Verdict(errors)}".TrimEnd();
                }
            }
        }

        if (walk.Scores.Count == 0)
        {
            yield return "The data ends before any outcome, so nothing was scored.";
        }
    }

    public static IEnumerable<TextTable> Tables(WalkForward walk)
    {
        (string, string)[] errors =
        [
            ("rmse", "RMSE"),
            ("mae", "MAE"),
            ("bias", "bias"),
            ("coverage50", "in 50% band"),
            ("coverage90", "in 90% band"),
        ];
        yield return Table(walk, "The next move of the mid", Scoreboard.Up, [("logLoss", "log loss"), ("brier", "Brier"), ("auc", "AUC")]);
        yield return Table(walk, "The next event's type", Scoreboard.NextType, [("logLoss", "log loss")]);
        yield return Table(walk, "The number of events", Scoreboard.Events, errors);
        yield return Table(walk, "The mid's change, in ticks", Scoreboard.MidChange, errors);
    }

    public static TextTable Table(WalkForward walk, string title, string target, (string Key, string Heading)[] measures)
    {
        string[] Row(IGrouping<(decimal? Horizon, string? Type, string Predictor), PredictionScore> scores)
        {
            PredictionScore? Of(string measure) => scores.FirstOrDefault(score => score.Measure == measure);
            return
            [
                scores.Key.Horizon is { } horizon ? Length(horizon) : "",
                scores.Key.Type ?? "",
                Name(scores.Key.Predictor),
                .. measures.Select(measure => Cell(Of(measure.Key)?.Score, measure.Key)),
                Cell(Of(measures[0].Key)?.Difference, measures[0].Key),
            ];
        }

        return new TextTable(
            $"{title} (± a 95% interval)",
            [
                "horizon",
                "type",
                "predictor",
                .. measures.Select(measure => $"{measure.Heading}>"),
                $"model's {measures[0].Heading} less it>",
            ],
            walk.Scores.Where(score => score.Target == target).GroupBy(score => (score.Horizon, score.Type, score.Predictor)).Select(Row)
        );
    }

    public static IEnumerable<string> Methods(WalkForward walk)
    {
        (PredictionShape shape, string paths) = (walk.Shape, Words.Count(walk.Shape.Paths, "simulated path"));
        yield return shape.SimulatesCounts
            ? $"Counts come from {paths} at each moment. A band includes its ends, "
                + "so for whole numbers it should cover more than its share."
            : "Expected counts solve the model's linear equations, with no simulation.";
        if (shape.SimulatesMoves)
        {
            yield return $"The chance of a move up adds the exact chances at each step of {paths}. "
                + $"Its error is about {Words.Fixed(walk.UpError, 3)}.";
        }

        if (!shape.HasMoves && walk.Model.Data.Scheme is not null)
        {
            yield return "The model's types do not move the mid, so it does not predict the next move. "
                + $"A model fitted with {OptionName.Model.With("market")} or {OptionName.Events.With("level1")} does.";
        }

        if (!shape.IsMarket && walk.Model.Columns.Any())
        {
            yield return "The columns that the model reads keep their values until the horizon, "
                + "but for a kernel's state and an event's kind."
                + (walk.Model.Structure.HasMarks ? " New events have the mean impact of those so far." : "");
        }

        if (walk.Options.RefitDays is int days)
        {
            yield return $"Each day's model and baselines were fitted to at most {Words.Count(days, "day")} before it. "
                + "The first day is not predicted.";
        }

        yield return $"Intervals leave out each of {Words.Count(BlockStatistic.Blocks)} consecutive blocks of moments in turn. "
            + "They take the fits as given.";
    }

    /// <summary>The model's score first, and then the baselines'.</summary>
    public static PredictionScore[] Find(WalkForward walk, string target, string measure, decimal? horizon = null) =>
        [.. walk.Scores.Where(score => score.Target == target && score.Measure == measure && score.Horizon == horizon)];

    public static string Length(decimal horizon) => TimeText.Duration((double)horizon);

    public static string Name(string predictor) =>
        predictor switch
        {
            PlainPredictors.BaseRate => "base rate",
            PlainPredictors.LastMove => "last move",
            PlainPredictors.Logistic => "logistic regression",
            PlainPredictors.RecentRate => "recent rate",
            PlainPredictors.NoChange => "current mid",
            _ => predictor,
        };

    private static string When(PredictionOptions options) =>
        options.Every is { } step ? $"every {Length(step)}"
        : options.Times is null ? "at each event"
        : "at the given times";

    /// <summary>Lower is better, and only a difference whose interval leaves out zero counts.</summary>
    private static string Verdict(PredictionScore[] scores)
    {
        static string? Say(string verb, IEnumerable<PredictionScore> rivals) =>
            rivals.Select(rival => $"the {Name(rival.Predictor)}").ToArray() is [.. var most, { } last]
                ? $"It {verb} {(most.Length == 0 ? "" : $"{string.Join(", ", most)} and ")}{last}."
                : null;
        ILookup<int, PredictionScore> sides = scores
            .Skip(1)
            .ToLookup(score =>
                score.Difference?.High < 0 ? -1
                : score.Difference?.Low > 0 ? 1
                : 0
            );
        return string.Join(
            ' ',
            Sentences.Given([Say("beats", sides[-1]), Say("cannot be told from", sides[0]), Say("loses to", sides[1])])
        );
    }

    private static string Cell(ScoreInterval? score, string measure)
    {
        string Text(double value) =>
            measure switch
            {
                "logLoss" or "brier" => Words.Fixed(value, 4),
                "auc" => Words.Fixed(value, 3),
                "coverage50" or "coverage90" => Words.Percent(value),
                _ => Words.Short(value),
            };
        return score is not var (value, _, high) ? ""
            : double.IsNaN(high) ? Text(value)
            : $"{Text(value)} ± {Text(high - value)}";
    }
}
