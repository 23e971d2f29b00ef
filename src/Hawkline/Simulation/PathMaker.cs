using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>One simulated path, made a batch of rows at a time.</summary>
internal sealed class PathMaker
{
    private readonly SimulationPlan _plan;
    private readonly PathWalker _walker;
    private bool _started;

    public PathMaker(SimulationPlan plan, RandomStream random, VectorWidth width)
    {
        HawkesModel model = plan.Model;
        (_plan, _walker) = (plan, new PathWalker(plan, random, FastestSource(plan, random, width)));
        string[] own = plan.Options.Parents ? [PathRows.IdColumn, PathRows.ParentColumn, PathRows.GenerationColumn] : [];
        if (model.Columns.Intersect(own, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } clash)
        {
            throw new InputException(
                $"The model reads a column {Words.Quote(clash)}, which {OptionName.Parents} would write. Rename it in the model."
            );
        }
    }

    public bool IsDone => _walker.IsDone;

    public double Fraction => (_walker.Time - _plan.Start) / (_plan.End - _plan.Start);

    /// <summary>The next rows. Where the book has columns, the path opens with a row of no type that gives their first values.</summary>
    public EventSeries NextBatch(int mostRows, CancellationToken cancellation)
    {
        var rows = new PathRows(_plan);
        if (!_started && _plan.Book.HasColumns)
        {
            rows.Add(EventSeries.NoType, _walker);
            mostRows--;
        }

        _started = true;
        Fill(rows, mostRows, cancellation);
        return rows.ToSeries();
    }

    private static EventSource FastestSource(SimulationPlan plan, RandomStream random, VectorWidth width)
    {
        ModelStructure structure = plan.Model.Structure;
        if (structure.HasLink || structure.HasHistory)
        {
            return plan.NewSource(random);
        }

        // Without a factor, branching is several times faster than thinning.
        if (plan.Options.Parents || !structure.HasFactor || !structure.Supports(Capability.Thinning))
        {
            return ClusterSource.Suits(plan) ? new ClusterSource(plan, random) : new BranchingSource(plan, random);
        }

        var thinning = Thinning.Create(plan.Model, random, plan.Start, width);
        plan.Past.Visit(thinning.AddHistory);
        return thinning;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(PathRows rows, int count, CancellationToken cancellation)
    {
        for (PathWalker walker = _walker; count > 0; count--)
        {
            cancellation.ThrowIfCancellationRequested();
            int type = walker.Step();
            if (walker.IsDone)
            {
                return;
            }

            rows.Add(type, walker);
        }
    }
}
