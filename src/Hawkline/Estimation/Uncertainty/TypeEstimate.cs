using Hawkline.Intensity;

namespace Hawkline.Estimation.Uncertainty;

/// <summary>One type's fitted parameters, with the factor's columns still centred.</summary>
internal sealed record TypeEstimate(ParameterLayout Layout, double[] Parameters, bool Converged)
{
    /// <summary>Null unless the fit works out standard errors.</summary>
    public TypeErrors? Errors { get; init; }
}
