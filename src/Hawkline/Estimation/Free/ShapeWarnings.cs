using Hawkline.Models.Kernels;

namespace Hawkline.Estimation.Free;

/// <summary>Where a fitted shape is not what it seems.</summary>
internal static class ShapeWarnings
{
    /// <param name="frees">Each target's coordinates.</param>
    /// <param name="points">Their fitted values.</param>
    public static IEnumerable<string> Of(FreeIntensity[] frees, double[][] points)
    {
        double longest = Math.Exp(-frees[0].Data.Scales.Slowest);
        List<string> bounded = [],
            slow = [];
        foreach ((FreeIntensity free, double[] x) in frees.Zip(points))
        {
            for (int part = 1; part <= free.Slots.Length; part++)
            {
                if (free.Part(part, x) is KernelTerm { Weight: > 0 } term)
                {
                    string name = free.NameOf(part - 1);
                    slow.AddRange(term.NormUpTo(longest) < 0.8 * term.Weight ? [name] : []);
                    bounded.AddRange(
                        from each in free.EffectsOn(part)
                        let coordinate = free.Coordinates[each.Coordinate]
                        where x[each.Coordinate] >= coordinate.High || (coordinate.IsLog && x[each.Coordinate] <= coordinate.Low)
                        select $"{term.ParameterNames[each.Effect.Parameter]} of {name}"
                    );
                }
            }
        }

        return new[]
        {
            FitWarnings.About(slow, terms =>
                $"Over a fifth of the mass lies at lags longer than the window for {terms}. "
                + "The data cannot show that part, so the weight overstates the excitation."
            ),
            FitWarnings.About(bounded, names =>
                $"The data's time scales cannot measure the {names}, which ended at a bound. Another kind of kernel may suit it better."
            ),
        }.OfType<string>();
    }
}
