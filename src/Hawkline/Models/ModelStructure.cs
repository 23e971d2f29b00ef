using Hawkline.Events.Columns;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;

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

    /// <summary>Whether a baseline or an impact reads the column of the model's own state.</summary>
    public bool BaselinesOrMarksReadState { get; init; }

    /// <summary>Whether a term inhibits, so that its weight is no mean number of offspring.</summary>
    public bool HasNegativeWeights { get; init; }

    /// <summary>Whether a link changes the intensity. A relu over weights that cannot be negative does not.</summary>
    public bool HasLink { get; init; }

    /// <summary>Whether a factor reads earlier rows, and so changes between rows too.</summary>
    public bool HasHistory { get; init; }

    public required bool ConstantBaselines { get; init; }

    /// <summary>Whether a baseline changes with the clock, and not only at rows.</summary>
    public required bool HasMovingBaseline { get; init; }

    /// <summary>Whether the integrals of least squares are known in closed form for every baseline.</summary>
    public required bool ClosedFormBaselines { get; init; }

    /// <summary>The form of the factors, if there are any. Factors of several forms count as <see cref="FactorForm.Other"/>.</summary>
    public required FactorForm? Factor { get; init; }

    public bool HasFactor => Factor is not null;

    /// <summary>Whether a fit must hold a weight, or share a decay among kernels.</summary>
    public bool HasConstraints { get; init; }

    /// <summary>The structure of a model, or of some of its types. Their values are all given, so their shapes count as fixed.</summary>
    public static ModelStructure Of(IReadOnlyList<TypeIntensity> intensities, StateProcess? states)
    {
        KernelTerm[] terms = [.. intensities.SelectMany(intensity => intensity.Kernels)];
        FactorForm[] forms = [.. intensities.Select(intensity => intensity.Factor).OfType<Factor>().Select(FactorKind.FormOf)];
        string[] state = states is null ? [] : ColumnExpression.Parts(states.Column);
        return new()
        {
            ExponentialKernels = terms.All(term => term.IsPlainExponential),
            FixedShapes = true,
            SquareIntegrable = !terms.Any(term => term is { IsActive: true, Shape: GammaKernel { Shape: <= 0.5 } }),
            HasMarks = intensities.Any(intensity => intensity.Impacts.Count > 0),
            HasStates = terms.Any(term => term.State is not null),
            BaselinesOrMarksReadState =
                states is not null
                && intensities
                    .SelectMany(intensity => intensity.Baseline.Columns.Concat(intensity.MarkColumns))
                    .Any(column => state.Any(part => ColumnExpression.DependsOn(column, part))),
            HasNegativeWeights = terms.Any(term => term.Weight < 0),
            HasLink = intensities.Any(intensity => intensity.Link.Scale > 0) || terms.Any(term => term.Weight < 0),
            HasHistory = intensities.Any(intensity => HistoryFactor.Of(intensity.Factor) is not null),
            ConstantBaselines = intensities.All(intensity => intensity.Baseline is ConstantBaseline),
            HasMovingBaseline = intensities.Any(intensity => intensity.Baseline is MovingBaseline),
            ClosedFormBaselines = !intensities.Any(intensity => intensity.Baseline is FormulaBaseline),
            Factor =
                forms.Length == 0 ? null
                : Array.TrueForAll(forms, form => form == forms[0]) ? forms[0]
                : FactorForm.Other,
        };
    }

    public bool Supports(Capability capability) => Obstacle(capability) is null;

    /// <summary>Refuses a method that does not apply, and says why.</summary>
    /// <param name="capability">The method.</param>
    /// <param name="action">What it does to a model, such as "declustered".</param>
    /// <exception cref="InputException">It does not apply.</exception>
    public void Require(Capability capability, string action)
    {
        if (Obstacle(capability) is { } obstacle)
        {
            throw new InputException($"The model cannot be {action}: {obstacle}.");
        }
    }

    /// <summary>Why a method does not apply, as a clause such as "it has a factor". Null if it applies.</summary>
    public string? Obstacle(Capability capability) =>
        capability switch
        {
            Capability.ExponentialScoring => NotExponential ?? ClockBaseline ?? Nonlinear,
            Capability.ExponentialRecursion => Obstacle(Capability.ExponentialScoring)
                ?? When(Factor is not (null or FactorForm.LogLinear), "its factor is not of kind exp or table, or a product of those"),
            Capability.Streaming => When(Factor != FactorForm.Linear, "it has no factor of kind bins, linear or positive")
                ?? NotExponential
                ?? Nonlinear
                ?? When(!ConstantBaselines, "its baseline is not constant")
                ?? When(HasStates, "its kernels depend on a state")
                ?? When(HasConstraints, "it holds a weight or shares a decay"),
            Capability.LeastSquares => When(HasFactor, "it has a factor")
                ?? Nonlinear
                ?? When(!SquareIntegrable, "the square of a gamma density of shape 0.5 or less has no integral")
                ?? When(!ClosedFormBaselines, "its baseline is not of a built-in kind"),
            Capability.ExactLeastSquares => Obstacle(Capability.LeastSquares)
                ?? When(
                    !FixedShapes && !ExponentialKernels,
                    "it needs every term to be an exponential with no delay, or every shape to be fixed"
                ),
            Capability.BranchingSimulation or Capability.Declustering => Remembers ?? Inhibition,
            Capability.Thinning => Remembers ?? OtherKernels ?? ClockBaseline ?? Inhibition,
            Capability.PriceImpact => Remembers
                ?? Inhibition
                ?? When(HasFactor, "its factor makes an event's offspring depend on the book, which other events move")
                ?? When(HasStates, "its kernels depend on the state, which other events move")
                ?? When(BaselinesOrMarksReadState, "its baselines or marks depend on the state, which other events move"),
            _ => throw new ArgumentOutOfRangeException(nameof(capability)),
        };

    private string? OtherKernels => When(!ExponentialKernels, "a term is not an exponential with no delay");

    private string? NotExponential => OtherKernels ?? When(HasMarks, "it has marks");

    private string? ClockBaseline => When(HasMovingBaseline, "its baseline moves with the clock");

    private string? Inhibition =>
        When(HasNegativeWeights, "a term has a negative weight, so events inhibit others and no event has one parent") ?? Nonlinear;

    private string? Remembers =>
        When(HasHistory, "its factor reads earlier events, so they change the intensity other than by having offspring");

    private string? Nonlinear => When(HasLink, "its link makes the intensity nonlinear in its kernels");

    private static string? When(bool holds, string obstacle) => holds ? obstacle : null;
}

/// <summary>A method that only some models allow.</summary>
internal enum Capability
{
    /// <summary>Scoring by the vector recursion of exponential kernels, and not by the multipole sums.</summary>
    ExponentialScoring,

    /// <summary>The vector likelihood of exponential kernels, and EM, which is built on it.</summary>
    ExponentialRecursion,

    /// <summary>The likelihood that reads one episode at a time, and the alternating algorithm, which shares its passes.</summary>
    Streaming,

    /// <summary>Least squares, by stochastic gradients.</summary>
    LeastSquares,

    /// <summary>Least squares, with its sums in closed form.</summary>
    ExactLeastSquares,

    /// <summary>Simulation in which each event draws its offspring.</summary>
    BranchingSimulation,

    /// <summary>Ogata's thinning with the latest intensity as its bound, which needs an intensity that only falls between rows.</summary>
    Thinning,

    /// <summary>Giving each event the probabilities of its possible parents.</summary>
    Declustering,

    /// <summary>The effect of one event, as that of its descendants alone.</summary>
    PriceImpact,
}
