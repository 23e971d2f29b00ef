using Hawkline.Diagnostics;
using Hawkline.Models;

namespace Hawkline.Estimation;

/// <summary>A fitted model, with what the fit has already worked out about it on its own data.</summary>
internal sealed record FitResult(HawkesModel Model, ModelScore Score, CovariateRange[] Ranges, Regime[] Regimes)
{
    /// <summary>What only this method has to show.</summary>
    public IFitDetail? Detail { get; init; }
}
