using System.Text.Json;
using Hawkline.Text;

namespace Hawkline.Estimation.Auto;

/// <summary>What <c>auto</c> tried. It is <c>fit.auto</c> in the model file, whose <c>fit.spec</c> is the one that it chose.</summary>
/// <param name="HeldOutEvents">How many events of the fitting window the candidates were scored on.</param>
/// <param name="Candidates">The best first.</param>
internal sealed record AutoSummary(int HeldOutEvents, IReadOnlyList<AutoCandidate> Candidates) : IFitDetail
{
    public void Write(Utf8JsonWriter json) =>
        json.WriteObject("auto", () =>
        {
            json.WriteNumber("heldOutEvents", HeldOutEvents);
            json.WriteObjects("candidates", Candidates, candidate =>
            {
                json.WriteString("spec", candidate.Spec);
                json.WriteNumber("heldOutPerEvent", candidate.HeldOut);
                json.WriteNumber("differenceSe", candidate.DifferenceError);
            });
        });
}

/// <summary>A spec, its log-likelihood for each held-out event, and the standard error of the difference from the chosen one's.</summary>
internal sealed record AutoCandidate(string Spec, double HeldOut, double DifferenceError);
