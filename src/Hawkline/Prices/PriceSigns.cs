using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Prices;

/// <summary>Which types move the price. In Labyad's standard price model each move is half a tick, up or down.</summary>
internal sealed class PriceSigns
{
    public const double HalfTick = 0.5;

    private static readonly string[] UpNames = ["up", "P+", "T+", "L+", "C+"],
        DownNames = ["down", "P-", "T-", "L-", "C-"];

    private readonly int[] _signs;

    private PriceSigns(IReadOnlyList<string> types, Func<string, int> signOf)
    {
        _signs = [.. types.Select(signOf)];
        (Up, Down) = ([.. types.Where(type => signOf(type) > 0)], [.. types.Where(type => signOf(type) < 0)]);
    }

    public string[] Up { get; }

    public string[] Down { get; }

    /// <summary>1 for a type that moves the price up, −1 for down, and 0 for one that leaves it.</summary>
    public int this[int type] => _signs[type];

    /// <summary>The same for a type's name.</summary>
    public int Of(string type) => (Up.Contains(type) ? 1 : 0) - (Down.Contains(type) ? 1 : 0);

    /// <summary>The signs of <c>up</c> and <c>down</c>, and of the level-1 types that move the mid. Null unless there are both.</summary>
    public static PriceSigns? ByName(IReadOnlyList<string> types) =>
        Signs(types, UpNames, DownNames, StringComparer.OrdinalIgnoreCase) is { Up.Length: > 0, Down.Length: > 0 } signs ? signs : null;

    public static PriceSigns Of(IReadOnlyList<string> types, IReadOnlyList<string> up, IReadOnlyList<string> down)
    {
        if (up.Concat(down).FirstOrDefault(type => !types.Contains(type)) is { } unknown)
        {
            throw new InputException($"The model has no type {Words.Quote(unknown)}. Give {OptionName.Up} and {OptionName.Down} some of "
                + $"{Words.List(types)}.");
        }

        return up.Intersect(down).FirstOrDefault() is { } both
            ? throw new InputException($"The type {Words.Quote(both)} is given to both {OptionName.Up} and {OptionName.Down}. Give it to "
                + "one.")
            : Signs(types, up, down, StringComparer.Ordinal);
    }

    /// <summary>The same rows with the two types up and down, and no type for events that leave the price.</summary>
    public EventSeries Moves(EventSeries series)
    {
        short[] codes = series.Codes.ToArray();
        foreach (ref short code in codes.AsSpan())
        {
            code = code == EventSeries.NoType || _signs[code] == 0 ? EventSeries.NoType : (short)(_signs[code] > 0 ? 0 : 1);
        }

        return series.With(codes: codes, types: [UpNames[0], DownNames[0]]);
    }

    /// <summary>The rule in words, to follow "the price moves".</summary>
    public override string ToString() =>
        Up is ["up"] && Down is ["down"]
            ? "half a tick at each up or down"
            : $"half a tick up at each {Words.List(Up)}, and down at each {Words.List(Down)}";

    private static PriceSigns Signs(
        IReadOnlyList<string> types,
        IReadOnlyList<string> up,
        IReadOnlyList<string> down,
        StringComparer names
    ) => new(types, type => (up.Contains(type, names) ? 1 : 0) - (down.Contains(type, names) ? 1 : 0));
}
