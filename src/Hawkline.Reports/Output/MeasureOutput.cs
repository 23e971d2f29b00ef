using System.Text.Json;
using Hawkline.Diagnostics.Measures;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The measures of Labyad's thesis that were asked for, as JSON and as text.</summary>
internal static class MeasureOutput
{
    public static void Write(this ScoreMeasures measures, Utf8JsonWriter json)
    {
        if (measures.OneStep is { } step)
        {
            json.WriteObject("moments", () =>
            {
                json.WriteNumberOrNull("m1", measures.Moments?.M1);
                json.WriteNumberOrNull("m2", measures.Moments?.M2);
                json.WriteNumberOrNull("bin", measures.Moments?.Bin);
                json.WriteNumberOrNull("lagBins", measures.Moments?.Lags);
                json.WriteNumberOrNull("paths", measures.Moments?.Paths);
                json.WriteNumber("seed", measures.Seed);
            });
            json.WriteObject("oneStepAhead", () =>
            {
                json.WriteNumberOrNull("waitRelErr", step.WaitError);
                json.WriteNumberOrNull("typeAccuracy", step.TypeAccuracy);
                json.WriteNumberOrNull("naiveWaitRelErr", step.NaiveWaitError);
                json.WriteNumberOrNull("naiveTypeAccuracy", step.NaiveTypeAccuracy);
                json.WriteNumber("points", step.Points);
            });
        }

        if (measures.Distance is { } distance)
        {
            json.WriteObject("reference", () =>
            {
                json.WriteNumberOrNull("l2RelErr", distance.L2RelErr);
                json.WriteNumberOrNull("baselineL2RelErr", distance.BaselineError);
                json.WriteNumberOrNull("kernelL2RelErr", distance.KernelError);
                json.WriteNumberOrNull("wassErr", distance.WassErr);
            });
        }
    }

    public static void AddTo(this ScoreMeasures measures, Page page) =>
        page.Table("Measures", ["measure", "value>", "note"], Rows(measures));

    private static string Text(double value) =>
        double.IsFinite(value) ? Words.Short(value)
        : double.IsNaN(value) ? "none"
        : "unbounded";

    private static IEnumerable<string[]> Rows(ScoreMeasures measures)
    {
        if (measures.Moments is { } moments)
        {
            yield return
            [
                "M1",
                Text(moments.M1),
                $"counts in bins of {Words.Short(moments.Bin)} s, against {Words.Count(moments.Paths, "simulated path")}",
            ];
            yield return ["M2", Text(moments.M2), $"their covariances, up to a lag of {Words.Count(moments.Lags, "bin")}"];
        }

        if (measures.OneStep is { } step)
        {
            yield return
            [
                "next wait, error",
                Text(step.WaitError),
                $"from {Words.Count(step.Points, "time")}; repeating the last gap has {Text(step.NaiveWaitError)}",
            ];
            yield return ["next type, accuracy", Text(step.TypeAccuracy), $"repeating the last type has {Text(step.NaiveTypeAccuracy)}"];
        }

        if (measures.Distance is { } distance)
        {
            yield return
            [
                "L2RelErr",
                Text(distance.L2RelErr),
                $"baselines {Text(distance.BaselineError)}, kernels {Text(distance.KernelError)}",
            ];
            yield return ["WassErr", Text(distance.WassErr), "both leave out factors and marks"];
        }
    }
}
