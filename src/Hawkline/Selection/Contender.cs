using Hawkline.Diagnostics;
using Hawkline.Models;
using Hawkline.Models.Specs;

namespace Hawkline.Selection;

/// <summary>One fitted model of a comparison.</summary>
/// <param name="Spec">Its form.</param>
/// <param name="Model">The fit to the training sample.</param>
/// <param name="Checks">Of each type's residuals there.</param>
/// <param name="Test">Null without a test sample.</param>
internal sealed record Contender(ModelSpec Spec, HawkesModel Model, ResidualCheck[] Checks, TestScore? Test)
{
    public string Name => Spec.ToString();

    public FitSummary Fit => Model.Fit!;
}
