using Hawkline.Events;
using Hawkline.Events.Symmetry;

namespace Hawkline.Estimation.Branching.Analysis;

/// <summary>What the names of order-book types say: their instrument, their kind of order, and their opposite.</summary>
internal static class TypeNames
{
    /// <summary>Each instrument's types, if the types are those of several instruments.</summary>
    public static TypeGroup[] Instruments(IReadOnlyList<string> types) =>
        types.All(type => Prefix(type).Length > 1) && Group(types, type => Prefix(type)[..^1]) is { Length: > 1 } groups ? groups : [];

    /// <summary>
    /// The paper's groups for order-book types, within each instrument; or else the instruments; or else each type alone.
    /// </summary>
    public static TypeGroup[] DefaultGroups(IReadOnlyList<string> types) =>
        types.All(type => Kind(type) is not null) ? Group(types, type => Prefix(type) + Kind(type))
        : Instruments(types) is { Length: > 0 } instruments ? instruments
        : Group(types, type => type);

    /// <summary>Each type's counterpart with buying and selling swapped, or −1.</summary>
    public static int[] Mirror(IReadOnlyList<string> types)
    {
        List<string> all = [.. types];
        return [.. types.Select(type => Sides.Opposite(type, types) is { } other ? all.IndexOf(other) : -1)];
    }

    private static string Prefix(string type) => type[..(type.IndexOf(JointSeries.Separator, StringComparison.Ordinal) + 1)];

    private static string Own(string type) => type[Prefix(type).Length..];

    private static string? Kind(string type) =>
        Own(type) switch
        {
            ['T', '+' or '-' or 'a' or 'b'] => "aggressive",
            ['L' or 'C', '+' or '-' or 'a' or 'b'] => "passive",
            "P+" or "P-" => "price",
            _ => null,
        };

    private static TypeGroup[] Group(IReadOnlyList<string> types, Func<string, string> nameOf) =>
        [.. Enumerable.Range(0, types.Count).GroupBy(type => nameOf(types[type])).Select(group => new TypeGroup(group.Key, [.. group]))];
}
