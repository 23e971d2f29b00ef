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
        outer.Terms.Count >= inner.Terms.Count
        && (inner.KernelState is null || inner.KernelState == outer.KernelState)
        && !inner.ExpColumns.Except(outer.ExpColumns).Any()
        && (inner.TableColumn is null || inner.TableColumn == outer.TableColumn);
}
