using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;

namespace Hawkline.Tests.Support;

/// <summary>
/// One type's score under any link and kernels, straight from the definition: direct sums, and adaptive quadrature that knows nothing of
/// roots. The series has no halts.
/// </summary>
internal sealed class PlainLinkScore
{
    private readonly TypeIntensity _intensity;
    private readonly EventSeries _series;
    private readonly (KernelTerm Term, double Time, double Impact)[] _sources;
    private readonly (RowValues Factors, RowValues Baselines) _rows;

    public PlainLinkScore(HawkesModel model, int type, EventSeries series)
    {
        (_intensity, _series) = (model.Intensities[type], series);
        _rows = (_intensity.FactorAlong(series), _intensity.Baseline.Along(series));
        (double[] times, string[] types) = (series.Times.ToArray(), series.RowTypes());
        _sources =
        [
            .. from term in _intensity.Kernels
            from row in Enumerable.Range(0, times.Length)
            where types[row] == term.Source && (term.State is null || series.Texts(model.States.Column)[row] == term.State)
            select (term, times[row], _intensity.ImpactOf(term.Source)?.Of(series, [row], null)[0] ?? 1),
        ];
        double[] cuts =
        [
            .. _sources
                .SelectMany(source => source.Term.Shape.Breaks.Append(0).Select(lag => source.Time + source.Term.Delay + lag))
                .Concat([.. times, series.From, series.To])
                .Where(time => time >= series.From && time <= series.To)
                .Distinct()
                .Order(),
        ];
        double residual = 0;
        foreach ((double from, double to) in cuts.Zip(cuts.Skip(1)))
        {
            double integral = Integrate(Rate, from, to);
            (Compensator, residual) = (Compensator + integral, residual + integral);
            SquareIntegral += Integrate(time => Math.Pow(Rate(time), 2), from, to);
            foreach (int row in Enumerable.Range(0, times.Length).Where(row => times[row] == to && types[row] == _intensity.Type))
            {
                Intensities.Add(Rate(times[row]));
                Residuals.Add(residual);
                residual = 0;
            }
        }
    }

    public List<double> Intensities { get; } = [];

    public List<double> Residuals { get; } = [];

    public double Compensator { get; }

    public double SquareIntegral { get; }

    /// <summary>Adaptive Simpson's rule on 32 parts of the span, in a variable that spreads out its start.</summary>
    public static double Integrate(Func<double, double> function, double from, double to)
    {
        double Spread(double v) =>
            8 * Math.Pow(v, 7) * (to - from) * function(Math.Min(from + ((to - from) * Math.Pow(v, 8)), to - (1e-13 * Math.Abs(to))));
        double Refine(double low, double high, double first, double middle, double last, int depth)
        {
            (double left, double right) = (Spread(((3 * low) + high) / 4), Spread((low + (3 * high)) / 4));
            double coarse = (high - low) * (first + (4 * middle) + last) / 6,
                fine = (high - low) * (first + (4 * left) + (2 * middle) + (4 * right) + last) / 12;
            return depth == 0 || Math.Abs(fine - coarse) < 1e-11
                ? fine + ((fine - coarse) / 15)
                : Refine(low, (low + high) / 2, first, left, middle, depth - 1)
                    + Refine((low + high) / 2, high, middle, right, last, depth - 1);
        }

        return Enumerable
            .Range(0, 32)
            .Select(part => part / 32.0)
            .Sum(low => Refine(low, low + (1 / 32.0), Spread(low), Spread(low + (1 / 64.0)), Spread(low + (1 / 32.0)), 20));
    }

    public double Rate(double time)
    {
        int row = Math.Max(0, _series.RowsBefore(time) - 1);
        double predictor = _rows.Baselines[row] + ((_intensity.Baseline as MovingBaseline)?.RateAt((double)_series.Origin + time) ?? 0);
        foreach ((KernelTerm term, double earlier, double impact) in _sources)
        {
            predictor += impact * term.At(time - earlier);
        }

        return _rows.Factors[row] * _intensity.Link.Apply(predictor);
    }
}
