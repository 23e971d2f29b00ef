using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;

namespace Hawkline.Tests.Support;

/// <summary>One type's score straight from the definition, with a sum over all earlier events wherever one is needed.</summary>
internal sealed class PlainScore
{
    public PlainScore(HawkesModel model, int type, params EventSeries[] episodes)
    {
        foreach (EventSeries episode in episodes)
        {
            Add(model, model.Intensities[type], episode);
        }
    }

    public List<double> Intensities { get; } = [];

    public List<double> Residuals { get; } = [];

    public List<double> Exogenous { get; } = [];

    public double Compensator { get; private set; }

    public double SquareIntegral { get; private set; }

    public double LogLikelihood => Intensities.Sum(Math.Log) - Compensator;

    private static (double Baseline, double Factor) Book(TypeIntensity intensity, EventSeries series, int row) =>
        (
            intensity.Baseline is StateBaseline byState
                ? byState.Rates[series.GetColumn(byState.Column).TextAt(row)]
                : ((ConstantBaseline)intensity.Baseline).Rate,
            intensity.Factor switch
            {
                ExpFactor exp => Math.Exp(exp.Coefficients.Sum(theta => theta.Value * series.GetColumn(theta.Key).NumberAt(row))),
                TableFactor table => table.Values[series.GetColumn(table.Column).TextAt(row)],
                _ => 1,
            }
        );

    private void Add(HawkesModel model, TypeIntensity intensity, EventSeries series)
    {
        double[] times = series.Times.ToArray();
        string[] types = series.RowTypes(),
            states = model.States is null ? null : series.Texts(model.States.Column);
        (double from, double to) = (series.From, series.To);
        double[][] sources =
        [
            .. intensity.Kernels.Select(term =>
                times.Where((_, row) => types[row] == term.Source && (term.State is null || states[row] == term.State)).ToArray()
            ),
        ];
        double[] cuts = [from, .. times.Where(time => time >= from && time < to).Distinct(), to];
        double residual = 0;
        for (int cut = 1; cut < cuts.Length; cut++)
        {
            (double start, double end) = (cuts[cut - 1], cuts[cut]);
            int row = Math.Max(0, Array.FindLastIndex(times, time => time < end));
            if (series.Columns.Any(column => column.Name == "halted" && column.NumberAt(row) != 0))
            {
                continue;
            }

            // Each part of the linear predictor is a level at the start that decays at some rate. The baseline does so at rate zero.
            (double baseline, double factor) = Book(intensity, series, row);
            (double Level, double Decay)[] parts =
            [
                (baseline, 0),
                .. intensity.Kernels.Select(
                    (term, k) =>
                        (
                            term.Weight * term.Decay() * sources[k].Sum(time => time < end ? Math.Exp(-term.Decay() * (start - time)) : 0),
                            term.Decay()
                        )
                ),
            ];
            double Integral(double decay) => decay == 0 ? end - start : (1 - Math.Exp(-decay * (end - start))) / decay;
            double integral = factor * parts.Sum(part => part.Level * Integral(part.Decay));
            (Compensator, residual) = (Compensator + integral, residual + integral);
            SquareIntegral +=
                factor * factor * parts.Sum(one => parts.Sum(other => one.Level * other.Level * Integral(one.Decay + other.Decay)));
            int events =
                end < to || series.Window.IncludesEnd ? times.Where((time, at) => time == end && types[at] == intensity.Type).Count() : 0;
            for (; events > 0; events--, residual = 0)
            {
                double predictor =
                    baseline
                    + intensity
                        .Kernels.Select((KernelTerm term, int k) => term.Weight * sources[k].Sum(time => term.Shape.Density(end - time)))
                        .Sum();
                Intensities.Add(factor * predictor);
                Exogenous.Add(baseline / predictor);
                Residuals.Add(residual);
            }
        }
    }
}
