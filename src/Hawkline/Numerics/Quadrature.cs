using MathNet.Numerics.Integration;

namespace Hawkline.Numerics;

/// <summary>Rules for integrals over [0, 1].</summary>
internal static class Quadrature
{
    public static (double Node, double Weight)[] GaussLegendre(int points)
    {
        var rule = new GaussLegendreRule(0, 1, points);
        return [.. rule.Abscissas.Zip(rule.Weights)];
    }
}
