using System.Runtime.CompilerServices;
using Hawkline.Estimation.Objectives.Streamed.Steps;

namespace Hawkline.Estimation.Objectives.Streamed.Designs;

/// <summary>A column's mean, standard deviation and lowest value over the updates in the window.</summary>
internal sealed class ColumnMoments
{
    /// <summary>The sums are taken about the first value, so that a constant column has a deviation of exactly zero.</summary>
    private double _first,
        _count,
        _sum,
        _squares;

    public double Lowest { get; private set; } = double.PositiveInfinity;

    public double Mean => _first + (_sum / _count);

    public double Deviation => Math.Sqrt(Math.Max(0, (_squares - (_sum * _sum / _count)) / _count));

    public static ColumnMoments[] Of(StepData data, CancellationToken cancellation)
    {
        ColumnMoments[] moments = Array.ConvertAll(data.Columns, _ => new ColumnMoments());
        foreach (StepBlock block in data.Store.Read(cancellation))
        {
            for (int column = 0; column < block.Shape.Columns; column++)
            {
                moments[column].Add(block.Values(column), block.RunEnds(column));
            }
        }

        return moments;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<double> values, ReadOnlySpan<ushort> ends)
    {
        _first = _count == 0 ? values[0] : _first;
        (double sum, double squares, double lowest, int start) = (0, 0, Lowest, 0);
        for (int run = 0; run < values.Length; start = ends[run++])
        {
            double offset = values[run] - _first,
                weighted = offset * (ends[run] - start);
            (sum, squares, lowest) = (sum + weighted, squares + (weighted * offset), double.MinNative(lowest, values[run]));
        }

        (_count, _sum, _squares, Lowest) = (_count + start, _sum + sum, _squares + squares, lowest);
    }
}
