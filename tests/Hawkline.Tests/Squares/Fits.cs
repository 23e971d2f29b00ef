using Hawkline.Diagnostics.Measures;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Squares;

internal static class Fits
{
    public static HawkesModel Exact(string spec, EventSeries[] episodes, FitOptions? options = null) =>
        LeastSquares.Fit(ModelSpec.Parse(spec), episodes, options, progress: null, Check.Token);

    public static HawkesModel Stochastic(string spec, EventSeries[] episodes, StochasticOptions? stochastic = null) =>
        StochasticLeastSquares.Fit(ModelSpec.Parse(spec), episodes, options: null, stochastic, progress: null, Check.Token);

    /// <summary>The kernels and the baselines each lie within a share of the reference's L2 norm from it.</summary>
    public static void Near(HawkesModel reference, HawkesModel model, EventSeries[] episodes, double share)
    {
        ModelDistance distance = ModelDistance.Between(model, reference, episodes, Check.Token);
        Assert.True(Math.Sqrt(Math.Max(distance.KernelError, distance.BaselineError)) < share, distance.ToString());
        Assert.True(model.Fit!.Converged, string.Join(' ', model.Fit.Warnings));
    }
}
