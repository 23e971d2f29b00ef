using Hawkline.Models;
using Hawkline.Text;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching;

/// <summary>A branching matrix and what follows from it. Matrices are [target][source], and rates are for each second.</summary>
public sealed class BranchingResult
{
    internal BranchingResult(BranchingOptions options, IReadOnlyList<string> types, Offspring offspring, Offspring[]? replicates = null)
    {
        (Options, Types, Offspring, Replicates) = (options, types, offspring, replicates ?? []);
        (Branching, Descendants) = (offspring.Branching.ToRowArrays(), offspring.Descendants.ToRowArrays());
        SpectralRadius = Offspring.SpectralRadius(offspring.Branching);
        ExogenousShare = [.. types.Select((_, type) => offspring.ExogenousShare([type]))];
        StandardErrors =
            Replicates.Length == 0
                ? null
                : offspring.Branching.MapIndexed((i, j, _) => ErrorOf(each => each.Branching[i, j])!.Value, Zeros.Include).ToRowArrays();
        SpectralRadiusError = ErrorOf(each => Offspring.SpectralRadius(each.Branching));
    }

    /// <summary>The estimator.</summary>
    public BranchingMethod Method => Options.Method;

    /// <summary>The types that have events, in the order of the rows and columns.</summary>
    public IReadOnlyList<string> Types { get; }

    /// <summary>G: the mean number of the target's events that one event of the source triggers directly. Below 0 it inhibits.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Branching { get; }

    /// <summary>The block bootstrap's standard errors of G. Null except for NPHC with replicates.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? StandardErrors { get; }

    /// <summary>Ψ = (I − G)⁻¹ − I: the target's events that one event of the source triggers, directly or not.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Descendants { get; }

    /// <summary>The largest modulus of G's eigenvalues. A stationary process has it below 1.</summary>
    public double SpectralRadius { get; }

    /// <summary>μ: each type's rate of events that have no parent.</summary>
    public IReadOnlyList<double> Baseline => Offspring.Baseline;

    /// <summary>Λ: each type's rate of events.</summary>
    public IReadOnlyList<double> MeanIntensity => Offspring.Mean;

    /// <summary>μ / Λ for each type.</summary>
    public IReadOnlyList<double> ExogenousShare { get; }

    /// <summary>The longest lag, as given or chosen. Null for ADM4, and for exact cumulants.</summary>
    public double? HalfWidth => Method == BranchingMethod.Adm4 ? null : Options.HalfWidth;

    /// <summary>The decay, as given or chosen. Null except for ADM4.</summary>
    public double? Decay => Method == BranchingMethod.Adm4 ? Options.Decay : null;

    /// <summary>The cumulants that were matched. Null except for NPHC.</summary>
    public IntegratedCumulants? Cumulants => Nphc?.Cumulants;

    /// <summary>The kernels' shapes. Null except for Wiener-Hopf.</summary>
    public StepKernels? Kernels { get; internal init; }

    /// <summary>
    /// Whether NPHC found no stable matrix, and so matched the covariance alone, with each pair's triggering shared evenly between its two
    /// directions.
    /// </summary>
    public bool CovarianceOnly => Nphc?.CovarianceOnly ?? false;

    /// <summary>Whether the optimiser reached its optimum.</summary>
    public bool Converged { get; internal init; } = true;

    /// <summary>What a reader must know before trusting the matrix.</summary>
    public IReadOnlyList<string> Warnings => Notes.AsReadOnly();

    /// <summary>The options, with everything that was chosen from the data filled in.</summary>
    internal BranchingOptions Options { get; }

    internal Offspring Offspring { get; }

    internal Offspring[] Replicates { get; }

    internal double? SpectralRadiusError { get; }

    internal NphcDetail? Nphc { get; init; }

    internal Adm4Detail? Adm4 { get; init; }

    /// <summary>Null where neither the half-width nor the warnings needed it.</summary>
    internal CovarianceReach? Reach { get; init; }

    internal bool HalfWidthChosen { get; init; }

    /// <summary>Whether Wiener-Hopf needed a ridge.</summary>
    internal bool IsShrunk { get; init; }

    internal List<string> Notes { get; } = [];

    /// <summary>
    /// The share of a group's events whose oldest ancestor is an exogenous event of another group, or of the same one. Exogenous events
    /// have no ancestor, so over all ancestors the shares add up to 1 less the group's exogenous share.
    /// </summary>
    /// <param name="types">The types of the descendants.</param>
    /// <param name="ancestors">The types of the ancestors.</param>
    /// <exception cref="InputException">A name is not one of <see cref="Types"/>.</exception>
    public double AncestorFraction(IEnumerable<string> types, IEnumerable<string> ancestors) =>
        Offspring.AncestorShare(IndexesOf(types), IndexesOf(ancestors));

    /// <summary>
    /// Wiener-Hopf's estimate as a model to save, score and simulate: a uniform term for each bin, and the link relu for each type that
    /// has a negative one. A baseline below zero is raised to a thousandth of the type's rate.
    /// </summary>
    /// <param name="data">How the events were read, so that a later file is read in the same way.</param>
    /// <exception cref="InvalidOperationException">The method is not Wiener-Hopf, and so estimates no kernels.</exception>
    public HawkesModel ToModel(DataSettings? data = null) =>
        Kernels is null
            ? throw new InvalidOperationException("Only Wiener-Hopf estimates kernels that can be made into a model.")
            : new HawkesModel(Types.Select((_, target) => Kernels.ToIntensity(Types, target, ModelBaseline(target))))
            {
                Data = data ?? new DataSettings(),
            };

    /// <summary>The bootstrap's standard error of a quantity, or null without replicates.</summary>
    internal double? ErrorOf(Func<Offspring, double> quantity) =>
        Replicates.Length == 0 ? null : NphcBootstrap.Error(quantity(Offspring), Replicates.Select(quantity));

    private double ModelBaseline(int type) => Baseline[type] > 0 ? Baseline[type] : MeanIntensity[type] / 1000;

    private int[] IndexesOf(IEnumerable<string> names)
    {
        List<string> all = [.. Types];
        return
        [
            .. names
                .Distinct()
                .Select(name =>
                    all.IndexOf(name) is >= 0 and int index
                        ? index
                        : throw new InputException($"There are no events of type {Words.Quote(name)}. Use some of {Words.List(Types)}.")
                ),
        ];
    }
}
