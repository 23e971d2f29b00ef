using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Searches;

/// <summary>
/// Takes one target under a link from its starts to near its highest maximum. A softplus is far cheaper to evaluate at its least scale,
/// where it is as good as a relu, so the shapes are searched for there, and the scale is then set free.
/// </summary>
internal static class LinkSearch
{
    /// <summary>The scale starts at this share of the type's mean rate.</summary>
    private const double FirstScale = 0.1;

    public static double[] Run(GeneralLikelihood whole, double[][] saved, Search effort, Execution execution, Action<double> report)
    {
        (ParameterMap map, int scale) = (whole.Map, whole.Map.ScaleCoordinate);
        if (scale < 0 || (effort == Search.Local && saved.All(x => x[scale] > map.Coordinates[scale].Low)))
        {
            return TargetSearch.Run(whole, saved, effort, execution, report);
        }

        ILookup<bool, double[]> isSmooth = saved.ToLookup(x => x[scale] > map.Coordinates[scale].Low);
        whole.Held[scale] = true;
        double[] sharp = TargetSearch.Run(whole, [.. isSmooth[false]], effort, execution, report),
            raised = [.. sharp];
        whole.Held[scale] = false;
        raised[scale] = map.Coordinates[scale].Clamp(FirstScale * map.Events / map.Data.Scales.ObservedTime);
        return ShapeSearch
            .From(new Optimum(sharp, whole.Value(sharp), Converged: true, Passes: 0))
            .Run(isSmooth[true].Append(raised), (start, newRule) => whole.Maximise(start, 0.01, 60, stop: newRule()))
            .X;
    }
}
