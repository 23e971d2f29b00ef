using Hawkline.Estimation.Uncertainty;
using Hawkline.Models;
using Hawkline.Models.Specs;

namespace Hawkline.Estimation;

/// <summary>What an estimator knows about its fit that the scorer does not.</summary>
internal sealed record FitFacts(string Method, ModelSpec Spec, int Parameters, bool Converged, IReadOnlyList<string> Warnings)
{
    /// <summary>Whether least squares was the objective, so that the fit block states it.</summary>
    public bool LeastSquares { get; init; }

    /// <summary>Its value, where the method has it already. That saves the scorer from integrating the squared intensity.</summary>
    public double? KnownLeastSquares { get; init; }

    /// <summary>Set where the fit knows the covariance of its estimates.</summary>
    public NormError? NormError { get; init; }

    /// <summary>For <see cref="StandardErrors.Automatic"/>: gives the same estimates with the sandwich's errors.</summary>
    public Func<(HawkesModel Model, NormError? NormError)>? Sandwich { get; init; }

    /// <summary>How many of the parameters no data reaches, where only the method has seen all of it.</summary>
    public int? KnownUnreached { get; init; }
}
