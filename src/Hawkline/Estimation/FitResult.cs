using System.Text.Json;
using Hawkline.Diagnostics;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Models;

namespace Hawkline.Estimation;

/// <summary>A fitted model, with what the fit has already worked out about it on its own data.</summary>
internal sealed record FitResult(HawkesModel Model, ModelScore Score, CovariateRange[] Ranges, Regime[] Regimes)
{
    /// <summary>What only this method has to show.</summary>
    public IFitDetail? Detail { get; init; }

    /// <summary>Set where the fit knows the covariance of its estimates.</summary>
    public NormError? NormError { get; init; }

    /// <summary>Set if the fit was bootstrapped.</summary>
    public BootstrapBands? Bands { get; init; }

    /// <summary>The same fit, with more warnings and more members in its fit block.</summary>
    public FitResult With(IEnumerable<string> warnings, IEnumerable<Action<Utf8JsonWriter>> extras) =>
        With(Model.Fit!.With([.. Model.Fit.Warnings, .. warnings], [.. Model.Fit.Extras, .. extras]));

    /// <summary>The same fit, with another fit block.</summary>
    public FitResult With(FitSummary summary) =>
        this with
        {
            Model = new HawkesModel(Model.Intensities, Model.States) { Data = Model.Data, Fit = summary },
        };
}
