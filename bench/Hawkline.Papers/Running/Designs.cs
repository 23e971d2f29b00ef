using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Papers.Running;

/// <summary>The true models of the studies, and their seeded paths.</summary>
internal static class Designs
{
    /// <summary>Keeps the covariates' random numbers apart from those of the events, which have the same seed.</summary>
    private const int CovariateStream = 7;

    /// <summary>One of the model files that the tests use too.</summary>
    public static HawkesModel Load(string name)
    {
        using var text = new StreamReader(typeof(Designs).Assembly.GetManifestResourceStream(name)!);
        return HawkesModel.FromJson(text.ReadToEnd());
    }

    /// <summary>A path on [0, length). An exponential factor's columns are redrawn uniformly on [−1, 1] at rate 1.</summary>
    public static EventSeries Simulate(this HawkesModel truth, int length, long seed) =>
        Simulator.Simulate(
            truth,
            new SimulationOptions
            {
                To = length,
                Seed = seed,
                Covariates = truth.Intensities[0].Factor is ExpFactor factor ? Covariates(factor, length, seed) : null,
            }
        );

    /// <summary>The weights, summed by [target, source].</summary>
    public static Matrix<double> Branching(this HawkesModel model) =>
        CreateMatrix.Dense(model.Types.Count, model.Types.Count, (target, source) =>
            model.Intensities[target].Kernels.Where(term => term.Source == model.Types[source]).Sum(term => term.Weight)
        );

    /// <summary>The time in which a model with no states or factor has this many events, on average.</summary>
    public static double TimeFor(this HawkesModel model, double events) =>
        events
        / (CreateMatrix.DenseIdentity<double>(model.Types.Count) - model.Branching())
            .Solve(CreateVector.DenseOfEnumerable(model.Intensities.Select(Rate)))
            .Sum();

    public static double Rate(this TypeIntensity intensity) => ((ConstantBaseline)intensity.Baseline).Rate;

    public static double Decay(this KernelTerm term) => ((ExpKernel)term.Shape).Decay;

    /// <summary>The papers write an exponential as jump × e^(−decay × lag).</summary>
    public static double Jump(this KernelTerm term) => term.Weight * term.Decay();

    private static EventSeries Covariates(ExpFactor factor, int length, long seed)
    {
        var random = new RandomStream(seed, CovariateStream);
        List<double> times = [];
        for (double time = 0; time < length; time += random.NextExponential())
        {
            times.Add(time);
        }

        return EventSeries.Create(
            times,
            times.Select(_ => ""),
            factor.Coefficients.Keys.Select(name => Column.OfNumbers(name, times.Select(_ => (2 * random.NextDouble()) - 1)))
        );
    }
}
