using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Numerics;

namespace Hawkline.Models.History;

/// <summary>The inputs of a history factor, kept up to date one row at a time with no allocation.</summary>
internal sealed class RecentRows
{
    /// <summary>Added to a decayed count before its logarithm is taken.</summary>
    private const float CountFloor = 0.1f;

    /// <summary>Added to a gap before its logarithm is taken, as a share of the shortest time scale.</summary>
    private const double GapFloor = 1e-3;

    private const int Latest = HistoryInputs.Latest;

    private readonly HistoryColumn[] _columns;
    private readonly int _kindCount,
        _otherKind;
    private readonly double _gapFloor;
    private readonly Vector256<float> _decays;

    /// <summary>For each kind, and last for all together: Σ exp(−age / scale) over the rows so far.</summary>
    private readonly Vector256<float>[] _counts;

    /// <summary>Of the latest rows, the newest first: kinds, log gaps, and the columns' values. −1 or NaN before there are any.</summary>
    private readonly int[] _kinds = new int[Latest];
    private readonly float[] _logGaps = new float[Latest];
    private readonly double[] _values;

    /// <summary>The columns' asinh in the latest two rows. Most columns keep their value, which saves the logarithm.</summary>
    private readonly float[] _asinhs;

    public RecentRows(HistoryInputs inputs)
    {
        (_columns, _kindCount, _otherKind) = ([.. inputs.Columns], inputs.KindCount, inputs.HasOtherRows ? inputs.Kinds.Count : -1);
        (_gapFloor, _decays) = (
            GapFloor * inputs.TimeScales[0],
            Vector256.Create([.. inputs.TimeScales.Select(scale => (float)(1 / scale))])
        );
        (_counts, _values) = (new Vector256<float>[_kindCount + 1], new double[Latest * _columns.Length]);
        Array.Fill(_kinds, -1);
        Array.Fill(_logGaps, float.NaN);
        Array.Fill(_values, double.NaN);
        Array.Fill(_asinhs = new float[2 * _columns.Length], float.NaN);
    }

    /// <summary>The time of the latest row, or minus infinity.</summary>
    public double Time { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether <see cref="Add"/> would count a row.</summary>
    public bool Counts(int kind, ReadOnlySpan<double> columns) =>
        kind >= 0 || (_otherKind >= 0 && !columns.SequenceEqual(_values.AsSpan(0, _columns.Length)));

    /// <summary>Takes the next row, and says whether it counts as one.</summary>
    /// <param name="time">Not before <see cref="Time"/>.</param>
    /// <param name="kind">An index into <see cref="HistoryInputs.Kinds"/>, or −1 for a row of no kind.</param>
    /// <param name="columns">The values that the row leaves, with a label as its index.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Add(double time, int kind, ReadOnlySpan<double> columns)
    {
        if (!Counts(kind, columns))
        {
            return false;
        }

        // The floors keep the counts from becoming subnormal, which is slow.
        (double gap, kind, Time) = (time - Time, kind < 0 ? _otherKind : kind, time);
        Vector256<float> decay = FloatMatrix.Exp(-Vector256.MinNative(_decays * (float)gap, Vector256.Create(30f)));
        foreach (ref Vector256<float> count in _counts.AsSpan())
        {
            count = Vector256.MaxNative(count * decay, Vector256.Create(1e-20f));
        }

        _counts[kind] += Vector256<float>.One;
        _counts[^1] += Vector256<float>.One;
        Push(_kinds, [kind]);
        Push(_logGaps, [double.IsFinite(gap) ? MathF.Log((float)(gap + _gapFloor)) : float.NaN]);
        for (int column = 0; column < columns.Length; column++)
        {
            _asinhs[columns.Length + column] = _asinhs[column];
            if (columns[column] != _values[column])
            {
                _asinhs[column] = Asinh(columns[column] / _columns[column].Unit);
            }
        }

        Push(_values, columns);
        return true;
    }

    /// <summary>Writes the inputs, in the order of <see cref="HistoryInputs.Groups"/>. One that has no value yet is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Span<float> inputs)
    {
        foreach (Vector256<float> count in _counts)
        {
            Vector256.Log(count + Vector256.Create(CountFloor)).CopyTo(inputs);
            inputs = inputs[HistoryInputs.Scales..];
        }

        foreach (int kind in _kinds)
        {
            inputs = OneHot(inputs, _kindCount, kind);
        }

        _logGaps.CopyTo(inputs);
        inputs = inputs[Latest..];
        for (int column = 0, width = _columns.Length; column < width; column++)
        {
            (double now, double before) = (_values[column], _values[width + column]);
            if (_columns[column].Labels is { Count: int labels })
            {
                inputs = OneHot(inputs, labels, double.IsNaN(now) ? -1 : (int)now);
                continue;
            }

            // Less the commonest value, so that a column far from zero keeps its digits in single precision.
            (double commonest, double unit) = (_columns[column].Commonest, _columns[column].Unit);
            (inputs[0], inputs[1], inputs[2]) = (Finite((now - commonest) / unit), _asinhs[column], _asinhs[width + column]);
            (inputs[3], inputs[4], inputs[5]) = (
                now == before ? 1 : 0,
                now == _values[(2 * width) + column] ? 1 : 0,
                now == commonest ? 1 : 0
            );
            inputs = inputs[_columns[column].Size..];
        }
    }

    public void CopyFrom(RecentRows other)
    {
        Time = other.Time;
        other._counts.CopyTo(_counts, 0);
        other._kinds.CopyTo(_kinds, 0);
        other._logGaps.CopyTo(_logGaps, 0);
        other._values.CopyTo(_values, 0);
        other._asinhs.CopyTo(_asinhs, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Finite(double value) => (float)Math.Clamp(value, -1e15, 1e15);

    /// <summary>The framework's takes several times as long, to keep digits near zero that do not matter here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Asinh(double value)
    {
        float x = Finite(value);
        return MathF.CopySign(MathF.Log(MathF.Abs(x) + MathF.Sqrt((x * x) + 1)), x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Push<T>(Span<T> latest, ReadOnlySpan<T> newest)
    {
        latest[..^newest.Length].CopyTo(latest[newest.Length..]);
        newest.CopyTo(latest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<float> OneHot(Span<float> inputs, int count, int index)
    {
        inputs[..count].Clear();
        if (index >= 0)
        {
            inputs[index] = 1;
        }

        return inputs[count..];
    }
}
