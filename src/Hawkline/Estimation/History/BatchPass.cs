using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Models.History;
using Hawkline.Numerics;

namespace Hawkline.Estimation.History;

/// <summary>
/// The likelihood of a batch of waits under one perceptron, and its gradient by backpropagation. It belongs to one thread.
/// </summary>
internal sealed unsafe class BatchPass
{
    public const int Size = 144;

    private const int Lanes = 8,
        MaskCount = 1 << 14;

    /// <summary>
    /// An event counts this much as one of its kind, and the rest as one of its type. The kind teaches the layers more, while only the
    /// type is scored.
    /// </summary>
    public const float KindWeight = 0.5f;

    private readonly TrainingSet _data;
    private readonly HistoryNetwork _network;

    /// <summary>For each layer, its input with a last column of ones. The last entry is the last layer's result.</summary>
    private readonly FloatMatrix[] _values;

    /// <summary>For each layer, the gradient in its result, and its weights transposed.</summary>
    private readonly FloatMatrix[] _gradients,
        _transposed;

    /// <summary>Rows: the inputs' multipliers, which leave some out; ones for the lanes that are outputs; and one bin's rates.</summary>
    private readonly FloatMatrix _rows;

    /// <summary>Dropout's multipliers, from which each row of a layer takes a run at a random place.</summary>
    private readonly FloatMatrix _masks;
    private readonly RandomStream _random;
    private readonly float _kept;

    /// <param name="data">The waits.</param>
    /// <param name="layers">A perceptron of the shape that will be passed.</param>
    /// <param name="dropout">The share of hidden units that a gradient leaves out.</param>
    /// <param name="without">Inputs that are held at zero.</param>
    /// <param name="random">For the dropout.</param>
    public BatchPass(TrainingSet data, FloatMatrix[] layers, double dropout, Range without, RandomStream random)
    {
        (_data, _network, _random, _kept) = (data, data.Network, random, (float)(1 / (1 - dropout)));
        _values = [.. layers.Select(layer => new FloatMatrix(Size, layer.Rows)), new(Size, layers[^1].Columns)];
        _gradients = Array.ConvertAll(layers, layer => new FloatMatrix(Size, layer.Columns));
        _transposed = [.. layers.Select((layer, at) => at == 0 ? layer : new FloatMatrix(layer.Columns, layer.Rows - 1))];
        _rows = new FloatMatrix(3, Math.Max(layers[0].Rows, _network.Outputs.Length));
        _rows[0][.._network.Inputs.Count].Fill(1);
        _rows[0][without].Clear();
        _rows[1][.._network.Outputs.Length].Fill(1);
        _masks = new FloatMatrix(1, MaskCount + layers.Max(layer => layer.Pitch));
        foreach (ref float mask in _masks[0])
        {
            mask = random.NextDouble() < dropout ? 0 : _kept;
        }
    }

    /// <summary>The last layer's result for a wait of the latest batch.</summary>
    public float* Knots(int row) => _values[^1].At(row);

    /// <summary>Runs the layers on at most <see cref="Size"/> waits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(FloatMatrix[] layers, ReadOnlySpan<int> waits, bool dropout)
    {
        for (int row = 0; row < waits.Length; row++)
        {
            _data.Inputs(waits[row], _rows.At(0), _values[0].At(row));
            _values[0][row][^1] = 1;
        }

        for (int layer = 0; layer < layers.Length; layer++)
        {
            FloatMatrix result = _values[layer + 1];
            result.SetProduct(_values[layer], layers[layer]);
            for (int row = 0; row < Size && layer < layers.Length - 1; row++)
            {
                float* units = result.At(row),
                    masks = _masks.At(0) + (dropout ? _random.Next(MaskCount) : 0);
                for (int at = 0, end = layers[layer].Pitch; at < end; at += Lanes)
                {
                    Vector256<float> unit = Vector256.MaxNative(Vector256.Load(units + at), Vector256<float>.Zero);
                    (dropout ? unit * Vector256.Load(masks + at) : unit).Store(units + at);
                }

                units[result.Columns - 1] = 1;
            }
        }
    }

