using Hawkline.Models.Kernels;

namespace Hawkline.Estimation.Parameters;

/// <summary>
/// Two free terms of one kernel with opposite signs can approach the derivative of a shape, such as u exp(−β u): their shapes merge while
/// their weights grow without bound. The likelihood then rises ever more slowly, and has no maximum. So once the shapes are close, a
/// solver leaves the negative weight where it is.
/// </summary>
internal static class CancellingTerms
{
    /// <summary>Shapes are close if their quartiles differ by under this share of the spread. For decays that is a ratio of 1.4.</summary>
    private const double Close = 0.35;

    /// <summary>The slots of the negative terms of such pairs.</summary>
    public static IEnumerable<int> At(ParameterMap map, double[] x) =>
        from slot in Enumerable.Range(0, map.LinkPart is null ? 0 : map.Slots.Length)
        where map.Slots[slot].Spec.Weight is null && map.Weight(slot, x) < 0
        let own = map.Slots[slot]
        where
            Enumerable
                .Range(slot - own.Index, map.Data.Spec.Terms.Count)
                .Any(other =>
                    map.Slots[other].Spec is { Weight: null } spec
                    && !(spec.IsFixedShape && own.Spec.IsFixedShape)
                    && map.Weight(other, x) > -map.Weight(slot, x) / 2
                    && AreClose((KernelTerm)map.Part(1 + slot, x)!, (KernelTerm)map.Part(1 + other, x)!)
                )
        select slot;

    private static bool AreClose(KernelTerm one, KernelTerm other)
    {
        static (double Lower, double Upper) Quartiles(KernelTerm term) =>
            (term.Delay + term.Shape.Quantile(0.25), term.Delay + term.Shape.Quantile(0.75));
        ((double Lower, double Upper) a, (double Lower, double Upper) b) = (Quartiles(one), Quartiles(other));
        return Math.Max(Math.Abs(a.Lower - b.Lower), Math.Abs(a.Upper - b.Upper)) < Close * Math.Max(a.Upper - a.Lower, b.Upper - b.Lower);
    }
}
