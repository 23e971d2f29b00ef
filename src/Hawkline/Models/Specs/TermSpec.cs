using Hawkline.Models.Kernels;

namespace Hawkline.Models.Specs;

/// <summary>One term of every kernel. A value that is given is held fixed.</summary>
/// <param name="Decay">The held decay of an exponential.</param>
/// <param name="Weight">The held weight.</param>
/// <param name="Sharing">Which kernels use one fitted decay of an exponential.</param>
internal sealed record TermSpec(double? Decay = null, double? Weight = null, DecaySharing Sharing = DecaySharing.None)
{
    private readonly double?[]? _held;

    /// <summary>A term of any kind, with a value or null for each of its parameters.</summary>
    public TermSpec(KernelKind kind, double?[] held)
        : this(kind == ExpKernel.Definition ? held[0] : null) => (Kind, _held) = (kind, kind == ExpKernel.Definition ? null : held);

    public KernelKind Kind { get; } = ExpKernel.Definition;

    /// <summary>For each of the kind's parameters, its held value, or null if it is fitted.</summary>
    public IReadOnlyList<double?> Held => _held ?? [Decay];

    /// <summary>The held delay, or null if it is fitted.</summary>
    public double? Delay { get; init; } = 0;

    /// <summary>Whether only its weight is left to fit.</summary>
    public bool IsFixedShape => Delay is not null && Held.All(value => value is not null);

    public bool IsPlainExponential => Kind == ExpKernel.Definition && Delay == 0;

    /// <summary>
    /// A shape with the held values, and the others placed as by <see cref="KernelKind.Place"/>. Null if the two do not go together.
    /// </summary>
    public Kernel? Place(double before, double at, double after) =>
        Kind.TryCreate([.. Kind.Place(before, at, after).Select((value, index) => Held[index] ?? value)]);
}
