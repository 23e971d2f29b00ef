using Hawkline.Estimation.Parameters;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// The sums of one pass, and where an intensity's terms stand in them. They serve any intensity with the same sources, shapes, impacts
/// and frequency, whatever its type, its weights and its rates.
/// </summary>
/// <param name="Sums">The sums.</param>
/// <param name="Pieces">Of the baseline.</param>
/// <param name="Time">The observed time.</param>
/// <param name="Curved">Whether each feature is followed by its orders 1 and 2.</param>
/// <param name="Places">
/// For each term, its feature's index in the sums, and then that of its derivative in each parameter of its impact.
/// </param>
internal sealed record TargetSums(FeatureSums Sums, BaselinePieces Pieces, double Time, bool Curved, int[][] Places)
{
    /// <summary>The objective and its derivatives, with no further look at the data.</summary>
    public SquaresPoint At(TypeIntensity intensity, int type)
    {
        var basis = new BaselineBasis(Pieces, intensity.Baseline);
        double[] multiples = new double[Sums.Size],
            hits = Sums.Hits[type];
        basis.Coefficients.CopyTo(multiples, 0);
        foreach ((KernelTerm term, int[] places) in intensity.Kernels.Zip(Places))
        {
            multiples[places[0]] += term.Weight;
        }

        double[] residuals = [.. hits.Select((hit, row) => Spans.Dot(multiples, Sums.Gram.AsSpan(row * Sums.Size)) - hit)];
        int[] starts = ParameterMap.Offsets(intensity);
        int size = starts[^1];
        List<(int Index, double Scale)>[] slopes =
        [
            .. basis.Slopes.Select(slope => slope.ToList()),
            .. Enumerable.Range(0, size - starts[1]).Select(_ => new List<(int, double)>()),
        ];
        double[] bends = new double[checked(size * size)];
        for (int term = 0; term < Places.Length; term++)
        {
            int impact = intensity.Impacts.ToList().FindIndex(each => each.Source == intensity.Kernels[term].Source);
            AddTerm(intensity.Kernels[term], Places[term], starts[1 + term], starts[1 + Places.Length + impact], residuals, slopes, Bend);
        }

        double[] products = Products(slopes);
        Spans.AddScaled(bends, 1, products);
        return new SquaresPoint(
            (Spans.Dot(multiples, residuals) - Spans.Dot(multiples, hits)) / Time,
            Array.ConvertAll(slopes, slope => 2 / Time * slope.Sum(part => part.Scale * residuals[part.Index])),
            bends,
            products
        );

        void Bend(int row, int column, double value) => bends[(row * size) + column] = bends[(column * size) + row] += 2 / Time * value;
    }

    /// <summary>
    /// Gives λ's derivatives in one term's weight, decay and impact as multiples of features, and its second derivatives' effect.
    /// </summary>
    private void AddTerm(
        KernelTerm term,
        int[] places,
        int weight,
        int impact,
        double[] residuals,
        List<(int, double)>[] slopes,
        Action<int, int, double> bend
    )
    {
        double scale = Curved ? 1 / ((ExpKernel)term.Shape).Decay : 0;
        for (int channel = 0; channel < places.Length; channel++)
        {
            (int at, int parameter, double multiple) = (
                places[channel],
                channel == 0 ? weight : impact + channel - 1,
                channel == 0 ? 1 : term.Weight
            );
            slopes[parameter].Add((at, multiple));
            if (channel > 0)
            {
                bend(weight, parameter, residuals[at]);
            }

            if (Curved)
            {
                bend(weight + 1, parameter, multiple * scale * (residuals[at] - residuals[at + 1]));
            }
        }

        if (Curved)
        {
            slopes[weight + 1] = [(places[0], term.Weight * scale), (places[0] + 1, -term.Weight * scale)];
            bend(weight + 1, weight + 1, term.Weight * scale * scale * (residuals[places[0] + 2] - (2 * residuals[places[0] + 1])));
        }
    }

    /// <summary>Twice the mean products of λ's derivatives.</summary>
    private double[] Products(List<(int Index, double Scale)>[] slopes)
    {
        (double[] products, double[] against) = (new double[slopes.Length * slopes.Length], new double[Sums.Size]);
        for (int row = 0; row < slopes.Length; row++)
        {
            Array.Clear(against);
            foreach ((int index, double scale) in slopes[row])
            {
                Spans.AddScaled(against, 2 / Time * scale, Sums.Gram.AsSpan(index * Sums.Size, Sums.Size));
            }

            for (int column = 0; column < slopes.Length && slopes[row].Count > 0; column++)
            {
                foreach ((int index, double scale) in slopes[column])
                {
                    products[(row * slopes.Length) + column] += scale * against[index];
                }
            }
        }

        return products;
    }
}

/// <summary>One target's least squares, with its derivatives in each parameter of the intensity's parts in turn.</summary>
/// <param name="Value">(∫ λ² − 2 Σ λ) over the observed time.</param>
/// <param name="Gradient">Exact in the baseline, the weights, and whatever else was asked for.</param>
/// <param name="Hessian">Row by row. It leaves out the second derivatives of a cosine and of an impact, whose mean effect is zero.</param>
/// <param name="Products">The part of it that comes from λ's first derivatives, which is positive semidefinite.</param>
internal sealed record SquaresPoint(double Value, double[] Gradient, double[] Hessian, double[] Products);
