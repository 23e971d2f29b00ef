using Hawkline.Estimation.Objectives.Streamed;
using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers.Alternating;

/// <summary>
/// Algorithm 1 of Mucciante and Sancetta for one type, with the reparametrisation (9): the Hawkes term is fitted against g / E g, where
/// E g is the mean over the updates. The paper then divides h by its first jump size; leaving that out scales b and nothing else, and
/// works where that size is zero.
/// </summary>
internal sealed class Alternation(FactorDesign design, Target target, AlternatingOptions options, Execution execution)
{
    /// <summary>How many bounds the penalised likelihood chooses from.</summary>
    private const int Candidates = 8;

    private readonly KernelStep _kernels = new(design, target, execution);
    private readonly CoefficientStep _coefficients = new(design, execution.Cancellation);

    /// <summary>Starts from a factor of 1, and from this guess of the Hawkes term that goes with it.</summary>
    public AlternatingPath Run(HawkesTerm guess, Action<double> report)
    {
        HawkesTerm first = guess.Terms == 0 ? guess : _kernels.Minimise(factor: null, guess).Hawkes;
        AlternatingPath fit = Iterate(first, options.Bounds, report);
        return options.MaxCoefficient.IsAutomatic || options.MaxSum.IsAutomatic ? ChooseBound(first, fit, report) : fit;
    }

    /// <summary>The best factor for a Hawkes term, with no bounds, normalised. It is a start for the likelihood.</summary>
    public FactorPoint FactorFor(HawkesTerm hawkes) =>
        Finished(
            new FactorPoint(_coefficients.Minimise(_kernels.Pass.Ratios(hawkes), CoefficientBounds.None, null).X, hawkes)
        );

    /// <summary>(∫ λ² − 2 Σ λ) over the observed time.</summary>
    public double LeastSquares(FactorPoint fit) =>
        _kernels.Pass.Sums(fit.Variables, fit.Hawkes.LogDecays, derivatives: false).Loss(fit.Hawkes) / target.ObservedTime;

    private AlternatingPath Iterate(HawkesTerm hawkes, CoefficientBounds bounds, Action<double> report)
    {
        List<(FactorPoint Point, double Change)> path = [];
        (double[] factor, double[]? variables, bool minimised) = (design.Flat, null, true);
        while (true)
        {
            QuadraticSolution solution = _coefficients.Minimise(_kernels.Pass.Ratios(hawkes), bounds, variables);
            variables = solution.X;
            var fit = new FactorPoint(variables, hawkes);
            FactorPoint normal = Normalised(fit);
            double change = Distance(normal.Variables, factor);
            path.Add((Finished(fit) with { Hawkes = hawkes }, change));
            report(1 - (1.0 / (1 + path.Count)));

            // Without kernels there is nothing to alternate with.
            bool converged = hawkes.Terms == 0 || (path.Count > 1 && change <= options.Tolerance);
            if (converged || path.Count == options.Iterations)
            {
                return new AlternatingPath(Finished(fit, bounds), converged && solution.Converged && minimised, path);
            }

            factor = normal.Variables;
            (hawkes, minimised) = _kernels.Minimise(factor, hawkes);
        }
    }

    /// <summary>Section 3.1: the bound with the least −L + K, where K is the number of coefficients that are not zero.</summary>
    private AlternatingPath ChooseBound(HawkesTerm first, AlternatingPath loosest, Action<double> report)
    {
        var likelihood = new FactorLikelihood(design, target, execution);
        double Penalised(AlternatingPath fit) =>
            design.Parameters(fit.Last.Variables).Count(value => value != 0) - likelihood.Value(fit.Last);

        // The candidates run from the loosest bound that binds to the tightest that still allows a factor of mean 1.
        bool onSum = options.MaxSum.IsAutomatic;
        double[] weights = _coefficients.SumWeights,
            sizes = [.. design.Parameters(loosest.Last.Variables).Skip(design.IsSigned ? 1 : 0).Select(Math.Abs)];
        double loose = onSum ? sizes.Sum() : sizes.Max(),
            tight = onSum ? weights.Select((weight, at) => design.Means[at] > 0 ? weight / design.Means[at] : loose).Min()
            : design.IsSigned ? loose / 100
            : _coefficients.Beta(_kernels.Pass.Ratios(loosest.Last.Hawkes));
        (AlternatingPath best, double least) = (loosest with { ChosenBound = loose }, Penalised(loosest));
        for (int candidate = 1; candidate < Candidates && tight < loose; candidate++)
        {
            double bound = loose * Math.Pow(tight / loose, candidate / (Candidates - 1.0));
            AlternatingPath fit = Iterate(
                first,
                onSum ? options.Bounds with { Sum = bound } : options.Bounds with { Each = bound },
                _ => { }
            );
            double penalised = Penalised(fit);
            (best, least) = penalised < least ? (fit with { ChosenBound = bound }, penalised) : (best, least);
            report(0.9 + (0.1 * candidate / Candidates));
        }

        return best;
    }

    private FactorPoint Normalised(FactorPoint fit) => design.Mean(fit.Variables) is > 0 and double mean ? fit.Rescaled(mean) : fit;

    /// <summary>A bounded factor is left as the programme gave it, so that the saved coefficients keep their bounds.</summary>
    private FactorPoint Finished(FactorPoint fit, CoefficientBounds bounds) => bounds == CoefficientBounds.None ? Finished(fit) : fit;

    private FactorPoint Finished(FactorPoint fit)
    {
        FactorPoint normal = Normalised(fit with { Variables = [.. fit.Variables] });
        design.Standardise(normal.Variables);
        normal.Variables[0] = Math.Max(normal.Variables[0], design.Low[0]);
        return normal;
    }

    /// <summary>The root mean square difference of two factors over time, as a share of the first's root mean square.</summary>
    private double Distance(double[] factor, double[] other) =>
        Math.Sqrt(Math.Max(0, design.Square([.. factor.Zip(other, (a, b) => a - b)])) / Math.Max(double.Epsilon, design.Square(factor)));
}

/// <summary>Where algorithm 1 ended for one type.</summary>
/// <param name="Last">The estimate.</param>
/// <param name="Converged">Whether it settled, and its last two half-steps reached their minima.</param>
/// <param name="Iterations">For each iteration: its Hawkes term, the normalised factor that followed, and the factor's change.</param>
internal sealed record AlternatingPath(FactorPoint Last, bool Converged, IReadOnlyList<(FactorPoint Point, double Change)> Iterations)
{
    /// <summary>The bound that the penalised likelihood chose, if it was asked to.</summary>
    public double? ChosenBound { get; init; }
}

/// <summary>The path of algorithm 1, which is empty if the fit went straight to the likelihood's maximum.</summary>
/// <param name="Iterations">For each type, each iteration's h and g / E g, and the share by which its factor changed in it.</param>
/// <param name="Outlines">The <see cref="EpisodeOutline"/> of every episode that was fitted.</param>
internal sealed record AlternatingDetail(
    IReadOnlyList<(TypeIntensity Intensity, double Change)[]> Iterations,
    IReadOnlyList<EventSeries> Outlines
) : IFitDetail;
