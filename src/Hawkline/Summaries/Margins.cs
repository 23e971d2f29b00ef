namespace Hawkline.Summaries;

/// <summary>The error bars that figures draw.</summary>
internal static class Margins
{
    private const double Z95 = 1.959963984540054;

    /// <summary>Half the width of a normal 95% interval.</summary>
    public static double Of95(double standardError) => Z95 * standardError;

    /// <summary>The same for an autocorrelation of independent values.</summary>
    public static double OfAutocorrelation(int values) => Of95(1 / Math.Sqrt(values));

    /// <summary>The standard error of the share of hits among independent draws.</summary>
    public static double ShareError(double chance, int draws) => Math.Sqrt(chance * (1 - chance) / draws);
}
