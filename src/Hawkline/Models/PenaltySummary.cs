using System.Text.Json;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>The penalty of a fit. It is <c>fit.penalty</c> in the model file.</summary>
/// <param name="Kind"><c>lasso</c>, <c>adaptive-lasso</c>, <c>ridge</c> or <c>smooth</c>.</param>
/// <param name="Strength">What multiplies it.</param>
/// <param name="EffectiveParameters">The fit's degrees of freedom.</param>
internal sealed record PenaltySummary(string Kind, double Strength, double EffectiveParameters)
{
    public const string Key = "penalty";

    /// <summary>The strengths that were tried on held-out blocks, rising from zero. Empty if the spec gave the strength.</summary>
    public IReadOnlyList<PenaltyTrial> Path { get; init; } = [];

    /// <summary>What the fit's standard errors mean. Null at a strength of zero, where they are the usual ones.</summary>
    public string? ErrorNote =>
        Strength == 0 ? null
        : Kind is "lasso" or "adaptive-lasso" ? "errors take the lasso's zeros as known and ignore its shrinkage, so they are too small"
        : "errors are Bayesian, with the penalty as the prior and its strength as known";

    public static PenaltySummary Read(JsonValue json) =>
        new(json["kind"].Text, json["strength"].Number, json["effectiveParameters"].Number)
        {
            Path =
            [
                .. (json.Optional("path")?.Items ?? []).Select(trial => new PenaltyTrial(
                    trial["strength"].Number,
                    trial.Optional("heldOutPerEvent")?.Number ?? double.NegativeInfinity,
                    trial.Optional("gainSe")?.Number ?? double.NaN,
                    trial.Optional("forbiddenEvents")?.Integer ?? 0
                )),
            ],
        };

    public void Write(Utf8JsonWriter json) => json.WriteObject(Key, () =>
        {
            json.WriteString("kind", Kind);
            json.WriteNumber("strength", Strength);
            json.WriteBoolean("chosen", Path.Count > 0);
            json.WriteNumber("effectiveParameters", EffectiveParameters);
            json.WriteString("seNote", ErrorNote);
            json.WriteObjects("path", Path, trial =>
            {
                json.WriteNumber("strength", trial.Strength);
                json.WriteNumberOrNull("heldOutPerEvent", trial.HeldOut);
                json.WriteNumberOrNull("gainSe", trial.GainError);
                json.WriteNumber("forbiddenEvents", trial.Forbidden);
            });
        });
}

/// <summary>How one strength did on the held-out blocks.</summary>
/// <param name="Strength">The strength.</param>
/// <param name="HeldOut">The log-likelihood for each held-out event, without the state transitions.</param>
/// <param name="GainError">The standard error of its gain over no penalty, from the spread of the folds.</param>
/// <param name="Forbidden">The held-out events that got no intensity. Each is scored at the least rate that a linear fit can have.</param>
internal sealed record PenaltyTrial(double Strength, double HeldOut, double GainError, int Forbidden);
