using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Numerics;

namespace Hawkline.Models.History;

/// <summary>
/// The history factors of all types, kept up to date one row at a time with no allocation. They hold for times strictly after the latest
/// row. The network is evaluated when a factor is first asked for. An instance belongs to one thread.
/// </summary>
internal sealed unsafe class HistoryState
{
    /// <summary>The rows of <see cref="_work"/>.</summary>
    private const int InputRow = 0,
        LayerRow = 1,
        ValueRow = 2,
        IndexRow = 3,
        KnotRow = 4,
        CountingRow = 5,
        RateRow = 6;

    private readonly RecentRows _rows;
    private readonly FloatMatrix _work;

    /// <summary>
    /// For a <see cref="RenewalCorrection"/>, by bin and type: the integral of the uncorrected factor from the type's latest event to the
    /// bin's start. It is known up to the bin <see cref="_integrated"/>.
    /// </summary>
    private readonly double[] _integrals;
    private int _integrated;
    private bool _evaluated;

    public HistoryState(HistoryNetwork network)
    {
        (Network, _rows) = (network, new RecentRows(network.Inputs));
        int widest = network.Members.SelectMany(layers => layers).Max(layer => Math.Max(layer.Rows, layer.Pitch));
        _work = new FloatMatrix(RateRow + 1, widest + Vector256<float>.Count);
        for (int at = 0; at < widest; at++)
        {
            ((int*)_work.At(CountingRow))[at] = at;
        }

        _integrals = new double[network.Renewal is null ? 0 : (network.Bins + 1) * network.Types.Count];
        Array.Fill(_integrals, double.PositiveInfinity);
    }

    public HistoryNetwork Network { get; }

    /// <summary>The time of the latest row that counts. Before any it is minus infinity, so that every time is in the last bin.</summary>
    public double Time => _rows.Time;

    /// <inheritdoc cref="RecentRows.Add"/>
    public bool Add(double time, int kind, ReadOnlySpan<double> columns)
    {
        if (Network.Renewal is not null && _rows.Counts(kind, columns))
        {
            IntegrateTo(time, kind);
        }

        bool counts = _rows.Add(time, kind, columns);
        _evaluated &= !counts;
        return counts;
    }

    /// <summary>Writes each type's factor in a bin of the time since the latest row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factors(int bin, Span<double> factors)
    {
        ReadOnlySpan<float> rates = Rates(bin);
        (int Kind, int Type)[] outputs = Network.Outputs;
        factors.Clear();
        for (int output = 0; output < rates.Length; output++)
        {
            factors[outputs[output].Type] += rates[output];
        }
    }

    /// <summary>Each output's part of its type's factor in a bin. The next call overwrites them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<float> Rates(int bin)
    {
        if (Network.Renewal is not { } renewal)
        {
            return Uncorrected(bin);
        }

        IntegrateBins(bin + 1);
        Span<float> rates = Uncorrected(bin);
        (int type, float multiplier) = (-1, 1);
        for (int output = 0; output < rates.Length; output++)
        {
            if (Network.Outputs[output].Type != type)
            {
                type = Network.Outputs[output].Type;
                multiplier = (float)renewal.Multipliers[type][StepOf(type, bin)];
            }

            rates[output] *= multiplier;
        }

        return rates;
    }

    /// <summary>The step of the <see cref="RenewalCorrection"/> that holds in a bin: that of the integral at the bin's middle.</summary>
    public int StepOf(int type, int bin)
    {
        IntegrateBins(bin + 1);
        int at = (bin * Network.Types.Count) + type;
        return Sorted.CountBelow(Network.Renewal!.Edges[type], (_integrals[at] + _integrals[at + Network.Types.Count]) / 2);
    }

