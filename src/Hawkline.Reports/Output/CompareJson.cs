using System.Text.Json;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Selection;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>A comparison as JSON.</summary>
internal static class CompareJson
{
    public static void Write(Utf8JsonWriter json, Ranking ranking, EventData data)
    {
        DataFacts.Write(json, data, ranking.Samples.Training);
        if (ranking.Best.Test is { } test)
        {
            json.WriteObject("test", () =>
            {
                DataFacts.Write(json, ranking.Samples.Test);
                ScoreJson.WriteRules(json, test.NextType?.Rules);
            });
        }

        json.WriteString("rankedBy", ranking.HasTestSample ? "test" : "aic");
        json.WriteObjects("models", ranking.Models, model => Write(json, ranking, model));
        json.WriteObjects("failures", ranking.Failures, failure =>
        {
            json.WriteString("model", failure.Model);
            json.WriteString("error", failure.Reason);
        });
        if (ranking.HasTestSample)
        {
            json.WriteObject("pairwise", () => WritePairwise(json, ranking));
        }

        if (ranking.Benchmark is { } comparison)
        {
            json.WriteObject("rival", () => Write(json, comparison));
        }

        json.WriteList("findings", ranking.Findings);
    }

    private static void Write(Utf8JsonWriter json, Ranking ranking, Candidate model)
    {
        json.WriteString("model", model.Name);
        json.WriteString("method", model.Fit.Method);
        json.WriteNumber("parameters", model.Fit.Parameters);
        json.WriteNumberOrNull("logLikelihood", model.Fit.LogLikelihood);
        json.WriteNumberOrNull("aic", model.Fit.Aic);
        json.WriteNumberOrNull("bic", model.Fit.Bic);
        json.WriteNumber("aicRank", 1 + ranking.Models.Count(other => other.Fit.Aic < model.Fit.Aic));
        json.WriteNumber("bicRank", 1 + ranking.Models.Count(other => other.Fit.Bic < model.Fit.Bic));
        json.WriteBoolean("converged", model.Fit.Converged);
        WriteChecks(json, "residuals", model.Checks);
        if (model.Test is { } test)
        {
            json.WriteObject("test", () =>
            {
                json.WriteNumberOrNull("logLikelihood", test.LogLikelihood);
                test.Forbidden.Write(json);
                json.WriteNumberOrNull("leastSquares", test.LeastSquares);
                ScoreJson.Write(json, test.NextType);
                json.WriteNumberOrNull("zAgainstBest", ranking.ZAgainstBest(model));
                json.WriteNumberOrNull("zRobust", ranking.RobustZAgainstBest(model));
                WriteChecks(json, "residuals", test.Checks);
            });
        }

        json.WriteList("warnings", model.Fit.Warnings);
    }

    private static void WriteChecks(Utf8JsonWriter json, string key, ResidualCheck[] checks) => json.WriteObjects(key, checks, check =>
        {
            json.WriteString("type", check.Name);
            ScoreJson.Write(json, check);
        });

    private static void WritePairwise(Utf8JsonWriter json, Ranking ranking)
    {
        void WriteTests(int? type)
        {
            json.WriteRows("z", ranking.Pairwise(type, robust: false));
            json.WriteRows("zRobust", ranking.Pairwise(type, robust: true));
        }

        json.WriteList("models", ranking.Models.Select(model => model.Name));
        WriteTests(type: null);
        json.WriteObjects("types", ranking.Best.Model.Types.Index(), type =>
        {
            json.WriteString("type", type.Item);
            WriteTests(type.Index);
        });
    }

    private static void Write(Utf8JsonWriter json, BenchmarkComparison comparison)
    {
        void WriteScore(JointScore score)
        {
            json.WriteNumberOrNull("logLikelihood", score.Pointwise.LogLikelihood);
            WriteChecks(json, "totalResiduals", score.Checks);
        }

        json.WriteString("column", comparison.Column);
        json.WriteObjects("models", comparison.Models, model =>
        {
            json.WriteString("model", model.Name);
            json.WriteNumber("parameters", model.Parameters);
            json.WriteNumberOrNull("aic", model.Aic);
            json.WriteNumberOrNull("bic", model.Bic);
            WriteScore(model.Training);
            if (model.Test is { } test)
            {
                json.WriteObject("test", () =>
                {
                    json.WriteNumberOrNull("zAgainstBest", comparison.ZAgainstBest(model));
                    json.WriteNumberOrNull("zRobust", comparison.RobustZAgainstBest(model));
                    WriteScore(test);
                });
            }
        });
    }
}
