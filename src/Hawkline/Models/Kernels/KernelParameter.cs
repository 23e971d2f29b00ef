namespace Hawkline.Models.Kernels;

/// <summary>One parameter of a kind of kernel.</summary>
/// <param name="name">Its name in specs and model files.</param>
/// <param name="role">Its unit and range.</param>
public sealed class KernelParameter(string name, ParameterRole role)
{
    /// <summary>Its name in specs and model files.</summary>
    public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>Its unit and range.</summary>
    public ParameterRole Role { get; } = role;

    /// <summary>Whether it moves a jump of the density. The likelihood has no gradient in it, so a fit searches for it.</summary>
    public bool MovesJump { get; init; }

    /// <summary>Refuses a value that a model may not have.</summary>
    internal Func<string, double, double> Check { get; init; } =
        role switch
        {
            ParameterRole.Lag => Require.NotNegative,
            ParameterRole.Real => Require.Finite,
            ParameterRole.Rate or ParameterRole.Duration or ParameterRole.Positive => Require.Positive,
            _ => throw new ArgumentOutOfRangeException(nameof(role), role, "Use one of the named roles."),
        };

    internal bool IsTime => Role is ParameterRole.Duration or ParameterRole.Lag;
}
