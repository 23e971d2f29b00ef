using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Estimation.Objectives.Streamed.Steps;
using Hawkline.Models.Factors;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Estimation.Objectives.Streamed.Designs;

/// <summary>
/// The factors <c>linear</c> and <c>positive</c>. Columns are scaled, and for <c>linear</c> centred, so that their units do not matter.
/// </summary>
internal sealed class LinearDesign : FactorDesign
{
    private readonly string[] _columns;
    private readonly bool _positive;

    public LinearDesign(StepData data, bool positive, Execution execution)
        : base(data.Store, 1 + data.Columns.Length)
    {
        (_columns, _positive) = (data.Columns, positive);
        ColumnMoments[] moments = ColumnMoments.Of(data, execution.Cancellation);
        if (positive && Array.FindIndex(moments, column => column.Lowest < 0) is >= 0 and int negative)
        {
            throw new InputException(
                $"The factor positive needs columns that are never negative, and {Words.Quote(_columns[negative])} falls to "
                    + $"{Words.Short(moments[negative].Lowest)}. Shift the column, or use factor=linear or factor=bins."
            );
        }

        Centres = [0, .. moments.Select(column => positive ? 0 : column.Mean)];
        Units = [1, .. moments.Select(column => (positive ? column.Mean : column.Deviation) is > 0 and double size ? 1 / size : 0)];
        Measure(execution);
        if (Array.TrueForAll(Held, held => held))
        {
            throw new InputException($"The factor positive would be zero, since {Words.List(_columns)} is always 0. Use other columns.");
        }
    }

    /// <summary>For each coefficient, what is taken off its column before it is scaled.</summary>
    public double[] Centres { get; }

    public override double[] Units { get; }

    public override double[] Low => [.. Held.Select(held => _positive || held ? 0 : double.NegativeInfinity)];

    public override double[] Flat =>
        _positive && Held.Count(held => !held) is int count
            ? [.. Held.Select(held => held ? 0 : 1.0 / count)]
            : [1, .. new double[Size - 1]];

    public override double OuterCost => Size * Size / 16.0;

    protected override double Constant => _positive ? 0 : 1;

    public override double[] Parameters(ReadOnlySpan<double> variables)
    {
        double[] values = variables.ToArray();
        for (int at = 1; at < Size; at++)
        {
            values[at] *= Units[at];
            values[0] -= values[at] * Centres[at];
        }

        return values;
    }

    public override Factor ToFactor(ReadOnlySpan<double> variables)
    {
        double[] values = Parameters(variables);
        return new LinearFactor(values[0], _columns.Zip(values[1..], KeyValuePair.Create));
    }

    public override IOuterSum NewOuterSum(VectorWidth width) => new DenseOuterSum(this, Constant, width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddChanges(StepBlock block, double[] coefficients, Span<double> changes)
    {
        for (int column = 0; column < _columns.Length; column++)
        {
            (double coefficient, double last, int start) = (coefficients[column + 1] * Units[column + 1], Centres[column + 1], 0);
            ReadOnlySpan<ushort> ends = block.RunEnds(column);
            ReadOnlySpan<double> values = coefficient == 0 ? [] : block.Values(column);
            for (int run = 0; run < values.Length; run++)
            {
                changes[start] += coefficient * (values[run] - last);
                (start, last) = (ends[run], values[run]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddColumnSums(StepBlock block, ReadOnlySpan<Vector256<double>> totals, Span<Vector256<double>> sums)
    {
        for (int column = 0; column < _columns.Length; column++)
        {
            ReadOnlySpan<ushort> ends = block.RunEnds(column);
            ReadOnlySpan<double> values = block.Values(column);
            (double centre, Vector256<double> sum, Vector256<double> last) = (Centres[column + 1], default, default);
            for (int run = 0; run < values.Length; run++)
            {
                Vector256<double> total = totals[ends[run]];
                (sum, last) = (sum + ((values[run] - centre) * (total - last)), total);
            }

            sums[column + 1] += sum * Units[column + 1];
        }
    }
}
