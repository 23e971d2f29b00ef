using System.Text.Json;
using Hawkline.Data;
using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.Analysis;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The document of <c>hawkline branching --json</c>.</summary>
internal static class BranchingJson
{
    public static void Write(Utf8JsonWriter json, BranchingAnalysis analysis, EventData data)
    {
        BranchingResult result = analysis.Result;
        json.WriteString("method", result.Method.Name());
        DataFacts.Write(json, data, data.Episodes);
        WriteMatrix(json, result);
        json.WriteList("meanIntensity", result.MeanIntensity);
        json.WriteList("exogenousShare", result.ExogenousShare);
        json.WriteRows("descendants", result.Descendants);
        WriteMethod(json, result);
        json.WriteObject("ancestors", () => WriteAncestors(json, result, analysis.Groups));
        if (analysis.Asymmetry is { } asymmetry)
        {
            json.WriteObject("asymmetry", () =>
            {
                json.WriteNumber("mean", asymmetry.Mean);
                json.WriteNumber("largest", asymmetry.Largest);
                json.WriteNumberOrNull("expectedFromNoise", asymmetry.Expected);
            });
        }

        WriteRefits(json, analysis);
        json.WriteObjects("intraday", analysis.Intraday, step =>
        {
            ModelWriter.WriteWindow(json, step.Window);
            json.WriteList("meanIntensity", step.MeanIntensity);
            json.WriteList("baseline", step.Baseline);
        });
    }

    private static void WriteMatrix(Utf8JsonWriter json, BranchingResult result)
    {
        json.WriteList("types", result.Types);
        json.WriteRows("branching", result.Branching);
        json.WriteNumber("spectralRadius", result.SpectralRadius);
        json.WriteList("baseline", result.Baseline);
        json.WriteBoolean("converged", result.Converged);
        if (result.Nphc is { } nphc)
        {
            json.WriteBoolean("covarianceOnly", nphc.CovarianceOnly);
        }
    }

    private static void WriteMethod(Utf8JsonWriter json, BranchingResult result)
    {
        if (result.HalfWidth is { } halfWidth)
        {
            json.WriteNumber("halfWidth", halfWidth);
            json.WriteBoolean("halfWidthChosen", result.HalfWidthChosen);
        }

        if (result.Nphc is { } nphc)
        {
            json.WriteRows("covariance", nphc.Cumulants.Covariance);
            json.WriteRows("skewness", nphc.Cumulants.Skewness);
            json.WriteNumberOrNull("covarianceMisfit", nphc.CovarianceMisfit);
            json.WriteNumberOrNull("skewnessMisfit", nphc.SkewnessMisfit);
            WriteErrors(json, "standardErrors", result, result.StandardErrors!);
            json.WriteNumberOrNull("spectralRadiusSe", result.SpectralRadiusError);
            json.WriteObject("bootstrap", () =>
            {
                json.WriteNumber("replicates", result.Replicates.Length);
                json.WriteNumber("blocks", nphc.Blocks);
                json.WriteNumber("seed", result.Options.Seed);
            });
        }

        if (result.Kernels is { } kernels)
        {
            json.WriteList("lagEdges", kernels.Edges);
            int[] types = [.. Enumerable.Range(0, result.Types.Count)];
            json.WriteObjects("kernels", types.SelectMany(_ => types, (target, source) => (Target: target, Source: source)), pair =>
            {
                json.WriteString("target", result.Types[pair.Target]);
                json.WriteString("source", result.Types[pair.Source]);
                json.WriteNumber("norm", result.Branching[pair.Target][pair.Source]);
                json.WriteList("values", kernels.Values(pair.Target, pair.Source));
            });
        }

        if (result.Adm4 is { } adm4)
        {
            json.WriteNumberOrNull("decay", result.Decay);
            json.WriteBoolean("decayChosen", adm4.DecayChosen);
            json.WriteNumber("lasso", result.Options.Lasso);
            json.WriteNumber("nuclear", result.Options.Nuclear);
            json.WriteNumberOrNull("logLikelihood", adm4.LogLikelihood);
        }
    }

    private static void WriteAncestors(Utf8JsonWriter json, BranchingResult result, TypeGroup[] groups)
    {
        json.WriteObjects("groups", groups, group =>
        {
            json.WriteString("name", group.Name);
            json.WriteList("types", group.Types.Select(type => result.Types[type]));
            json.WriteNumber("exogenousShare", result.Offspring.ExogenousShare(group.Types));
        });
        json.WriteRows("fractions", groups.Select(group => groups.Select(from => result.Offspring.AncestorShare(group.Types, from.Types))));
        WriteErrors(
            json,
            "fractionsSe",
            result,
            groups.Select(group => groups.Select(from => result.ErrorOf(each => each.AncestorShare(group.Types, from.Types))!.Value))
        );
    }

    private static void WriteRefits(Utf8JsonWriter json, BranchingAnalysis analysis)
    {
        if (analysis.HalfWidthRefits.Length > 0)
        {
            json.WriteObjects("byHalfWidth", analysis.HalfWidthRefits, refit =>
            {
                json.WriteNumberOrNull("halfWidth", refit.Result.HalfWidth);
                WriteMatrix(json, refit.Result);
                json.WriteNumber("change", refit.Change);
            });
        }

        json.WriteObjects("slots", analysis.SlotRefits, refit =>
        {
            ModelWriter.WriteWindow(json, refit.Window);
            WriteMatrix(json, refit.Result);
            json.WriteNumber("change", refit.Change);
            json.WriteNumberOrNull("expectedFromNoise", analysis.ExpectedChange(refit));
        });
    }

    /// <summary>Null without a bootstrap.</summary>
    private static void WriteErrors(Utf8JsonWriter json, string key, BranchingResult result, IEnumerable<IEnumerable<double>> rows)
    {
        if (result.Replicates.Length == 0)
        {
            json.WriteNull(key);
        }
        else
        {
            json.WriteRows(key, rows);
        }
    }
}
