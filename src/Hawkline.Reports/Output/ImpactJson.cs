using System.Text.Json;
using Hawkline.Prices;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>What <c>impact --json</c> prints.</summary>
internal static class ImpactJson
{
    public static void Write(Utf8JsonWriter json, PriceImpact result)
    {
        json.WriteNumber("paths", result.Paths);
        json.WriteNumber("seed", result.Seed);
        json.WriteList("up", result.Clusters.Signs?.Up ?? []);
        json.WriteList("down", result.Clusters.Signs?.Down ?? []);
        json.WriteRows("branching", result.Clusters.Branching);
        json.WriteNumber("spectralRadius", result.Clusters.SpectralRadius);
        json.WriteObjects("types", result.Types, type =>
        {
            bool priced = result.Clusters.Signs is not null;
            json.WriteString("type", type.Type);
            json.WriteEstimate("residualImpact", priced ? type.ResidualImpacts.Mean : new(double.NaN, double.NaN));
            json.WriteNumberOrNull("exactResidualImpact", priced ? type.ExactResidualImpact : null);
            json.WriteEstimate("noDescendants", type.NoDescendants);
            json.WriteNumber("exactNoDescendants", type.ExactNoDescendants);
            json.WriteEstimate("meanDescendants", type.Descendants.Mean);
            json.WriteEstimate("meanRelaxationTime", type.RelaxationTimes.Mean);
            json.WriteByLevel("relaxationTimeQuantiles", PriceImpact.Levels, level => type.RelaxationTimes.Quantile(level).Value);
            json.WriteByLevel("relaxationTimeQuantilesSe", PriceImpact.Levels, level => type.RelaxationTimes.Quantile(level).StandardError);
            json.WriteObjects("residualImpactDistribution", priced ? type.ResidualImpacts.Frequencies() : [], point =>
            {
                json.WriteNumber("impact", point.Value);
                json.WriteEstimate("share", point.Share);
            });
            json.WriteObjects("curve", priced ? type.Curve : [], point =>
            {
                json.WriteNumber("lag", point.Lag);
                json.WriteEstimate("impact", point.Impact);
            });
        });
    }
}
