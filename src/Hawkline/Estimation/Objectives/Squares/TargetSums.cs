using Hawkline.Estimation.Parameters;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// The sums of one pass, and the indexes of an intensity's terms in them. They serve any intensity with the same sources, shapes, impacts
/// and frequency, whatever its type, its weights and its rates.
/// </summary>
/// <param name="Sums">The sums.</param>
/// <param name="Pieces">Of the baseline.</param>
/// <param name="Time">The observed time.</param>
/// <param name="HasDecayDerivatives">Whether each feature is followed by its orders 1 and 2.</param>
/// <param name="Places">
/// For each term, its feature's index in the sums, and then that of its derivative in each parameter of its impact.
/// </param>
internal sealed record TargetSums(FeatureSums Sums, BaselinePieces Pieces, double Time, bool HasDecayDerivatives, int[][] Places)
{
    /// <summary>The objective and its derivatives, with no further look at the data.</summary>
    public SquaresPoint At(TypeIntensity intensity, int type)
    {
        var basis = new BaselineBasis(Pieces, intensity.Baseline);
        double[] multiples = new double[Sums.Size],
            atEvents = Sums.AtEvents[type];
        basis.Coefficients.CopyTo(multiples, 0);
        foreach ((KernelTerm term, int[] places) in intensity.Kernels.Zip(Places))
        {
            multiples[places[0]] += term.Weight;
        }

        double[] residuals = [.. atEvents.Select((atEvent, row) => Spans.Dot(multiples, Sums.Gram.AsSpan(row * Sums.Size)) - atEvent)];
        int[] starts = ParameterMap.Offsets(intensity);
        int size = starts[^1];
        List<(int Index, double Scale)>[] jacobian =
        [
            .. basis.Jacobian.Select(parts => parts.ToList()),
            .. Enumerable.Range(0, size - starts[1]).Select(_ => new List<(int, double)>()),
        ];
        double[] hessian = new double[checked(size * size)];
        for (int term = 0; term < Places.Length; term++)
        {
            int impact = intensity.Impacts.ToList().FindIndex(each => each.Source == intensity.Kernels[term].Source);
            AddTerm(
                intensity.Kernels[term],
                Places[term],
                starts[1 + term],
                starts[1 + Places.Length + impact],
                residuals,
                jacobian,
                AddCurvature
            );
        }

        double[] products = Products(jacobian);
        Spans.AddScaled(hessian, 1, products);
        return new SquaresPoint(
            (Spans.Dot(multiples, residuals) - Spans.Dot(multiples, atEvents)) / Time,
            Array.ConvertAll(jacobian, parts => 2 / Time * parts.Sum(part => part.Scale * residuals[part.Index])),
            hessian,
            products
        );

        void AddCurvature(int row, int column, double value) =>
            hessian[(row * size) + column] = hessian[(column * size) + row] += 2 / Time * value;
    }

    /// <summary>
    /// Writes λ's derivatives in one term's weight, decay and impact as combinations of features, and adds the part of the Hessian that
    /// comes from its second derivatives.
    /// </summary>
    private void AddTerm(
        KernelTerm term,
        int[] places,
        int weight,
        int impact,
        double[] residuals,
        List<(int, double)>[] jacobian,
        Action<int, int, double> addCurvature
    )
    {
        double scale = HasDecayDerivatives ? 1 / ((ExpKernel)term.Shape).Decay : 0;
        for (int channel = 0; channel < places.Length; channel++)
        {
            (int at, int parameter, double multiple) = (
                places[channel],
                channel == 0 ? weight : impact + channel - 1,
                channel == 0 ? 1 : term.Weight
            );
            jacobian[parameter].Add((at, multiple));
            if (channel > 0)
            {
                addCurvature(weight, parameter, residuals[at]);
            }

            if (HasDecayDerivatives)
            {
                addCurvature(weight + 1, parameter, multiple * scale * (residuals[at] - residuals[at + 1]));
            }
        }

        if (HasDecayDerivatives)
        {
            jacobian[weight + 1] = [(places[0], term.Weight * scale), (places[0] + 1, -term.Weight * scale)];
            addCurvature(weight + 1, weight + 1, term.Weight * scale * scale * (residuals[places[0] + 2] - (2 * residuals[places[0] + 1])));
        }
    }

    /// <summary>Twice the mean products of λ's derivatives.</summary>
    private double[] Products(List<(int Index, double Scale)>[] jacobian)
    {
        (double[] products, double[] against) = (new double[jacobian.Length * jacobian.Length], new double[Sums.Size]);
        for (int row = 0; row < jacobian.Length; row++)
        {
            Array.Clear(against);
            foreach ((int index, double scale) in jacobian[row])
            {
                Spans.AddScaled(against, 2 / Time * scale, Sums.Gram.AsSpan(index * Sums.Size, Sums.Size));
            }

            for (int column = 0; column < jacobian.Length && jacobian[row].Count > 0; column++)
            {
                foreach ((int index, double scale) in jacobian[column])
                {
                    products[(row * jacobian.Length) + column] += scale * against[index];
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
