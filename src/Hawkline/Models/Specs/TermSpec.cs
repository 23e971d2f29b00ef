using Hawkline.Models.Kernels;

namespace Hawkline.Models.Specs;

/// <summary>One term of every kernel. A value that is given is held fixed.</summary>
/// <param name="Kind">Its family of shapes.</param>
/// <param name="Held">For each of the kind's parameters, its held value, or null if it is fitted.</param>
internal sealed record TermSpec(KernelKind Kind, IReadOnlyList<double?> Held)
{
    /// <summary>The held weight, or null if it is fitted.</summary>
    public double? Weight { get; init; }

    /// <summary>Which kernels use one fitted decay of an exponential.</summary>
    public DecaySharing Sharing { get; init; }

    /// <summary>The held decay of an exponential.</summary>
    public double? Decay => Kind == ExpKernel.Definition ? Held[0] : null;

    /// <summary>The held delay, or null if it is fitted.</summary>
    public double? Delay { get; init; } = 0;

    /// <summary>How many terms of its grid come before it. Zero also for a term of no grid.</summary>
    public int PlaceOnGrid { get; init; }

    /// <summary>Whether only its weight is left to fit.</summary>
    public bool IsFixedShape => Delay is not null && Held.All(value => value is not null);

    public bool IsPlainExponential => Kind == ExpKernel.Definition && Delay == 0;

    /// <summary>
    /// A shape with the held values, and the others placed as by <see cref="KernelKind.Place"/>. Null if the two do not go together.
    /// </summary>
    public Kernel? Place(double before, double at, double after) =>
        Kind.TryCreate([.. Kind.Place(before, at, after).Select((value, index) => Held[index] ?? value)]);

    /// <summary>Equal terms can change places, however the spec wrote them.</summary>
    public bool Equals(TermSpec? other) =>
        other is not null
        && Kind == other.Kind
        && Weight == other.Weight
        && Delay == other.Delay
        && Sharing == other.Sharing
        && Held.SequenceEqual(other.Held);

    public override int GetHashCode() => HashCode.Combine(Kind, Weight, Delay, Held[0]);
}
