using Hawkline.Events.Columns;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;

namespace Hawkline.Selection;

/// <summary>Which specs are special cases of which.</summary>
internal static class Nesting
{
    /// <summary>For each spec, the others that it contains. Of two that contain each other, only the later lists the earlier.</summary>
    public static int[][] Among(IReadOnlyList<ModelSpec> specs) =>
        [
            .. specs.Select(
                (outer, at) =>
                    Enumerable
                        .Range(0, specs.Count)
                        .Where(inner => Contains(outer, specs[inner]) && (inner < at || !Contains(specs[inner], outer)))
                        .ToArray()
            ),
        ];

    /// <summary>Whether some values of the outer spec's parameters give every model of the inner one.</summary>
    public static bool Contains(ModelSpec outer, ModelSpec inner) =>
        !IsApart(outer)
        && !IsApart(inner)
        && ContainsTerms(outer.Terms, inner.Terms)
        && (inner.Link is null ? outer.Link?.Value is null : outer.Link == inner.Link || outer.Link == new Choice("softplus"))
        && (inner.Mirror || !outer.Mirror)
        && (outer.Penalty ?? inner.Penalty) is null
        && ContainsBaseline(outer.Baseline, inner.Baseline)
        && ContainsPart(outer.Factor, inner.Factor)
        && (
            inner.Terms.Count == 0
            || ((outer.Cross || !inner.Cross) && Refines(outer.KernelState, inner.KernelState) && ContainsPart(outer.Marks, inner.Marks))
        );

    /// <summary>Whether its fit neither takes a start nor gives one.</summary>
    private static bool IsApart(ModelSpec spec) => spec.IsAuto || spec.IsMarket || spec.Structure.HasHistory;

    private static bool Refines(string? outer, string? inner) =>
        inner is null || (outer is not null && !ColumnExpression.Parts(inner).Except(ColumnExpression.Parts(outer)).Any());

    private static bool ContainsPart(PartSpec? outer, PartSpec? inner) => outer?.Contains(inner) ?? inner is null;

    private static bool ContainsBaseline(PartSpec outer, PartSpec inner) =>
        inner.Kind == "constant"
        || (
            ContainsPart(outer, inner)
            && (outer.Period is null || outer.Period == inner.Period)
            && (outer.Phase is null || outer.Phase == inner.Phase)
            && (outer.Width is { } width ? inner.Width % width == 0 : inner.Width is null && !inner.Edges.Except(outer.Edges).Any())
        );

    /// <summary>Each inner term takes the least free outer term that covers it. Those left over must be able to vanish.</summary>
    private static bool ContainsTerms(IReadOnlyList<TermSpec> outer, IReadOnlyList<TermSpec> inner)
    {
        List<TermSpec> left = [.. outer.OrderBy(Freedom)];
        foreach (TermSpec term in inner.OrderByDescending(Freedom))
        {
            if (left.FindIndex(each => Covers(each, term)) is not (>= 0 and int at))
            {
                return false;
            }

            left.RemoveAt(at);
        }

        return left.TrueForAll(term => term.Weight is null or 0);
    }

    private static int Freedom(TermSpec term) => (3 * Values(term).Count(value => value is null)) - (int)term.Sharing;

    private static double?[] Values(TermSpec term) => [term.Weight, term.Delay, .. term.Held];

    private static bool Covers(TermSpec outer, TermSpec inner) =>
        outer.Kind == inner.Kind
        && (inner.Decay is not null || outer.Sharing <= inner.Sharing)
        && Values(outer).Zip(Values(inner)).All(pair => pair.First is null || pair.First == pair.Second);
}
