using Hawkline.Models;

namespace Hawkline.Estimation;

/// <summary>Where each part of an intensity starts, among all its parts' parameters in turn.</summary>
internal static class PartPlaces
{
    /// <summary>One for each part, and last the number of parameters.</summary>
    public static int[] Of(TypeIntensity intensity)
    {
        int place = 0;
        return [0, .. intensity.Parts.Select(part => place += part.ParameterValues.Count)];
    }
}
