namespace Hawkline.Models.Kernels;

/// <summary>One parameter of a kind of kernel.</summary>
/// <param name="Name">Its name in specs and model files.</param>
/// <param name="Role">Its unit and range.</param>
/// <param name="MovesJump">Whether it moves a jump of the density. The likelihood has no slope in it, so a fit searches for it.</param>
public sealed record KernelParameter(string Name, ParameterRole Role, bool MovesJump = false)
{
    /// <summary>Refuses a value that a model may not have.</summary>
    internal Func<string, double, double> Check { get; init; } =
        Role switch
        {
            ParameterRole.Lag => Require.NotNegative,
            ParameterRole.Real => Require.Finite,
            _ => Require.Positive,
        };

    internal bool IsTime => Role is ParameterRole.Duration or ParameterRole.Lag;
}
