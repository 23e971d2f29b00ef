using Hawkline.Estimation;
using Hawkline.Estimation.Solvers.Alternating;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Factors;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Papers.Running;

namespace Hawkline.Papers.Mucciante;

/// <summary>
/// The design of section 3.2: covariates that are redrawn uniformly at each event, the first three with the coefficient 2/3, and
/// (c, d, a) = (1, 1, 2).
/// </summary>
internal static class UniformDesign
{
    /// <summary>The paths of each of the paper's rows.</summary>
    public const int Paths = 50;

    public const int Jumps = 100_000;

    public const int Active = 3;

    public const double Coefficient = 2 / 3.0;

    public static IReadOnlyList<int> Sizes { get; } = [3, 10, 100];

    /// <summary>By thinning. The library's simulator takes covariates as given, and these follow the events.</summary>
    public static EventSeries Simulate(int covariates, int events, long seed)
    {
        // The covariates that have no effect have a stream of their own, so that the events do not depend on their number.
        (var random, var idle) = (new RandomStream(seed), new RandomStream(seed, 1));
        double[][] values = [.. Enumerable.Range(0, covariates).Select(_ => new double[events + 1])];
        (double[] times, double excitation) = (new double[events + 1], 0);
        for (int row = 0; ; row++)
        {
            for (int column = 0; column < covariates; column++)
            {
                values[column][row] = (column < Active ? random : idle).NextDouble();
            }

            if (row == events)
            {
                Column[] columns = [.. values.Select((column, at) => Column.OfNumbers($"x{at + 1}", column))];
                return EventSeries.Create(times, times.Select((_, at) => at == 0 ? "" : "a"), columns);
            }

            (double factor, double bound) = (2 * (values[0][row] + values[1][row] + values[2][row]) / 3, 0);
            for (times[row + 1] = times[row]; bound == 0 || bound * random.NextDouble() > 1 + excitation;)
            {
                bound = 1 + excitation;
                double gap = random.NextExponential() / (factor * bound);
                (times[row + 1], excitation) = (times[row + 1] + gap, excitation * Math.Exp(-2 * gap));
            }

            excitation++;
        }
    }

    /// <summary>Four iterations of algorithm 1, or fewer if one changes nothing at all, with each coefficient in [0, bound].</summary>
    public static Iterate[] Fit(EventSeries path, double bound, Execution execution)
    {
        var choices = new AlternatingOptions
        {
            Iterations = 4,
            Tolerance = 0,
            MaxCoefficient = CoefficientBound.Of(bound),
        };
        ModelSpec spec = ModelSpec.Parse("kernel=exp factor=positive(*)");
        var fit = Estimator.Run(spec, [path], Fits.Plain with { Method = FitMethod.Alternating, Alternating = choices }, execution);
        Iterate Of(TypeIntensity intensity) =>
            new(Coefficients(intensity), intensity.Rate(), intensity.Kernels[0].Jump(), intensity.Kernels[0].Decay());
        Iterate[] steps = [.. ((AlternatingDetail)fit.Detail!).Iterations[0].Select(iteration => Of(iteration.Intensity))];
        steps[^1] = steps[^1] with { Bounded = Coefficients(fit.Model.Intensities[0]) };
        return steps;
    }

    private static double[] Coefficients(TypeIntensity intensity) => [.. ((LinearFactor)intensity.Factor!).Coefficients.Values];
}