    /// <summary>The kind of an event of this type in this bin, given a uniform draw on [0, 1). Call it before the event is added.</summary>
    public int DrawKind(int type, int bin, double uniform)
    {
        ReadOnlySpan<float> rates = Rates(bin);
        (double total, int chosen) = (0, -1);
        for (int output = 0; output < rates.Length; output++)
        {
            total += Network.Outputs[output].Type == type ? rates[output] : 0;
        }

        double left = uniform * total;
        for (int output = 0; output < rates.Length && left >= 0; output++)
        {
            if (Network.Outputs[output].Type == type)
            {
                (chosen, left) = (Network.Outputs[output].Kind, left - rates[output]);
            }
        }

        return chosen;
    }

    /// <summary>Becomes a copy of another state of the same network.</summary>
    public void CopyFrom(HistoryState other)
    {
        _rows.CopyFrom(other._rows);
        other._work[KnotRow].CopyTo(_work[KnotRow]);
        other._integrals.CopyTo(_integrals, 0);
        (_evaluated, _integrated) = (other._evaluated, other._integrated);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<float> Uncorrected(int bin)
    {
        if (!_evaluated)
        {
            Evaluate();
        }

        float* rates = _work.At(RateRow);
        for (int first = 0; first < Network.Outputs.Length; first += Vector256<float>.Count)
        {
            FloatMatrix.Exp(Network.LogRates(_work.At(KnotRow), bin, first)).Store(rates + first);
        }

        return new Span<float>(rates, Network.Outputs.Length);
    }

    /// <summary>Works out the integrals up to the start of a bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void IntegrateBins(int end)
    {
        for (; _integrated < end; _integrated++)
        {
            Integrate(_integrated, Network.EndOf(_integrated), _integrated + 1);
        }
    }

    /// <summary>Moves the first integrals on to a new row, and starts those of its type again.</summary>
    private void IntegrateTo(double time, int kind)
    {
        if (time > Time && double.IsFinite(Time))
        {
            int bin = Network.BinOf(time - Time);
            IntegrateBins(bin);
            Integrate(bin, time - Time, into: 0);
        }

        _integrated = 0;
        foreach ((int own, int type) in Network.Outputs)
        {
            _integrals[type] = own == kind ? 0 : _integrals[type];
        }
    }

    /// <summary>Writes the integrals at a lag inside a bin to a row of <see cref="_integrals"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate(int bin, double lag, int into)
    {
        (int types, double length) = (Network.Types.Count, lag - (bin == 0 ? 0 : Network.Edges[bin - 1]));
        Span<double> sums = _integrals.AsSpan(into * types, types);
        _integrals.AsSpan(bin * types, types).CopyTo(sums);
        ReadOnlySpan<float> rates = Uncorrected(bin);
        for (int output = 0; output < rates.Length; output++)
        {
            sums[Network.Outputs[output].Type] += rates[output] * length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate()
    {
        float* inputs = _work.At(InputRow),
            result = _work.At(LayerRow),
            values = _work.At(ValueRow),
            knots = _work.At(KnotRow);
        int* indexes = (int*)_work.At(IndexRow);
        _rows.Write(_work[InputRow]);
        Network.Standardise(inputs);
        _work[KnotRow].Clear();
        foreach (FloatMatrix[] layers in Network.Members)
        {
            inputs[layers[0].Rows - 1] = 1;
            layers[0].Combine((int*)_work.At(CountingRow), inputs, layers[0].Rows, result);
            for (int layer = 1; layer < layers.Length; layer++)
            {
                // A hidden unit that is not above zero adds nothing, and most are not.
                (int count, int width) = (0, layers[layer].Rows - 1);
                for (int at = 0; at < width; at++)
                {
                    (indexes[count], values[count]) = (at, result[at]);
                    count += result[at] > 0 ? 1 : 0;
                }

                (indexes[count], values[count]) = (width, 1);
                layers[layer].Combine(indexes, values, count + 1, result);
            }

            for (int at = 0; at < layers[^1].Pitch; at += Vector256<float>.Count)
            {
                (Vector256.Load(knots + at) + Vector256.Load(result + at)).Store(knots + at);
            }
        }

        _evaluated = true;
    }
}
