using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// An upper bound on one type's factor from now to the end, which holds whatever states the path takes. Where one bound would
/// waste many draws, time is halved until each piece has a tight bound or few children, so a spike in the covariates costs little.
/// </summary>
internal sealed class FactorBound
{
    /// <summary>Drawing and rejecting up to this many children is cheaper than bisecting a piece.</summary>
    public const double FewChildren = 8;

    private readonly int _rows;
    private readonly double _end;
    private readonly Func<int, double> _startOf;
    private readonly Lazy<MaxTree> _tree;

    /// <param name="rows">How many rows of the covariates hold in turn.</param>
    /// <param name="startOf">The time from which a row holds.</param>
    /// <param name="highestAt">The bound while a row holds.</param>
    /// <param name="end">The end of the path.</param>
    public FactorBound(int rows, Func<int, double> startOf, Func<int, double> highestAt, double end)
    {
        (_rows, _startOf, _end, _tree) = (rows, startOf, end, new(() => new MaxTree(rows, highestAt)));
        Highest = Enumerable.Range(0, rows).Max(highestAt);
    }

    public double Highest { get; }

    /// <summary>The bound of a type that has no factor.</summary>
    public static FactorBound One(double end) => new(1, _ => 0, _ => 1, end);

    /// <summary>Splits a batch, from a time to the end, into pieces that each have their own bound, and adds them.</summary>
    public void Cover(OffspringBatch batch, double from, List<OffspringBatch> pieces)
    {
        batch = batch with { Low = batch.MassBefore(from), High = double.IsFinite(_end) ? batch.MassBefore(_end) : 1, Bound = Highest };
        if (batch.Mean > FewChildren && _rows > 1)
        {
            Bisect(batch, 1, 0, _tree.Value.Leaves, pieces);
        }
        else if (batch.Mean > 0)
        {
            pieces.Add(batch);
        }
    }

    private void Bisect(OffspringBatch batch, int node, int firstRow, int rows, List<OffspringBatch> pieces)
    {
        batch = batch with { Bound = _tree.Value[node] };
        if (batch.Mean > FewChildren && rows > 1)
        {
            int middle = firstRow + (rows / 2);
            double mass = middle < _rows ? Math.Clamp(batch.MassBefore(_startOf(middle)), batch.Low, batch.High) : batch.High;
            Bisect(batch with { High = mass }, 2 * node, firstRow, rows / 2, pieces);
            Bisect(batch with { Low = mass }, (2 * node) + 1, middle, rows / 2, pieces);
        }
        else if (batch.Mean > 0)
        {
            pieces.Add(batch);
        }
    }
}
