using System.Runtime.InteropServices;

namespace Hawkline.Intensity.Exponential;

/// <summary>
/// Where one target's parameters stand in a flat vector: baseline rates, weights, log-decays, then the factor's coefficients.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct ParameterLayout(int Rates, int Terms, int Coefficients)
{
    /// <summary>The number of rates and weights, which come first. The intensity is linear in them.</summary>
    public int Linear => Rates + Terms;

    public int Size => Rates + (2 * Terms) + Coefficients;

    public int Weight(int term) => Rates + term;

    public int LogDecay(int term) => Rates + Terms + term;

    public int Coefficient(int index) => Rates + (2 * Terms) + index;
}
