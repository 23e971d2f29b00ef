using Hawkline.Models;

namespace Hawkline.Estimation.Free;

/// <summary>How a fit of free coordinates ends, whatever its objective.</summary>
internal static class FreeOutcome
{
    /// <summary>The model of the coordinates, with no fit block yet, and what that block needs to know.</summary>
    /// <param name="method">Its name in the model file.</param>
    /// <param name="frees">Each target's coordinates.</param>
    /// <param name="points">Their fitted values.</param>
    /// <param name="converged">For each target.</param>
    /// <param name="options">The fit's.</param>
    public static (HawkesModel Model, FitFacts Facts) Of(
        string method,
        FreeIntensity[] frees,
        double[][] points,
        bool[] converged,
        FitOptions options
    )
    {
        (FitData data, List<string> unseen) = (frees[0].Data, []);
        var model = new HawkesModel(
            frees.Zip(points, (free, x) => free.BuildForFile(x)),
            data.States is null ? null : Transitions.Estimate(data, out unseen)
        )
        {
            Data = options.Data with { Encodings = data.Encodings },
        };
        int repeated = frees.Skip(1).Sum(free => free.Coordinates.Count(coordinate => coordinate.SharedTerm is not null)),
            parameters = frees.Sum(free => free.Parameters) - repeated;
        string[] warnings = [.. FitWarnings.OfData(data, converged, parameters, unseen), .. ShapeWarnings.Of(frees, points)];
        return (model, new FitFacts(method, data.Spec, parameters, !converged.Contains(value: false), warnings));
    }
}
