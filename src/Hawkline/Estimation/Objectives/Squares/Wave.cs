using System.Numerics;
using System.Runtime.InteropServices;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// The values of 1, exp(iωt) and t exp(iωt), which span every smooth baseline and its derivatives, or their integrals against a density.
/// The wave at t + u is the product of those at t and at u, so a sum over events and an integral over lags factorise.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Wave(double Constant, Complex Phasor, Complex TimePhasor)
{
    public static Wave operator +(Wave left, Wave right) =>
        new(left.Constant + right.Constant, left.Phasor + right.Phasor, left.TimePhasor + right.TimePhasor);

    public static Wave operator *(double scale, Wave wave) => new(scale * wave.Constant, scale * wave.Phasor, scale * wave.TimePhasor);

    public static Wave operator *(Wave left, Wave right) =>
        new(
            left.Constant * right.Constant,
            left.Phasor * right.Phasor,
            (left.TimePhasor * right.Phasor) + (left.Phasor * right.TimePhasor)
        );

    public static Wave At(double frequency, double time)
    {
        (double sin, double cos) = Math.SinCos(frequency * time);
        return new(1, new Complex(cos, sin), new Complex(time * cos, time * sin));
    }

    /// <summary>The integral over all lags u against β (βu)ⁿ exp(−βu), for an order n of 0, 1 or 2.</summary>
    public static Wave OfExponential(double frequency, double decay, int order)
    {
        Complex ratio = decay / new Complex(decay, -frequency),
            phasor = order switch
            {
                0 => ratio,
                1 => ratio * ratio,
                _ => 2 * ratio * ratio * ratio,
            };
        return new(Math.Max(1, order), phasor, (order + 1) * phasor * ratio / decay);
    }
}
