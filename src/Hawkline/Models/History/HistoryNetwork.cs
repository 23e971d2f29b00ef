using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Numerics;

namespace Hawkline.Models.History;

/// <summary>
/// The function behind the history factors of all a model's types. After each row it gives each output, a kind of event, a log rate at
/// some knots of the time since that row. On the bins of that time the log rate is constant: an offset, plus the straight line between the
/// knots. A type's factor is the sum of its outputs' rates. It must not be changed once it is in a model.
/// </summary>
/// <param name="Inputs">What it reads.</param>
/// <param name="Scaling">Row 0 is taken from the inputs, and the rest is multiplied by row 1 and cut at <see cref="InputLimit"/>.</param>
/// <param name="Outputs">Each output's kind and type, as indexes. Those of a type are side by side.</param>
/// <param name="Types">The types' names.</param>
/// <param name="Edges">The lags between the bins, rising. A bin includes its upper edge, and the last has none.</param>
/// <param name="Offsets">By bin and output.</param>
/// <param name="Members">
/// Perceptrons whose results are added. Each has a matrix for each layer, with a row for each input and a last one of biases, and
/// max(x, 0) between the layers. The last layer gives every output at the first knot, then at the second, and so on.
/// </param>
internal sealed record HistoryNetwork(
    HistoryInputs Inputs,
    FloatMatrix Scaling,
    (int Kind, int Type)[] Outputs,
    IReadOnlyList<string> Types,
    double[] Edges,
    FloatMatrix Offsets,
    FloatMatrix[][] Members
)
{
    /// <summary>In standard deviations. It bounds the factor, whatever the data.</summary>
    public const float InputLimit = 5;

    /// <summary>A log rate is cut at this size.</summary>
    public const float LogLimit = 40;

    /// <summary>There is a knot at every bin whose index is a multiple of this.</summary>
    public const int BinsPerKnot = 4;

    /// <summary>What multiplies the rates last, or null.</summary>
    public RenewalCorrection? Renewal { get; init; }

    public int Bins => Edges.Length + 1;

    public int Knots => ((Bins - 1) / BinsPerKnot) + 2;

    public bool HasHiddenLayers => Array.Exists(Members, layers => layers.Length > 1);

    /// <summary>The bin that holds this time since the latest row.</summary>
    public int BinOf(double lag) => Sorted.CountBelow(Edges, lag);

    /// <summary>The lag at which a bin ends, which is infinite for the last.</summary>
    public double EndOf(int bin) => bin < Edges.Length ? Edges[bin] : double.PositiveInfinity;

    /// <summary>How much of a span of time lies in a bin that it touches, given the time of the latest row before it.</summary>
    public double TimeIn(int bin, double latest, double from, double to) =>
        double.IsNegativeInfinity(latest)
            ? to - from
            : Math.Min(to - latest, EndOf(bin)) - Math.Max(from - latest, bin == 0 ? 0 : Edges[bin - 1]);

    /// <summary>Scales inputs in place, in whole vectors. One with no value becomes zero, which is its mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Standardise(float* inputs)
    {
        float* means = Scaling.At(0),
            multipliers = Scaling.At(1);
        for (int at = 0; at < Scaling.Columns; at += Vector256<float>.Count)
        {
            Vector256<float> x = (Vector256.Load(inputs + at) - Vector256.Load(means + at)) * Vector256.Load(multipliers + at);
            Vector256
                .ClampNative(x & Vector256.Equals(x, x), Vector256.Create(-InputLimit), Vector256.Create(InputLimit))
                .Store(inputs + at);
        }
    }

    /// <summary>The log rates of eight outputs in a bin, from the last layer's results. Lanes past the last output mean nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe Vector256<float> LogRates(float* knots, int bin, int first)
    {
        float* left = knots + (bin / BinsPerKnot * Outputs.Length) + first;
        Vector256<float> low = Vector256.Load(left),
            line = low + ((Vector256.Load(left + Outputs.Length) - low) * (bin % BinsPerKnot * (1f / BinsPerKnot)));
        return Vector256.ClampNative(
            line + Vector256.Load(Offsets.At(bin) + first),
            Vector256.Create(-LogLimit),
            Vector256.Create(LogLimit)
        );
    }
}

/// <summary>The sizes of a network's hidden layers, and how many such perceptrons it averages.</summary>
internal sealed record NetworkShape(IReadOnlyList<int> Hidden, int Members)
{
    public static NetworkShape LogLinear { get; } = new([], 3);

    public static NetworkShape Neural { get; } = new([128, 64], 4) { HasRenewal = true };

    /// <summary>Whether it gets a <see cref="RenewalCorrection"/> where it multiplies constants.</summary>
    public bool HasRenewal { get; init; }
}
