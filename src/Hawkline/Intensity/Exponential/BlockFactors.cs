using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>The factor and its covariates during each step of a block. An instance is one thread's scratch.</summary>
internal sealed unsafe class BlockFactors<T>(DesignMatrix design, PassValues values)
    where T : struct, ILanes<T>
{
    private readonly RowTable _rows = new(1 + (design.Numbers is null ? 0 : design.Coefficients), Timeline.BlockSteps);

    /// <summary>Zero past the block's steps.</summary>
    public double* Factors => _rows[0];

    /// <summary>One of the numbers that the factor reads.</summary>
    public double* Covariate(int index) => _rows[1 + index];

    /// <param name="episode">The block's episode.</param>
    /// <param name="rows">The row that holds during each step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int episode, ReadOnlySpan<int> rows)
    {
        (short[]? labels, double[]? numbers, double[] thetas) = (design.Labels?[episode], design.Numbers?[episode], values.Coefficients);
        double* factors = Factors;
        _rows.Span(0).Clear();
        for (int step = 0; labels is not null && step < rows.Length; step++)
        {
            factors[step] = -thetas[labels[rows[step]]];
        }

        for (int index = 0; numbers is not null && index < thetas.Length; index++)
        {
            double* covariate = Covariate(index);
            for (int step = 0; step < rows.Length; step++)
            {
                covariate[step] = numbers[(rows[step] * thetas.Length) + index];
            }

            for (int step = 0; step < rows.Length; step += T.Count)
            {
                LaneMath.AddScaled(factors + step, T.Of(-thetas[index]), T.Load(covariate + step));
            }
        }

        for (int step = 0; step < rows.Length; step += T.Count)
        {
            T.Store(factors + step, LaneMath.Decay(T.Max(T.Load(factors + step), T.Of(-LaneMath.Reach))));
        }

        T.Store(factors + rows.Length, default);
    }
}
