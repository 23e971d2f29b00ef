using System.Text.Json;
using Hawkline.Diagnostics;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation;

/// <summary>A fitted model, with its estimates, their uncertainty, and its score on its own data.</summary>
public sealed class FitResult
{
    internal FitResult(HawkesModel model, ModelScore score, CovariateRange[] ranges, Regime[] regimes) =>
        (Model, Score, Ranges, Regimes) = (model, score, ranges, regimes);

    /// <summary>The model. Its <see cref="HawkesModel.Fit"/> has the log-likelihood and the information criteria.</summary>
    public HawkesModel Model { get; private set; }

    /// <summary>The form that was fitted.</summary>
    public ModelSpec Spec => field ??= ModelSpec.Of(Model);

    /// <summary>Σ log λ − ∫ λ over all the episodes, without the state transitions.</summary>
    public double LogLikelihood => Model.Fit!.LogLikelihood;

    /// <summary>Whether the optimiser reached an optimum for every type.</summary>
    public bool Converged => Model.Fit!.Converged;

    /// <summary>Its residuals on the data that it was fitted to. Of a long stream of episodes, only the last is scored.</summary>
    public ModelScore Score { get; }

    /// <summary>What a reader of the estimates should know. A fit that did not converge says so here.</summary>
    public IReadOnlyList<string> Warnings => Model.Fit!.Warnings;

    /// <summary>Every parameter of every intensity, held ones included, in the order of the model file.</summary>
    public IReadOnlyList<ParameterEstimate> Parameters => field ??= ParameterEstimate.Of(Model).AsReadOnly();

    /// <summary>The endogeneity in each state of the book. After a bootstrap each has a <see cref="Regime.RadiusInterval"/>.</summary>
    public IReadOnlyList<Regime> ByState => Regimes.AsReadOnly();

    /// <summary>
    /// Each kernel's integral up to each lag, at the mean factor and impact, with the bootstrap's 95% band. Its last lag is infinite.
    /// Empty without <see cref="FitOptions.Bootstrap"/>.
    /// </summary>
    public IReadOnlyList<(string Target, string Source, string? State, double Lag, double Norm, double Low, double High)> KernelBands =>
        [
            .. from curve in Bands?.Norms.Curves ?? []
            from at in Bands!
                .Norms.Lags.Zip(curve.Norms, curve.Bands!)
                .Append((double.PositiveInfinity, curve.Total, curve.TotalBand!.Value))
            select (curve.Key.Target, curve.Key.Source, curve.Key.State, at.Item1, at.Item2, at.Item3.Low, at.Item3.High),
        ];

    /// <summary>The same for the spectral radius as one column moves, while the labels and columns that it names are held.</summary>
    public IReadOnlyList<(string Column, string Held, double Value, double Radius, double Low, double High)> RadiusBands =>
        [
            .. from curve in Bands?.Curves ?? []
            from at in curve.Values.Zip(curve.Radii, curve.Bands!)
            select (curve.Column, curve.Held, at.First, at.Second, at.Third.Low, at.Third.High),
        ];

    internal CovariateRange[] Ranges { get; }

    internal Regime[] Regimes { get; private set; }

    /// <summary>What only this method has to show.</summary>
    internal IFitDetail? Detail { get; init; }

    /// <summary>For each type, where the fit knows the covariance of its estimates.</summary>
    internal ParameterErrors[]? Errors { get; init; }

    /// <summary>Set if the fit was bootstrapped.</summary>
    internal BootstrapBands? Bands { get; private set; }

    /// <summary>
    /// The covariance of the estimates, in the order of <see cref="Parameters"/>. It is NaN where either has no standard error. Types are
    /// fitted apart unless they share a decay, and then it is zero between them.
    /// </summary>
    public double[][] Covariance()
    {
        (Covariance Of, double[] Left, double[] Right)?[] factors = [.. Parameters.Select(Factorise)];
        return Array.ConvertAll(factors, one => Array.ConvertAll(factors, other => one is not { } first || other is not { } second
                    ? double.NaN
                : first.Of.HasSameInformation(second.Of) ? Spans.Dot(first.Left, second.Right)
                : 0));

        (Covariance, double[], double[])? Factorise(ParameterEstimate each) =>
            each.StandardError is not null
            && Errors?[each.Place.Type] is { } errors
            && errors.Covariance.Factorise(errors.Gradient(each.Place.Part, each.Place.Parameter)) is var (left, right)
                ? (errors.Covariance, left, right)
                : null;
    }

    /// <summary>The same fit with more warnings, such as the reader's, which its model file then keeps.</summary>
    public FitResult WithWarnings(IEnumerable<string> warnings) => With(warnings, []);

    /// <summary>The standard error of a kernel's norm up to a lag, as a share of that norm. NaN if it is not identified.</summary>
    internal double NormError(KernelKey kernel, double lag)
    {
        int type = Model.Types.ToList().IndexOf(kernel.Target);
        return Errors![type].OfNorm(Model.Intensities[type], kernel, lag);
    }

    /// <summary>The same fit, with more warnings, more members in its fit block, and bands if they are given.</summary>
    internal FitResult With(IEnumerable<string> warnings, IEnumerable<Action<Utf8JsonWriter>> extras, BootstrapBands? bands = null)
    {
        var copy = (FitResult)MemberwiseClone();
        FitSummary summary = Model.Fit!.With([.. Model.Fit.Warnings, .. warnings], [.. Model.Fit.Extras, .. extras]);
        copy.Model = new HawkesModel(Model.Intensities, Model.States)
        {
            Data = Model.Data,
            Fit = summary,
            Book = Model.Book,
        };
        (copy.Bands, copy.Regimes) = (bands ?? Bands, bands?.Regimes ?? Regimes);
        return copy;
    }
}

/// <summary>
/// What one method found on its way, such as the path of a stochastic fit. Reports show it; the model file leaves it out.
/// </summary>
internal interface IFitDetail;
