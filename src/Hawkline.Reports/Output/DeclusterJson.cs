using System.Text.Json;
using Hawkline.Data;
using Hawkline.Declustering;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>What <c>decluster --json</c> prints.</summary>
internal static class DeclusterJson
{
    public static void Write(Utf8JsonWriter json, DeclusteredEvents result, EventData data)
    {
        void Shares(GroupShare share)
        {
            json.WriteNumberOrNull("exogenousShare", share.MeanProbability);
            json.WriteNumberOrNull("classifiedShare", share.Classified);
        }

        void Group(string key, GroupShare share)
        {
            json.WriteString(key, share.Name);
            json.WriteNumber("events", share.Events);
            Shares(share);
        }

        DataFacts.Write(json, data, data.Episodes);
        Shares(result.All);
        json.WriteNumber("threshold", result.Threshold);
        json.WriteNumber("beta", result.Options.Beta);
        json.WriteObjects("types", result.ByType, share => Group("type", share));
        json.WriteString("by", result.By);
        json.WriteObjects("groups", result.ByLabel, share => Group("label", share));
        if (result.Calibration is { } calibration)
        {
            json.WriteObject("calibration", () =>
            {
                json.WriteNumber("paths", result.Paths);
                json.WriteNumber("seed", result.Options.Seed);
                Write(json, calibration, result);
            });
        }

        if (result.Labelled is { } labelled)
        {
            json.WriteObject("labels", () =>
            {
                json.WriteString("column", result.Options.Labels);
                Write(json, labelled, result);
            });
        }
    }

    private static void Write(Utf8JsonWriter json, ClassifierScore score, DeclusteredEvents result)
    {
        void Rule(Confusion at)
        {
            json.WriteNumberOrNull("precision", at.Precision);
            json.WriteNumberOrNull("recall", at.Recall);
            json.WriteNumberOrNull("falsePositiveRate", at.FalsePositiveRate);
            json.WriteNumberOrNull("fBeta", at.FBeta(result.Options.Beta));
        }

        json.WriteNumber("events", score.Events);
        json.WriteNumber("exogenousEvents", score.Positives);
        json.WriteEstimate("rocArea", score.RocArea);
        Rule(score.AtThreshold(result.Threshold));
        json.WriteObjects("roc", Enumerable.Range(0, 21).Select(step => score.AtThreshold(step / 20.0)), at =>
        {
            json.WriteNumber("threshold", at.Threshold);
            Rule(at);
        });
        json.WriteObjects("reliability", score.Reliability(DeclusterTables.ReliabilityBins), bin =>
        {
            json.WriteNumber("events", bin.Events);
            json.WriteNumber("meanProbability", bin.Probability);
            json.WriteNumber("exogenousShare", bin.Share);
        });
    }
}
