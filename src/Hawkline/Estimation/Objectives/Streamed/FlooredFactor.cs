using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Estimation.Objectives.Streamed.Steps;

namespace Hawkline.Estimation.Objectives.Streamed;

/// <summary>
/// The factor max(g, 0) along a block, and its slope in g. The corner can be rounded to (g + δ)² / 4δ where |g| &lt; δ, since the
/// likelihood of a linear factor often has its maximum on such corners, where Newton's method would stall.
/// </summary>
internal sealed class FlooredFactor(FactorDesign design)
{
    private readonly List<ushort> _rounded = [];

    /// <summary>δ, or zero for the sharp corner.</summary>
    public double Rounding { get; set; }

    public double[] Values { get; } = new double[BlockShape.MostSteps];

    public double[] Slopes { get; } = new double[BlockShape.MostSteps];

    /// <summary>The steps that lie on the rounded part.</summary>
    public ReadOnlySpan<ushort> Rounded => CollectionsMarshal.AsSpan(_rounded);

    /// <summary>Whether g is at or below zero.</summary>
    public bool IsFloored(int step) => Slopes[step] <= 0.5;

    /// <summary>On the rounded part, the factor less its slope times g.</summary>
    public double Intercept(int step) => Rounding * Slopes[step] * (1 - Slopes[step]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(StepBlock block, double[] coefficients)
    {
        (double[] values, double[] slopes, double width) = (Values, Slopes, Rounding);
        design.Along(block, coefficients, values, width > 0 ? -width : FactorDesign.Vanishing);
        _rounded.Clear();
        if (width == 0 && !values.AsSpan(0, block.Steps).Contains(0))
        {
            slopes.AsSpan(0, block.Steps).Fill(1);
            return;
        }

        for (int step = 0; step < block.Steps; step++)
        {
            slopes[step] = values[step] == 0 ? 0 : 1;
            if (values[step] < width && values[step] != 0)
            {
                slopes[step] = (values[step] + width) / (2 * width);
                values[step] = width * slopes[step] * slopes[step];
                _rounded.Add((ushort)step);
            }
        }
    }
}
