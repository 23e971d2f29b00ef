using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation.Alternating;

/// <summary>Simulated data and shorthands for the fits of this folder.</summary>
internal static class FactorFits
{
    public const string TwoColumns = "kernel=exp factor=bins(x1,x2)";

    /// <summary>The factor rises with x1 and dips in the middle of x2. Its edges are quartiles of <see cref="Make.Covariates"/>.</summary>
    public static HawkesModel Truth { get; } =
        new([
            new TypeIntensity(
                "a",
                new ConstantBaseline(1),
                [new("a", 0.3, new ExpKernel(5))],
                new BinsFactor(0.3, [new("x1", new([-0.5, 0, 0.5], [0, 0.2, 0.6, 1])), new("x2", new([-0.5, 0.5], [0.5, 0, 0.5]))])
            ),
        ]);

    public static EventSeries Day { get; } = Make.Path(Truth, 10_000);

    /// <summary>A fitted factor averages 1 over the updates, so it is the true one over this.</summary>
    public static double TrueMean => MeanOf(Truth.Intensities[0].Factor!, Day);

    public static FitResult Fitted(
        string spec,
        AlternatingOptions choices,
        IEnumerable<EventSeries> episodes,
        FitOptions? options = null
    ) =>
        Estimator.Run(
            ModelSpec.Parse(spec),
            episodes,
            (options ?? new()) with
            {
                Method = choices == AlternatingOptions.MaximumOnly ? FitMethod.Mle : FitMethod.Alternating,
                Alternating = choices,
            },
            Check.Execution()
        );

    public static double MeanOf(Factor factor, EventSeries day)
    {
        RowValues along = factor.Along(day);
        return Enumerable.Range(0, day.EndRow).Average(row => along[row]);
    }

    public static BinsFactor BinsOf(FitResult fit) => (BinsFactor)fit.Model.Intensities[0].Factor!;

    /// <summary>
    /// The design of Mucciante and Sancetta, section 3.2: covariates that are redrawn uniformly at each event, the first three with the
    /// coefficient 2/3, and (c, d, a) = (1, 1, 2).
    /// </summary>
    public static EventSeries PaperDesign(int covariates, int events, long seed)
    {
        // The covariates that have no effect have a stream of their own, so that the events do not depend on their number.
        (var random, var idle) = (new RandomStream(seed), new RandomStream(seed, 1));
        double[][] values = [.. Enumerable.Range(0, covariates).Select(_ => new double[events + 1])];
        (double[] times, double excitation) = (new double[events + 1], 0);
        for (int row = 0; ; row++)
        {
            for (int column = 0; column < covariates; column++)
            {
                values[column][row] = (column < 3 ? random : idle).NextDouble();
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
}
