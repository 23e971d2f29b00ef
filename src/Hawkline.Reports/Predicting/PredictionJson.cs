using System.Text.Json;
using Hawkline.Predicting;
using Hawkline.Text;

namespace Hawkline.Reports.Predicting;

/// <summary>What <c>predict --json</c> prints. The model's scores and each baseline's have one form.</summary>
internal static class PredictionJson
{
    public static void Write(Utf8JsonWriter json, WalkForward walk)
    {
        json.WriteNumber("moments", walk.Moments);
        json.WriteTime("from", walk.First);
        json.WriteTime("to", walk.Last);
        json.WriteList("horizons", walk.Shape.Lengths);
        json.WriteNumber("paths", walk.Shape.SimulatesCounts || walk.Shape.SimulatesMoves ? walk.Shape.Paths : 0);
        json.WriteNumber("seed", walk.Options.Seed);
        ILookup<string, PredictionScore> byPredictor = walk.Scores.ToLookup(score => score.Predictor);
        json.WriteObject("scores", () => WriteTargets(json, byPredictor[Scoreboard.Model]));
        json.WriteObject(
            "baselines",
            () =>
            {
                foreach (IGrouping<string, PredictionScore> baseline in byPredictor.Where(scores => scores.Key != Scoreboard.Model))
                {
                    json.WriteObject(baseline.Key, () => WriteTargets(json, baseline));
                }
            }
        );
        json.WriteObjects(
            "calibration",
            walk.Calibration,
            bin =>
            {
                json.WriteNumber("moments", bin.Moments);
                json.WriteNumber("predicted", bin.Predicted);
                WriteInterval(json, "realised", bin.Realised);
            }
        );
        json.WriteList("findings", PredictionText.Findings(walk));
    }

    private static void WriteTargets(Utf8JsonWriter json, IEnumerable<PredictionScore> scores)
    {
        foreach (IGrouping<string, PredictionScore> target in scores.GroupBy(score => score.Target))
        {
            if (target.First().Horizon is null)
            {
                json.WriteObject(target.Key, () => WriteMeasures(json, [.. target]));
            }
            else
            {
                json.WriteObjects(target.Key, target.GroupBy(score => (score.Horizon, score.Type)), each => WriteMeasures(json, [.. each]));
            }
        }
    }

    private static void WriteMeasures(Utf8JsonWriter json, PredictionScore[] scores)
    {
        if (scores[0].Horizon is { } horizon)
        {
            json.WriteTime("horizon", horizon);
        }

        if (scores[0].Type is { } type)
        {
            json.WriteString("type", type);
        }

        json.WriteNumber("moments", scores[0].Moments);
        foreach (PredictionScore score in scores)
        {
            WriteInterval(json, score.Measure, score.Score);
            if (score.Difference is { } difference)
            {
                WriteInterval(json, $"{score.Measure}Difference", difference);
            }
        }
    }

    private static void WriteInterval(Utf8JsonWriter json, string key, ScoreInterval score)
    {
        json.WriteNumberOrNull(key, score.Value);
        json.WriteNumberOrNull($"{key}Low", score.Low);
        json.WriteNumberOrNull($"{key}High", score.High);
    }
}
