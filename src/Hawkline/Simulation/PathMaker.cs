using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>One simulated path, made a batch of rows at a time.</summary>
internal sealed class PathMaker
{
    public const string IdColumn = "id",
        ParentColumn = "parent",
        GenerationColumn = "generation";

    private readonly SimulationPlan _plan;
    private readonly PathWalker _walker;
    private bool _started;

    public PathMaker(SimulationPlan plan, RandomStream random, VectorWidth width)
    {
        HawkesModel model = plan.Model;
        bool thins = !plan.Options.Parents && Thinning.Suits(model) && (model.States is not null || model.Intensities.Any(HasFactor));
        (_plan, _walker) = (plan, new PathWalker(plan, random, thins ? width : null));
        string[] own = plan.Options.Parents ? [IdColumn, ParentColumn, GenerationColumn] : [];
        if (model.Columns.Intersect(own, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } clash)
        {
            throw new InputException(
                $"The model reads a column {Words.Quote(clash)}, which --parents would write. Rename it in the model."
            );
        }

        static bool HasFactor(TypeIntensity intensity) => intensity.Factor is not null;
    }

    public bool IsDone => _walker.IsDone;

    public double Fraction => (_walker.Time - _plan.Start) / (_plan.End - _plan.Start);

    /// <summary>The next rows. Where the book has columns, the path opens with a row of no type that gives their first values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EventSeries NextBatch(int mostRows, CancellationToken cancellation)
    {
        (RowBuffer<double> times, RowBuffer<short> types, double end) = (new(), new(), _plan.End);
        List<(int State, int Row, int Mark)>? books = _plan.Book.HasColumns || _plan.Marks is not null ? [] : null;
        List<(long Number, long Parent, int Generation)>? family = _plan.Options.Parents ? [] : null;
        bool opening = !_started && _plan.Book.HasColumns;
        EventSource source = _walker.Source;
        for (int rows = 0; rows < mostRows && source.Time < end; rows++, opening = false)
        {
            cancellation.ThrowIfCancellationRequested();
            int type = opening ? EventSeries.NoType : _walker.Step();
            if (source.Time < end)
            {
                times.Add(source.Time);
                types.Add((short)type);
                books?.Add((_walker.State, _walker.Row, _walker.Mark));
                if (family is not null && source is BranchingSource tree)
                {
                    family.Add((tree.Number, tree.Parent, tree.Generation));
                }
            }
        }

        _started = true;
        short[] codes = types.Take();
        return new EventSeries(
            "the simulated series",
            _plan.Origin,
            times.Take(),
            codes,
            _plan.Model.Types,
            [.. books is null ? [] : BookColumns(books), .. family is null ? [] : FamilyColumns(family, codes)],
            _plan.Window
        );
    }

    private static Column[] FamilyColumns(List<(long Number, long Parent, int Generation)> family, short[] codes)
    {
        Column OfEvents(string name, Func<int, long> valueAt) =>
            new TextColumn(name, codes.Length, row => codes[row] == EventSeries.NoType ? "" : Words.Exact(valueAt(row)));
        return
        [
            OfEvents(IdColumn, row => family[row].Number),
            OfEvents(ParentColumn, row => family[row].Parent),
            OfEvents(GenerationColumn, row => family[row].Generation),
        ];
    }

    private Column[] BookColumns(List<(int State, int Row, int Mark)> books) =>
        [
            .. _plan.Book.Columns(books.Count, row => books[row].State, row => books[row].Row),
            .. _plan.Marks?.Columns(books.Count, row => books[row].Mark) ?? [],
        ];
}
