using System.Text.Json;
using Hawkline.Diagnostics.Measures;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>The measures of Labyad's thesis that were asked for, as JSON and as text.</summary>
internal sealed record MeasureOutput
{
    /// <summary>Null also where the simulations exploded.</summary>
    public MomentErrors? Moments { get; init; }

    public long Seed { get; init; }

    public OneStepErrors? OneStep { get; init; }

    public ModelDistance? Distance { get; init; }

    public void Write(Utf8JsonWriter json)
    {
        if (OneStep is { } step)
        {
            json.WriteObject("moments", () =>
            {
                json.WriteNumberOrNull("m1", Moments?.M1);
                json.WriteNumberOrNull("m2", Moments?.M2);
                json.WriteNumberOrNull("bin", Moments?.Bin);
                json.WriteNumberOrNull("lagBins", Moments?.Lags);
                json.WriteNumberOrNull("paths", Moments?.Paths);
                json.WriteNumber("seed", Seed);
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

        if (Distance is { } distance)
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

    public void AddTo(Page page) => page.Table("Measures", ["measure", "value>", "note"], Rows());

    private static string Text(double value) =>
        double.IsFinite(value) ? Words.Short(value)
        : double.IsNaN(value) ? "none"
        : "unbounded";

    private IEnumerable<string[]> Rows()
    {
        if (Moments is { } moments)
        {
            yield return
            [
                "M1",
                Text(moments.M1),
                $"counts in bins of {Words.Short(moments.Bin)} s, against {Words.Count(moments.Paths, "simulated path")}",
            ];
            yield return ["M2", Text(moments.M2), $"their covariances, up to a lag of {Words.Count(moments.Lags, "bin")}"];
        }

        if (OneStep is { } step)
        {
            yield return
            [
                "next wait, error",
                Text(step.WaitError),
                $"from {Words.Count(step.Points, "time")}; repeating the last gap has {Text(step.NaiveWaitError)}",
            ];
            yield return ["next type, accuracy", Text(step.TypeAccuracy), $"repeating the last type has {Text(step.NaiveTypeAccuracy)}"];
        }

        if (Distance is { } distance)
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