    /// <summary>The log-likelihood of the types over some waits, less any term that the weights do not change.</summary>
    public double LogLikelihood(FloatMatrix[] layers, ReadOnlySpan<int> waits)
    {
        double sum = 0;
        for (; !waits.IsEmpty; waits = waits[Math.Min(Size, waits.Length)..])
        {
            ReadOnlySpan<int> batch = waits[..Math.Min(Size, waits.Length)];
            Forward(layers, batch, dropout: false);
            sum += Likelihood(batch);
        }

        return sum;
    }

    /// <summary>Sets the gradient of minus the training objective, summed over a batch, in each layer's weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gradient(FloatMatrix[] layers, ReadOnlySpan<int> waits, FloatMatrix[] gradients)
    {
        Forward(layers, waits, dropout: true);
        Likelihood(waits);
        for (int layer = layers.Length - 1; layer >= 0; layer--)
        {
            gradients[layer].SetProduct(_values[layer], _gradients[layer], transposeLeft: true);
            if (layer == 0)
            {
                break;
            }

            FloatMatrix below = _gradients[layer - 1];
            _transposed[layer].SetTranspose(layers[layer]);
            below.SetProduct(_gradients[layer], _transposed[layer]);
            for (int row = 0; row < Size; row++)
            {
                float* units = _values[layer].At(row),
                    gradient = below.At(row);
                for (int at = 0; at < below.Pitch; at += Lanes)
                {
                    Vector256<float> active = Vector256.GreaterThan(Vector256.Load(units + at), Vector256<float>.Zero);
                    ((Vector256.Load(gradient + at) * _kept) & active).Store(gradient + at);
                }
            }
        }
    }

    /// <summary>Σ log λ − ∫ λ after <see cref="Forward"/>. It leaves the gradient in the last layer's result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Likelihood(ReadOnlySpan<int> waits)
    {
        const int Step = HistoryNetwork.BinsPerKnot;
        (HistoryNetwork network, double sum) = (_network, 0);
        int outputs = network.Outputs.Length;
        float* rates = _rows.At(2);
        _gradients[^1].Padded.Clear();
        for (int row = 0; row < waits.Length; row++)
        {
            ref readonly Wait wait = ref _data[waits[row]];
            float* knots = Knots(row),
                gradient = _gradients[^1].At(row);
            for (int first = 0; first < outputs; first += Lanes)
            {
                (Vector256<float> lanes, Vector256<float> total) = (Vector256.Load(_rows.At(1) + first), default);
                (Vector256<float> left, Vector256<float> right, Vector256<float> rate) = (default, default, default);
                for (int bin = wait.FirstBin; bin <= wait.LastBin; bin++)
                {
                    rate = FloatMatrix.Exp(network.LogRates(knots, bin, first));
                    Vector256<float> expected = rate * _data.Exposure(waits[row], wait, bin, first) * lanes,
                        onRight = expected * (bin % Step * (1f / Step));
                    (total, left, right) = (total + expected, left + expected - onRight, right + onRight);
                    if (bin % Step == Step - 1 || bin == wait.LastBin)
                    {
                        Add(gradient + (bin / Step * outputs) + first, left);
                        (left, right) = (right, default);
                    }
                }

                Add(gradient + (((wait.LastBin / Step) + 1) * outputs) + first, left);
                rate.Store(rates + first);
                sum -= Vector256.Sum(total);
            }

            float share = wait.LastBin % Step * (1f / Step);
            gradient += wait.LastBin / Step * outputs;
            foreach (short own in _data.EventsOf(wait))
            {
                (int type, float rate) = (network.Outputs[own].Type, 0);
                for (int output = 0; output < outputs; output++)
                {
                    rate += network.Outputs[output].Type == type ? rates[output] : 0;
                }

                sum += MathF.Log(rate);
                for (int output = 0; output < outputs; output++)
                {
                    float count =
                        (network.Outputs[output].Type == type ? (1 - KindWeight) * rates[output] / rate : 0)
                        + (output == own ? KindWeight : 0);
                    gradient[output] -= (1 - share) * count;
                    gradient[outputs + output] -= share * count;
                }
            }
        }

        return sum;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Add(float* target, Vector256<float> value) => (Vector256.Load(target) + value).Store(target);
    }
}
