using Hawkline.Estimation.Objectives.Streamed;
using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Models.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers.Alternating;

/// <summary>The first half of an iteration of algorithm 1: the Hawkes term that minimises the loss (6) for a given factor.</summary>
internal sealed class KernelStep(FactorDesign design, Target target, Execution execution)
{
    /// <summary>The least baseline, as a share of the mean rate. The other half of the iteration divides by it.</summary>
    private const double LeastBaseline = 1e-3;

    private const int MostPasses = 100;

    public FactorSquaresPass Pass { get; } = new(design, target, execution);

    /// <summary>Descends from the start by Newton's method. A null factor is 1.</summary>
    public (HawkesTerm Hawkes, bool Converged) Minimise(double[]? factor, HawkesTerm start)
    {
        double unit = 0;
        var ascent = new NewtonAscent(1 + (2 * start.Terms), point => Evaluate(point, factor, ref unit));
        start = start with { Baseline = Math.Max(start.Baseline, LeastBaseline * target.Rate) };
        Optimum optimum = ascent.Maximise(start.ToVector(), tolerance: 1e-6, MostPasses);
        return (HawkesTerm.Of(optimum.X), optimum.Converged);
    }

    /// <summary>
    /// Minus the loss, divided by twice a typical intensity. The first call sets that, so that gains are like those of a likelihood.
    /// </summary>
    internal void Evaluate(Evaluation point, double[]? factor, ref double unit)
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
            double derivative = sums.Row(sums.GramFirst, row, x) - sums.AtEventsFirst[row];
            point.Gradient[at] = -weight * derivative;
            point.Scale[at] = weight * x[row] * sums.GramMixed[row * (linear + 1)];
            for (int column = 0; column < linear; column++)
            {
                point.Information[(at * size) + column] = point.Information[(column * size) + at] =
                    (weight * sums.GramFirst[(row * linear) + column]) + (column == row ? derivative / unit : 0);
            }

            for (int column = 1; column < linear; column++)
            {
                point.Information[(at * size) + column + hawkes.Terms] = weight * x[column] * sums.GramMixed[(row * linear) + column];
            }

            point.Information[at * (size + 1)] += weight * (sums.Row(sums.GramSecond, row, x) - sums.AtEventsSecond[row]);
        }

        LimitStep(point);
    }

    /// <summary>Sets the box for the next step.</summary>
    private void LimitStep(Evaluation point)
    {
        (point.Low[0], point.High[0]) = (Math.Max(LeastBaseline * target.Rate, point.X[0] / 20), double.PositiveInfinity);
        for (int term = 0; term < target.Slots.Length; term++)
        {
            (int weight, int decay) = (1 + term, 1 + target.Slots.Length + term);
            (point.Low[weight], point.High[weight]) = (0, double.PositiveInfinity);
            point.Low[decay] = target.Scales.Clamp(point.X[decay] - Coordinate.LogStep);
            point.High[decay] = target.Scales.Clamp(point.X[decay] + Coordinate.LogStep);
            point.Scale[decay] = target.IsFree(term) ? point.Scale[decay] : 0;
        }
    }
}
