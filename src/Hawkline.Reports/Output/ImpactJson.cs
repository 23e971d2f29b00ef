using System.Text.Json;
using Hawkline.Prices;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>What <c>impact --json</c> prints.</summary>
internal static class ImpactJson
{
    public static void Write(Utf8JsonWriter json, ImpactResult result)
    {
        json.WriteNumber("paths", result.Paths);
        json.WriteNumber("seed", result.Seed);
        json.WriteList("up", result.Impact.Signs?.Up ?? []);
        json.WriteList("down", result.Impact.Signs?.Down ?? []);
        json.WriteRows("branching", result.Impact.Branching);
        json.WriteNumber("spectralRadius", result.Impact.SpectralRadius);
        json.WriteObjects("types", result.Types, type =>
        {
            bool priced = result.Impact.Signs is not null;
            json.WriteString("type", type.Type);
            json.WriteEstimate("residualImpact", priced ? type.Residuals.Mean : new(double.NaN, double.NaN));
            json.WriteNumberOrNull("exactResidualImpact", priced ? type.ExactResidual : null);
            json.WriteEstimate("noDescendants", type.NoDescendants);
            json.WriteNumber("exactNoDescendants", type.ExactNoDescendants);
            json.WriteEstimate("meanDescendants", type.Descendants.Mean);
            json.WriteEstimate("meanRelaxationTime", type.RelaxationTimes.Mean);
            json.WriteByLevel("relaxationTimeQuantiles", ImpactResult.Levels, level => type.RelaxationTimes.Quantile(level).Value);
            json.WriteByLevel("relaxationTimeQuantilesSe", ImpactResult.Levels, level => type.RelaxationTimes.Quantile(level).Error);
            json.WriteObjects("residualImpactDistribution", priced ? type.Residuals.Frequencies() : [], point =>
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
