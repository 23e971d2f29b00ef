using System.Text.Json;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>A score as JSON.</summary>
internal static class ScoreJson
{
    public static void Write(Utf8JsonWriter json, Assessment assessment, EventData data)
    {
        ModelScore score = assessment.Score;
        DataFacts.Write(json, data, score.Episodes);
        json.WriteNumberOrNull("logLikelihood", score.LogLikelihood);
        score.Forbidden.Write(json);
        json.WriteNumberOrNull("leastSquares", score.LeastSquares);
        json.WriteObjects("types", score.Types, type =>
        {
            json.WriteString("type", type.Type);
            json.WriteNumberOrNull("logLikelihood", type.LogLikelihood);
            json.WriteNumberOrNull("compensator", type.Compensator);
            json.WriteNumberOrNull("exogenousShare", type.ExogenousShare);
            Write(json, type.Check);
            json.WriteList("autocorrelations", type.Check.Autocorrelations);
        });
        if (score.TransitionLogLikelihood is not null)
        {
            json.WriteNumberOrNull("transitionLogLikelihood", score.TransitionLogLikelihood);
            json.WriteObjects("totalResiduals", score.Totals, total =>
            {
                json.WriteString("type", total.Type);
                json.WriteString("state", total.State);
                Write(json, total.Check);
            });
        }

        Write(json, score.NextType);
        WriteRules(json, score.NextType?.Rules);
        json.WriteList("findings", Verdicts.Of([.. score.Types.Select(type => type.Check)]));
        json.WriteObject("endogeneity", () =>
        {
            json.WriteObject("average", () => EndogeneityJson.Write(json, assessment.Average));
            if (RadiusCaveat.Of(assessment.Model, assessment.Average) is { } caveat)
            {
                json.WriteString("note", caveat);
            }

            assessment.Observed?.Write(json);
            EndogeneityJson.Write(json, assessment.Regimes, assessment.Curves, assessment.Norms);
        });
        assessment.Measures.Write(json);
    }

    public static void Write(Utf8JsonWriter json, ResidualCheck check)
    {
        void WriteTest(string key, string statistic, ResidualTest? test) => json.WriteObject(key, () =>
            {
                json.WriteNumberOrNull(statistic, test?.Statistic);
                json.WriteNumberOrNull("p", test?.P);
            });

        json.WriteNumber("events", check.Count);
        WriteTest("ks", "statistic", check.Ks);
        WriteTest("runs", "z", check.Runs);
        WriteTest("ljungBox", "statistic", check.LjungBox);
        json.WriteString("verdict", check.Verdict);
    }

    public static void Write(Utf8JsonWriter json, NextTypeAccuracy? accuracy)
    {
        json.WriteNumberOrNull("nextTypeAccuracy", accuracy?.GivenTime);
        json.WriteNumberOrNull("nextTypeForecastAccuracy", accuracy?.Forecast);
        json.WriteNumber("nextTypeForecasts", accuracy?.Forecasts ?? 0);
    }

    /// <summary>The accuracy of the rules that need no model.</summary>
    public static void WriteRules(Utf8JsonWriter json, NextTypeRules? rules) => json.WriteObject("nextTypeRules", () =>
        {
            json.WriteNumberOrNull("last", rules?.Last);
            json.WriteNumberOrNull("imbalance", rules?.ImbalanceGivenTime);
            json.WriteNumberOrNull("imbalanceForecast", rules?.Imbalance);
            json.WriteNumberOrNull("commonest", rules?.Commonest);
        });
}
