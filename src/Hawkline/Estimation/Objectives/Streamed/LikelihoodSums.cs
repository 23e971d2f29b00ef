using System.Runtime.Intrinsics;
using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Streamed;

/// <summary>What a pass of <see cref="FactorLikelihood"/> gathers. Derivatives are in the log-decays.</summary>
internal sealed class LikelihoodSums(FactorDesign design, int terms)
{
    /// <summary>Σ log λ.</summary>
    public double Logs { get; set; }

    /// <summary>∫ λ.</summary>
    public double Integral { get; set; }

    /// <summary>The events at which the factor is at its floor.</summary>
    public long Floored { get; set; }

    /// <summary>
    /// Four to a vector: Σ X / g over the events, ∫ X dt, ∫ X φ dt for each term's kernel sum φ, and the same for the derivatives of φ.
    /// </summary>
    public Vector256<double>[][] ByCoefficient { get; } =
    [.. Enumerable.Range(0, 2 + (2 * terms)).Chunk(StepWeights.Lanes).Select(_ => new Vector256<double>[design.Size])];

    /// <summary>Σ v / h over the events, for v = 1, each φ, and each derivative of φ.</summary>
    public double[] Gradients { get; } = new double[1 + (2 * terms)];

    /// <summary>Σ v v′ / h², whole.</summary>
    public double[] GradientProducts { get; } = new double[(1 + (2 * terms)) * (1 + (2 * terms))];

    /// <summary>For each term, Σ φ″ / h − ∫ g φ″ dt.</summary>
    public double[] Curvatures { get; } = new double[terms];

    public double[] Gradient(double[] variables, HawkesTerm hawkes)
    {
        double[] gradient = [.. Series(0), .. new double[Gradients.Length]];
        foreach ((int entry, double[] exposure) in Exposures().Index())
        {
            gradient[design.Size + entry] = Multiplier(hawkes, entry) * (Gradients[entry] - Spans.Dot(variables, exposure));
            double weight =
                entry == 0 ? hawkes.Baseline
                : entry <= terms ? hawkes.Weights[entry - 1]
                : 0;
            Spans.AddScaled(gradient.AsSpan(0, design.Size), -weight, exposure);
        }

        return gradient;
    }

    /// <summary>Completes a point that has its gradient, and the information among the design's variables.</summary>
    public void FillInformation(Evaluation point, HawkesTerm hawkes)
    {
        (double[] information, int first, int size) = (point.Information, design.Size, point.X.Length);
        foreach ((int entry, double[] exposure) in Exposures().Index())
        {
            int row = first + entry;
            for (int variable = 0; variable < first; variable++)
            {
                information[(row * size) + variable] = information[(variable * size) + row] =
                    Multiplier(hawkes, entry) * exposure[variable];
            }

            for (int other = 0; other < Gradients.Length; other++)
            {
                information[(row * size) + first + other] =
                    Multiplier(hawkes, entry) * Multiplier(hawkes, other) * GradientProducts[(entry * Gradients.Length) + other];
            }
        }

        for (int at = 0; at < size; at++)
        {
            // Where no event depends on a variable, the likelihood is linear in it, and any scale lets it go to its bound.
            point.Scale[at] =
                at < first && design.Held[at] ? 0
                : information[at * (size + 1)] is > 0 and double curvature ? curvature
                : Math.Abs(point.Gradient[at]);
        }

        for (int term = 0; term < terms; term++)
        {
            (int weight, int decay, int entry) = (first + 1 + term, first + 1 + terms + term, 1 + terms + term);
            double derivative = Gradients[entry] - Spans.Dot(Series(1 + entry), point.X);
            information[(weight * size) + decay] = information[(decay * size) + weight] -= derivative;
            information[decay * (size + 1)] -= hawkes.Weights[term] * Curvatures[term];
        }
    }

    private double[] Series(int series) => design.Lane(ByCoefficient[series / StepWeights.Lanes], series % StepWeights.Lanes);

    /// <summary>∫ X v dt by variable, for each entry of v.</summary>
    private IEnumerable<double[]> Exposures() => Enumerable.Range(1, Gradients.Length).Select(Series);

    /// <summary>What an entry of v is multiplied by in the derivative of h: a log-decay's by its weight.</summary>
    private static double Multiplier(HawkesTerm hawkes, int entry) => entry > hawkes.Terms ? hawkes.Weights[entry - hawkes.Terms - 1] : 1;
}
