namespace Hawkline.Papers.Mucciante;

/// <summary>The last iteration of a fit whose coefficients may not pass the bound.</summary>
internal sealed record BoundedFit(double Bound, Iterate Last)
{
    /// <summary>A row of table 2: the relative l1 and l2 errors, the false positives and negatives, and the bound.</summary>
    public double[] Row()
    {
        // The paper fits b against h / d, so its b is Hawkline's times d. Where the bound binds, that holds both alike.
        double scale = Last.Bounded.Max() < Bound * (1 - 1e-9) ? Last.D : 1;
        double[] b = Array.ConvertAll(Last.Bounded, value => value * scale),
            misses = [.. Iterate.Misses(b).Select(miss => miss / UniformDesign.Coefficient)];
        return
        [
            misses.Sum() / UniformDesign.Active,
            Math.Sqrt(misses.Sum(miss => miss * miss) / UniformDesign.Active),
            b.Skip(UniformDesign.Active).Count(value => value != 0),
            b.Take(UniformDesign.Active).Count(value => value == 0),
            Bound,
        ];
    }
}
