using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;

namespace Hawkline.Intensity.General;

/// <summary>Fills an <see cref="IntensityPath"/> for any kernels, impacts and baseline, one episode after another.</summary>
internal sealed class GeneralSweep(TypeIntensity intensity, int target, IntensityPath path)
{
    private readonly MovingBaseline? _moving = intensity.Baseline as MovingBaseline;
    private int _events;

    public void Add(int episode, EventSeries series, Excitation excitation, bool squares)
    {
        // Time is cut at the type's own events, and at every row if rows can change the intensity or are asked for.
        bool everyRow = intensity.Columns.Any() || path.RowIntegrals is not null;
        (RowValues factors, RowValues baselines) = (intensity.FactorAlong(series), intensity.Baseline.Along(series));
        var cuts = new TimeTree(Cuts(series, everyRow));
        (double[] excited, double[] offspring, double origin) = (excitation.At(cuts), excitation.Between(cuts), (double)series.Origin);
        SquareIntegral? square = squares ? new SquareIntegral(excitation, _moving, series) : null;
        (int cut, double residual) = (0, 0);
        foreach (Interval interval in series.Intervals)
        {
            for (; cuts.Times[cut] < interval.From; cut++) { }

            for (int row = interval.FirstRow; row <= interval.EndRow; row++)
            {
                bool isRow = row < interval.EndRow,
                    isOwn = isRow && series.Codes[row] == target;
                if (isRow && !isOwn && !everyRow)
                {
                    continue;
                }

                int seen = isRow ? series.RowSeenBy(row) : Math.Max(0, row - 1);
                (double time, double factor, double integral) = (isRow ? series.Times[row] : interval.To, factors[seen], 0);
                if (time > cuts.Times[cut])
                {
                    double from = cuts.Times[cut++];
                    integral =
                        factor
                        * (
                            (baselines[seen] * (time - from))
                            + (_moving?.Integral(origin + from, time - from) ?? 0)
                            + Math.Max(0, offspring[cut])
                        );
                    (path.Compensator, residual) = (path.Compensator + integral, residual + integral);
                    square?.Add(from, time, factor, baselines[seen]);
                }

                double baseline = baselines[seen] + (_moving?.RateAt(origin + time) ?? 0),
                    predictor = baseline + Math.Max(0, excited[cut]);
                if (isRow && path.RowIntegrals is not null)
                {
                    (path.RowIntegrals[episode][row], path.RowIntensities![episode][row]) = (integral, factor * predictor);
                }

                if (isOwn)
                {
                    Record(residual, factor * predictor, baseline / predictor);
                    residual = 0;
                }
            }
        }

        path.Censored.Add((_events, residual));
        path.SquareIntegral +=
            square is null ? 0
            : intensity.Structure.SquareIntegrable ? square.Total()
            : double.PositiveInfinity;
    }

    private void Record(double residual, double rate, double exogenous)
    {
        (path.LogSum, path.Sum, path.Residuals[_events]) = (path.LogSum + Math.Log(rate), path.Sum + rate, residual);
        if (path.Intensities.Length > 0)
        {
            (path.Intensities[_events], path.Exogenous[_events]) = (rate, exogenous);
        }

        _events++;
    }

    private double[] Cuts(EventSeries series, bool everyRow)
    {
        List<double> cuts = [];
        foreach (Interval interval in series.Intervals)
        {
            Cut(interval.From);
            for (int row = interval.FirstRow; row < interval.EndRow; row++)
            {
                if (everyRow || series.Codes[row] == target)
                {
                    Cut(series.Times[row]);
                }
            }

            Cut(interval.To);
        }

        return [.. cuts];

        void Cut(double time)
        {
            if (cuts.Count == 0 || time > cuts[^1])
            {
                cuts.Add(time);
            }
        }
    }
}
