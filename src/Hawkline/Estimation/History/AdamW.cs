using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Numerics;

namespace Hawkline.Estimation.History;

/// <summary>
/// Adam with decoupled weight decay, for the layers of a perceptron. The last row of a layer, its biases, does not decay.
/// </summary>
/// <param name="layers">The weights, which each step changes.</param>
internal sealed unsafe class AdamW(FloatMatrix[] layers)
{
    private const float MeanDecay = 0.9f,
        SquareDecay = 0.995f;

    private readonly FloatMatrix[] _means = Zeros(layers),
        _squares = Zeros(layers);

    private int _steps;

    /// <summary>The caller fills these before each step.</summary>
    public FloatMatrix[] Gradients { get; } = Zeros(layers);

    /// <summary>Moves against the gradients.</summary>
    /// <param name="rate">About the most that a weight moves.</param>
    /// <param name="decay">The share of itself that a weight loses, over the rate.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(float rate, float decay)
    {
        _steps++;
        float step = rate * MathF.Sqrt(1 - MathF.Pow(SquareDecay, _steps)) / (1 - MathF.Pow(MeanDecay, _steps));
        for (int layer = 0; layer < layers.Length; layer++)
        {
            float* weights = layers[layer].At(0),
                gradients = Gradients[layer].At(0),
                means = _means[layer].At(0),
                squares = _squares[layer].At(0);
            for (int at = 0, end = layers[layer].Padded.Length, biases = end - layers[layer].Pitch; at < end; at += Vector256<float>.Count)
            {
                Vector256<float> gradient = Vector256.Load(gradients + at),
                    mean = Flushed((Vector256.Load(means + at) * MeanDecay) + (gradient * (1 - MeanDecay))),
                    square = Flushed((Vector256.Load(squares + at) * SquareDecay) + (gradient * gradient * (1 - SquareDecay))),
                    weight = Vector256.Load(weights + at) * (at < biases ? 1 - (rate * decay) : 1);
                mean.Store(means + at);
                square.Store(squares + at);
                Flushed(weight - (mean * step / (Vector256.Sqrt(square) + Vector256.Create(1e-3f)))).Store(weights + at);
            }
        }
    }

    private static FloatMatrix[] Zeros(FloatMatrix[] like) => Array.ConvertAll(like, layer => new FloatMatrix(layer.Rows, layer.Columns));

    /// <summary>Rounds away what is below 1e-13, since subnormal numbers are slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Flushed(Vector256<float> x) => x + Vector256.Create(1e-6f) - Vector256.Create(1e-6f);
}
