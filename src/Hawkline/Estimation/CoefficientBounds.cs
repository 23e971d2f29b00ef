using System.Runtime.InteropServices;

namespace Hawkline.Estimation;

/// <summary>Limits on a factor's coefficients, in the model's own units. Infinity is no limit.</summary>
/// <param name="Each">On the size of each one.</param>
/// <param name="Sum">On their sum: the paper's B.</param>
/// <param name="Betas">On each one, as a multiple of the best value for all of them alike: the paper's β.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct CoefficientBounds(double Each, double Sum, double Betas)
{
    public static CoefficientBounds None { get; } = new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);
}
