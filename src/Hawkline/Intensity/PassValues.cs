using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity;

/// <summary>The parameters of a pass, laid out for vector loads.</summary>
internal sealed unsafe class PassValues(ParameterLayout layout, int stride)
{
    public double[] Rates { get; } = new double[layout.Rates];

    public AlignedBuffer Weights { get; } = new(stride);

    public AlignedBuffer Decays { get; } = new(stride);

    /// <summary>Weight × decay: what an event adds to the bracket at once.</summary>
    public AlignedBuffer Peaks { get; } = new(stride);

    public double[] Coefficients { get; } = new double[layout.Coefficients];

    public void Set(double[] parameters)
    {
        Array.Copy(parameters, Rates, layout.Rates);
        Array.Copy(parameters, layout.Coefficient(0), Coefficients, 0, layout.Coefficients);
        for (int term = 0; term < layout.Terms; term++)
        {
            (Weights.Span[term], Decays.Span[term]) = (parameters[layout.Weight(term)], Math.Exp(parameters[layout.LogDecay(term)]));
            Peaks.Span[term] = Weights.Span[term] * Decays.Span[term];
        }
    }

    /// <summary>Writes the factor during each step of a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factors<T>(BookDesign design, int episode, ReadOnlySpan<int> rows, double* factors)
        where T : struct, ILanes<T>
    {
        (short[]? labels, double[]? numbers, double[] thetas) = (design.Labels?[episode], design.Numbers?[episode], Coefficients);
        for (int step = 0; step < rows.Length; step++)
        {
            double exponent = labels is null ? 0 : thetas[labels[rows[step]]];
            for (int index = 0; numbers is not null && index < thetas.Length; index++)
            {
                exponent += thetas[index] * numbers[(rows[step] * thetas.Length) + index];
            }

            factors[step] = -exponent;
        }

        for (int step = 0; step < rows.Length; step += T.Count)
        {
            T.Store(factors + step, LaneMath.Decay(T.Max(T.Load(factors + step), T.Of(-LaneMath.Reach))));
        }
    }
}
