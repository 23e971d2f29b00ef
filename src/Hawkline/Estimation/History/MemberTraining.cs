using Hawkline.Models.History;
using Hawkline.Numerics;

namespace Hawkline.Estimation.History;

/// <summary>
/// Trains one perceptron by stochastic gradients on all but one fold of the waits, and keeps the weights that do best on that fold.
/// </summary>
internal sealed class MemberTraining
{
    private const int BlockWaits = 200,
        Checks = 10;

    /// <summary>The settings below suit this many waits, and are scaled from it.</summary>
    private const double TypicalWaits = 40_000;

    private const double Dropout = 0.2;

    /// <summary>Passes over the data, AdamW's largest rate, and its weight decay: with hidden layers, and without.</summary>
    private const double NeuralPasses = 16;
    private const double NeuralRate = 1e-2;
    private const double NeuralDecay = 0.2;
    private const double LinearPasses = 12;
    private const double LinearRate = 1.5e-3;
    private const double LinearDecay = 1;

    private readonly BatchPass _pass;

    /// <param name="data">The waits.</param>
    /// <param name="hidden">The sizes of the hidden layers. With none, the log rates are linear in the inputs.</param>
    /// <param name="fold">The fold to hold out, and how many the blocks of waits are dealt to.</param>
    /// <param name="without">Inputs that it may not use.</param>
    /// <param name="seed">With the fold, it decides the first weights, the batches and the dropout.</param>
    /// <param name="progress">Told the share that is done. It may throw, to stop the work.</param>
    public MemberTraining(
        TrainingSet data,
        IReadOnlyList<int> hidden,
        (int Index, int Count) fold,
        Range without,
        long seed,
        Action<double> progress
    )
    {
        (var random, int block) = (new RandomStream(seed, fold.Index), Math.Clamp(data.Count / (4 * fold.Count), 1, BlockWaits));
        ILookup<bool, int> split = Enumerable.Range(0, data.Count).ToLookup(wait => wait / block % fold.Count == fold.Index);
        (int[] training, HeldOut) = ([.. split[false]], [.. split[true]]);
        FloatMatrix[] layers = FirstWeights(data.Network, hidden, random);
        data.Symmetry?.Impose(layers);
        (_pass, var optimiser) = (new BatchPass(data, layers, Dropout, without, random), new AdamW(layers));
        (Layers, LogLikelihood) = (Array.ConvertAll(layers, layer => layer.Copy()), _pass.LogLikelihood(layers, HeldOut));

        bool linear = hidden.Count == 0;
        double size = Math.Max(1, training.Length) / TypicalWaits,
            passes = Math.Clamp((linear ? LinearPasses : NeuralPasses) / Math.Sqrt(size), 2, 50),
            rate = linear ? LinearRate : NeuralRate,
            decay = (linear ? LinearDecay : NeuralDecay) / Math.Sqrt(size);
        int batches = (training.Length + BatchPass.Size - 1) / BatchPass.Size,
            steps = Checks * (int)Math.Ceiling(passes * batches / Checks);
        for (int step = 0; step < steps; step++)
        {
            int batch = step % batches;
            if (batch == 0)
            {
                Shuffle(training, random);
            }

            (int first, int end) = ((int)((long)batch * training.Length / batches), (int)((batch + 1L) * training.Length / batches));
            double done = (step + 1.0) / steps;
            _pass.Gradient(layers, training.AsSpan(first..end), optimiser.Gradients);
            data.Symmetry?.Impose(optimiser.Gradients);
            optimiser.Step((float)(rate * Math.Min(20 * done, 1.02 - done)), (float)decay);
            progress(done);
            if ((step + 1) % (steps / Checks) == 0 && _pass.LogLikelihood(layers, HeldOut) is var value && value > LogLikelihood)
            {
                (Layers, LogLikelihood) = (Array.ConvertAll(layers, layer => layer.Copy()), value);
            }
        }

        data.Symmetry?.Impose(Layers);
    }

    /// <summary>The best weights.</summary>
    public FloatMatrix[] Layers { get; }

    /// <summary>The waits that it was not trained on.</summary>
    public int[] HeldOut { get; }

    /// <summary>Its log-likelihood on those.</summary>
    public double LogLikelihood { get; }

    /// <summary>Its log-likelihood on any waits.</summary>
    public double LogLikelihoodOf(ReadOnlySpan<int> waits) => _pass.LogLikelihood(Layers, waits);

    /// <summary>Hidden layers start at random, with the variance that keeps their results' size. The last starts at zero.</summary>
    private static FloatMatrix[] FirstWeights(HistoryNetwork network, IReadOnlyList<int> hidden, RandomStream random)
    {
        int[] sizes = [network.Inputs.Count, .. hidden, network.Knots * network.Outputs.Length];
        FloatMatrix[] layers = [.. sizes.Zip(sizes.Skip(1), (inputs, results) => new FloatMatrix(inputs + 1, results))];
        foreach (FloatMatrix layer in layers[..^1])
        {
            for (int row = 0; row < layer.Rows - 1; row++)
            {
                foreach (ref float weight in layer[row])
                {
                    weight = (float)(((2 * random.NextDouble()) - 1) * Math.Sqrt(3.0 / layer.Rows));
                }
            }
        }

        return layers;
    }

    private static void Shuffle(int[] items, RandomStream random)
    {
        for (int at = items.Length - 1; at > 0; at--)
        {
            int other = random.Next(at + 1);
            (items[at], items[other]) = (items[other], items[at]);
        }
    }
}
