using System.Runtime.CompilerServices;
using Hawkline.Books;
using Hawkline.Models.Book;

namespace Hawkline.Simulation.Orders;

/// <summary>Draws marks from a model's trees, in a context.</summary>
internal sealed class MarkDraws(BookModel model)
{
    private readonly MarkTree[] _trees = model.Marks;
    private KeyedRandom _random;

    public MarkContext Context { get; } = new();

    public ref KeyedRandom Random => ref _random;

    /// <summary>A value in a range. If none was seen there, it is <paramref name="otherwise"/>, or by default the least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Draw(Mark mark, double least = 0, double most = double.PositiveInfinity, double? otherwise = null) =>
        _trees[(int)mark].Draw(Context.Values, _random.NextDouble(), least, most, otherwise ?? least);
}
