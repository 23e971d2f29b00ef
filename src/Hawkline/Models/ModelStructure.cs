using Hawkline.Estimation;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;

namespace Hawkline.Models;

/// <summary>What a model is made of, as far as that decides which methods apply to it. Every such question is answered here.</summary>
internal sealed record ModelStructure
{
    /// <summary>Whether every term is an exponential with no delay.</summary>
    public required bool ExponentialKernels { get; init; }

    /// <summary>Whether only the weights of the terms are free.</summary>
    public required bool FixedShapes { get; init; }

    /// <summary>Whether the square of every kernel has a finite integral.</summary>
    public required bool SquareIntegrable { get; init; }

    public required bool HasMarks { get; init; }

    /// <summary>Whether a state picks the kernel terms.</summary>
    public required bool HasStates { get; init; }

    /// <summary>The kinds of the baselines.</summary>
    public required IReadOnlyList<BaselineKind> Baselines { get; init; }

    /// <summary>The form of the factor, if there is one.</summary>
    public required FactorForm? Factor { get; init; }

    /// <summary>Whether a fit must hold a weight, or share a decay among kernels.</summary>
    public bool HasConstraints { get; init; }

    public bool Supports(Capability capability) => Obstacle(capability) is null;

    /// <summary>Why a method does not apply, as a clause such as "it has a factor". Null if it applies.</summary>
    public string? Obstacle(Capability capability) =>
        capability switch
        {
            Capability.ExponentialRecursion => NotExponential
                ?? When(Baselines.Any(kind => kind.MovesWithClock), "its baseline moves with the clock")
                ?? When(Factor is not (null or FactorForm.LogLinear), "its factor is not of kind exp or table"),
            Capability.Streaming => When(Factor != FactorForm.Linear, "it has no factor of kind bins, linear or positive")
                ?? NotExponential
                ?? When(Baselines.Any(kind => kind != ConstantBaseline.Definition), "its baseline is not constant")
                ?? When(HasStates, "its kernels depend on a state")
                ?? When(HasConstraints, "it holds a weight or shares a decay"),
            Capability.LeastSquares => When(Factor is not null, "it has a factor")
                ?? When(!SquareIntegrable, "the square of a gamma density of shape 0.5 or less has no integral")
                ?? When(!Baselines.All(kind => kind.HasClosedForm), "its baseline is not of a built-in kind"),
            Capability.ExactLeastSquares => Obstacle(Capability.LeastSquares)
                ?? When(!FixedShapes && !ExponentialKernels, "it needs every term to be an exponential with no delay, or every shape to be fixed"),
            _ => throw new ArgumentOutOfRangeException(nameof(capability)),
        };

    private string? NotExponential => When(!ExponentialKernels, "a term is not an exponential with no delay") ?? When(HasMarks, "it has marks");

    private static string? When(bool holds, string obstacle) => holds ? obstacle : null;
}

/// <summary>A method that only some models allow.</summary>
internal enum Capability
{
    /// <summary>The vector likelihood of exponential kernels, and EM, which is built on it.</summary>
    ExponentialRecursion,

    /// <summary>The likelihood that reads one episode at a time, and the alternating algorithm, which shares its passes.</summary>
    Streaming,

    /// <summary>Least squares, by stochastic gradients.</summary>
    LeastSquares,

    /// <summary>Least squares, with its sums in closed form.</summary>
    ExactLeastSquares,
}
