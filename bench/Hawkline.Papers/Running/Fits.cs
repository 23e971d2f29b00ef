using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Papers.Running;

/// <summary>The estimators, by the names that <c>--method</c> gives them.</summary>
internal static class Fits
{
    /// <summary>The defaults, without the standard errors that few studies read.</summary>
    public static FitOptions Plain { get; } = new() { Errors = StandardErrors.None };

    public static HawkesModel By(string method, string spec, EventSeries[] episodes, Execution execution, FitOptions? options = null)
    {
        options = (options ?? Plain) with { Threads = execution.Threads };
        return method switch
        {
            "mle" => MaximumLikelihood.Fit(ModelSpec.Parse(spec), episodes, options),
            "em" => MaximumLikelihood.Fit(ModelSpec.Parse(spec), episodes, options with { Method = FitMethod.Em }),
            "ls" => LeastSquares.Fit(ModelSpec.Parse(spec), episodes, options),
            "aslsd" => StochasticLeastSquares.Fit(ModelSpec.Parse(spec), episodes, options),
            _ => throw new ArgumentOutOfRangeException(nameof(method), method, "There is no such method."),
        };
    }
}
