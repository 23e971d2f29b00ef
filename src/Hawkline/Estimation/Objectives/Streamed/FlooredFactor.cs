using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Estimation.Objectives.Streamed.Steps;

namespace Hawkline.Estimation.Objectives.Streamed;

/// <summary>
/// The factor max(g, 0) along a block, and its derivative in g. The corner can be rounded to (g + δ)² / 4δ where |g| &lt; δ, since the
/// likelihood of a linear factor often has its maximum on such corners, where Newton's method would stall.
/// </summary>
internal sealed class FlooredFactor(FactorDesign design)
{
    private readonly List<ushort> _rounded = [];

    /// <summary>δ, or zero for the sharp corner.</summary>
    public double Rounding { get; set; }

    public double[] Values { get; } = new double[BlockShape.MostSteps];

    public double[] Derivatives { get; } = new double[BlockShape.MostSteps];

    /// <summary>The steps that lie on the rounded part.</summary>
    public ReadOnlySpan<ushort> Rounded => CollectionsMarshal.AsSpan(_rounded);

    /// <summary>Whether g is at or below zero.</summary>
    public bool IsFloored(int step) => Derivatives[step] <= 0.5;

    /// <summary>On the rounded part, the factor less g times its derivative.</summary>
    public double Intercept(int step) => Rounding * Derivatives[step] * (1 - Derivatives[step]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(StepBlock block, double[] coefficients)
    {
        (double[] values, double[] derivatives, double width) = (Values, Derivatives, Rounding);
        design.Along(block, coefficients, values, width > 0 ? -width : FactorDesign.Vanishing);
        _rounded.Clear();
        if (width == 0 && !values.AsSpan(0, block.Steps).Contains(0))
        {
            derivatives.AsSpan(0, block.Steps).Fill(1);
            return;
        }

        for (int step = 0; step < block.Steps; step++)
        {
            derivatives[step] = values[step] == 0 ? 0 : 1;
            if (values[step] < width && values[step] != 0)
            {
                derivatives[step] = (values[step] + width) / (2 * width);
                values[step] = width * derivatives[step] * derivatives[step];
                _rounded.Add((ushort)step);
            }
        }
    }
}
