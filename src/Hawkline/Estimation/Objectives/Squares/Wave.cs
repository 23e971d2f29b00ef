using System.Numerics;
using System.Runtime.InteropServices;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// The values of 1, exp(iωt) and t exp(iωt), from which every smooth baseline and its derivatives are made, or their integrals against
/// something. The wave at t + u is the product of those at t and at u, so a sum over events and an integral over lags factor apart.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Wave(double Level, Complex Turn, Complex Ramp)
{
    public static Wave operator +(Wave left, Wave right) => new(left.Level + right.Level, left.Turn + right.Turn, left.Ramp + right.Ramp);

    public static Wave operator *(double scale, Wave wave) => new(scale * wave.Level, scale * wave.Turn, scale * wave.Ramp);

    public static Wave operator *(Wave left, Wave right) =>
        new(left.Level * right.Level, left.Turn * right.Turn, (left.Ramp * right.Turn) + (left.Turn * right.Ramp));

    public static Wave At(double frequency, double time)
    {
        (double sin, double cos) = Math.SinCos(frequency * time);
        return new(1, new Complex(cos, sin), new Complex(time * cos, time * sin));
    }

    /// <summary>The integral over all lags u against β (βu)ⁿ exp(−βu), for an order n of 0, 1 or 2.</summary>
    public static Wave OfExponential(double frequency, double decay, int order)
    {
        Complex ratio = decay / new Complex(decay, -frequency),
            turn = order switch
            {
                0 => ratio,
                1 => ratio * ratio,
                _ => 2 * ratio * ratio * ratio,
            };
        return new(Math.Max(1, order), turn, (order + 1) * turn * ratio / decay);
    }
}
