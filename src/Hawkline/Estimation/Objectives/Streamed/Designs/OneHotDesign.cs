using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hawkline.Estimation.Objectives.Streamed.Steps;
using Hawkline.Models;
using Hawkline.Models.Factors;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Streamed.Designs;

/// <summary>
/// The factor <c>bins</c>. Work is done only where a column moves to another bin. The variables of a monotone column are the rises from
/// one bin to the next, so that monotonicity is a bound like any other.
/// </summary>
internal sealed class OneHotDesign : FactorDesign
{
    private readonly string[] _columns;
    private readonly double[][] _edges;
    private readonly int[] _directions;

    /// <param name="data">The steps, whose values are not read again.</param>
    /// <param name="edges">Each column's inner edges.</param>
    /// <param name="directions">For each column, 1 if its effect may only rise, −1 if it may only fall, and else 0.</param>
    /// <param name="execution">The threads and vectors to use, and the cancellation token.</param>
    public OneHotDesign(StepData data, double[][] edges, int[] directions, Execution execution)
        : base(BinnedBlocks.Of(data.Store, edges, execution.Cancellation), 1 + edges.Sum(each => each.Length + 1))
    {
        (_columns, _edges, _directions) = (data.Columns, edges, directions);
        int next = 1;
        Firsts = [1, .. edges.Select(each => next += each.Length + 1)];
        Measure(execution);
    }

    /// <summary>The index of each column's first bin, and last the size.</summary>
    public int[] Firsts { get; }

    public override int Redundant => _columns.Length;

    public override double[] Low => [BinsFactor.LeastConstant, .. new double[Size - 1]];

    public override double[] Flat => [1, .. new double[Size - 1]];

    public override double[] Units => [.. Enumerable.Repeat(1.0, Size)];

    public override IReadOnlyList<Range> Cumulative => [.. Enumerable.Range(0, _columns.Length).Where(IsMonotone).Select(BinsOf)];

    public override double OuterCost => _columns.Length * _columns.Length;

    public override double[] Coefficients(ReadOnlySpan<double> variables)
    {
        double[] coefficients = variables.ToArray();
        Accumulate(coefficients, 1);
        return coefficients;
    }

    public override void ApplyChainRule(Span<double> sums) => Accumulate(sums, -1);

    /// <summary>Moves what all of a column's bins have in common into the constant, so that its lowest bin is zero.</summary>
    public override void Standardise(Span<double> variables)
    {
        for (int column = 0; column < _columns.Length; column++)
        {
            int[] bins = _directions[column] switch
            {
                0 => [.. Enumerable.Range(Firsts[column], _edges[column].Length + 1).Where(bin => !Held[bin])],
                > 0 => [Firsts[column]],
                _ => [Firsts[column + 1] - 1],
            };
            double shared = double.PositiveInfinity;
            foreach (int bin in bins)
            {
                shared = Math.Min(shared, variables[bin]);
            }

            foreach (int bin in bins)
            {
                // Bins that tie for the lowest differ by rounding.
                variables[bin] = variables[bin] - shared > Vanishing ? variables[bin] - shared : 0;
            }

            variables[0] += shared;
        }
    }

    public override double[] Parameters(ReadOnlySpan<double> variables) => Coefficients(variables);

    public override Factor ToFactor(ReadOnlySpan<double> variables)
    {
        double[] values = Parameters(variables);
        return new BinsFactor(
            values[0],
            _columns.Select((name, column) => KeyValuePair.Create(name, new Bins(_edges[column], values[BinsOf(column)])))
        );
    }

    public override IOuterSum NewOuterSum(VectorWidth width) => new OneHotOuterSum(this);

    public override void Dispose()
    {
        Store.Dispose();
        base.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddChanges(StepBlock block, double[] coefficients, Span<double> changes)
    {
        for (int column = 0; column < _columns.Length; column++)
        {
            ReadOnlySpan<double> values = coefficients.AsSpan(Firsts[column]);
            ReadOnlySpan<ushort> ends = block.RunEnds(column);
            ReadOnlySpan<byte> bins = block.Bins(column);
            (int start, double last) = (0, 0);
            for (int run = 0; run < bins.Length; run++)
            {
                changes[start] += values[bins[run]] - last;
                (start, last) = (ends[run], values[bins[run]]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddColumnSums(StepBlock block, ReadOnlySpan<Vector256<double>> totals, Span<Vector256<double>> sums)
    {
        for (int column = 0; column < _columns.Length; column++)
        {
            Span<Vector256<double>> own = sums[Firsts[column]..];
            ReadOnlySpan<ushort> ends = block.RunEnds(column);
            ReadOnlySpan<byte> bins = block.Bins(column);
            Vector256<double> last = default;
            for (int run = 0; run < bins.Length; run++)
            {
                Vector256<double> total = totals[ends[run]];
                own[bins[run]] += total - last;
                last = total;
            }
        }
    }

    private bool IsMonotone(int column) => _directions[column] != 0;

    private Range BinsOf(int column) => Firsts[column]..Firsts[column + 1];

    /// <summary>Running sums over each monotone column's bins: along its direction, or with a sign of −1 against it.</summary>
    private void Accumulate(Span<double> values, int sign)
    {
        for (int column = 0; column < _columns.Length; column++)
        {
            Span<double> bins = values[BinsOf(column)];
            int way = sign * _directions[column];
            for (int done = 1; way != 0 && done < bins.Length; done++)
            {
                int bin = way > 0 ? done : bins.Length - 1 - done;
                bins[bin] += bins[bin - way];
            }
        }
    }
}
