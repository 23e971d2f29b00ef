using Hawkline.Estimation.Alternating.Designs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Alternating;

/// <summary>The first half of an iteration of algorithm 1: the Hawkes term that minimises the loss (6) for a given factor.</summary>
internal sealed class KernelStep(FactorDesign design, Target target, Execution execution)
{
    /// <summary>The least baseline, as a share of the mean rate. The other half of the iteration divides by it.</summary>
    private const double LeastBaseline = 1e-3;

    private const int MostPasses = 100;

    public SquaresPass Pass { get; } = new(design, target, execution);

    /// <summary>A start for a factor of 1: each of the spec's terms in turn takes the best decay of the grid, twice over.</summary>
    public HawkesTerm Search()
    {
        (HawkesTerm best, double least) = BestWeights(target.Unexcited().LogDecays);
        int[] free = [.. target.Slots.Where(slot => slot.Spec.Decay is null).Select(slot => slot.Index).Distinct()];
        foreach (int index in free.Length > 1 ? [.. free, .. free] : free)
        {
            foreach (double decay in target.Scales.Grid)
            {
                double[] moved =
                [
                    .. best.LogDecays.Select(
                        (old, term) => target.Slots[term].Index == index ? target.LogDecay(term, Math.Log(decay)) : old
                    ),
                ];
                (HawkesTerm trial, double loss) = BestWeights(moved);
                (best, least) = loss < least ? (trial, loss) : (best, least);
            }
        }

        return best;
    }

    /// <summary>Descends from the start by Newton's method. A null factor is 1.</summary>
    public (HawkesTerm Hawkes, bool Converged) Minimise(double[]? factor, HawkesTerm start)
    {
        double unit = 0;
        var ascent = new NewtonAscent(1 + (2 * start.Terms), point => Evaluate(point, factor, ref unit));
        start = start with { Baseline = Math.Max(start.Baseline, LeastBaseline * target.Rate) };
        Summit summit = ascent.Climb(start.ToVector(), tolerance: 1e-6, MostPasses);
        return (HawkesTerm.Of(summit.X), summit.Converged);
    }

    /// <summary>
    /// Minus the loss, over twice a unit of intensity, which the first call sets so that gains are about those of a likelihood.
    /// </summary>
    internal void Evaluate(SmoothPoint point, double[]? factor, ref double unit)
    {
        HawkesTerm hawkes = HawkesTerm.Of(point.X);
        SquareSums sums = Pass.Sums(factor, hawkes.LogDecays, derivatives: true);
        (int linear, int size) = (sums.Size, point.X.Length);
        ReadOnlySpan<double> x = point.X.AsSpan(0, linear);
        unit = unit > 0 ? unit : Math.Max(target.Rate, Spans.Dot(x, sums.AtEvents) / target.Events);
        point.Value = -sums.Loss(hawkes) / (2 * unit);
        for (int row = 0; row < linear; row++)
        {
            point.Gradient[row] = (sums.AtEvents[row] - sums.Row(sums.Gram, row, x)) / unit;
            point.Scale[row] = sums.Gram[row * (linear + 1)] / unit;
            for (int column = 0; column < linear; column++)
            {
                point.Information[(row * size) + column] = sums.Gram[(row * linear) + column] / unit;
            }
        }

        for (int row = 1; row < linear; row++)
        {
            (int at, double weight) = (row + hawkes.Terms, x[row] / unit);
            double slope = sums.Row(sums.GramSlope, row, x) - sums.AtEventsSlope[row];
            point.Gradient[at] = -weight * slope;
            point.Scale[at] = weight * x[row] * sums.GramTwist[row * (linear + 1)];
            for (int column = 0; column < linear; column++)
            {
                point.Information[(at * size) + column] = point.Information[(column * size) + at] =
                    (weight * sums.GramSlope[(row * linear) + column]) + (column == row ? slope / unit : 0);
            }

            for (int column = 1; column < linear; column++)
            {
                point.Information[(at * size) + column + hawkes.Terms] = weight * x[column] * sums.GramTwist[(row * linear) + column];
            }

            point.Information[at * (size + 1)] += weight * (sums.Row(sums.GramBend, row, x) - sums.AtEventsBend[row]);
        }

        target.Bound(point, 0, LeastBaseline * target.Rate);
    }

    private (HawkesTerm Hawkes, double Loss) BestWeights(double[] logDecays)
    {
        SquareSums sums = Pass.Sums(variables: null, logDecays, derivatives: false);
        double[] low = [LeastBaseline * target.Rate, .. new double[logDecays.Length]];
        QuadraticSolution best = QuadraticProgramme.Minimise(sums.Gram, sums.AtEvents, low, cancellation: execution.Cancellation);
        return (new HawkesTerm(best.X[0], best.X[1..], logDecays), best.Value);
    }
}
