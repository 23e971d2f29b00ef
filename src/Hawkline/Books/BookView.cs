using Hawkline.Text;

namespace Hawkline.Books;

/// <summary>How a market model sees a book.</summary>
/// <param name="Tick">The price step, in the currency.</param>
/// <param name="Lot">The step of sizes.</param>
/// <param name="Levels">The levels on a side that are in view, and so always known.</param>
/// <param name="AllOrders">Whether orders beyond those levels are events too. If not, what is there is only remembered.</param>
internal sealed record BookView(decimal Tick, decimal Lot, int Levels, bool AllOrders)
{
    /// <summary>How many levels are kept beyond those in view.</summary>
    public const int Remembered = 50;

    public const int MostLevels = 50;

    /// <summary>The deepest level at which events happen.</summary>
    public int Reach => AllOrders ? Levels + Remembered : Levels;

    /// <summary>How many of <see cref="OrderKind"/>'s types can happen.</summary>
    public int Kinds => Reach > 1 ? OrderKind.Count : OrderKind.AtBest;

    /// <summary>What is taken for granted about the part of the book that is out of view.</summary>
    public string Assumption =>
        AllOrders ? $"The book shows {Words.Count(Levels, "level")}, and orders behind them come and go too, as they do in the input."
        : $"Orders are simulated only in the best {(Levels == 1 ? "quotes and inside them" : Words.Count(Levels, "level"))}. "
            + "A level that leaves this view is remembered. When the price comes back, whether it is still there, its size, and any new "
            + "level in front of it are drawn as they were seen in the data.";
}
