using System.Runtime.InteropServices;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;

namespace Hawkline.Intensity.General;

/// <summary>Fills an <see cref="IntensityPath"/> for any kernels, impacts, baseline and link, one episode after another.</summary>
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
        IEnumerable<Stop> stops = Stops(series, cuts.Times, everyRow);
        (double[] excited, double origin) = (excitation.At(cuts), (double)series.Origin);
        (double[] integrals, double square) = intensity.Structure.HasLink
            ? UnderLink(stops, series, excitation, (factors, baselines), squares)
            : Linear(stops, series, excitation, (factors, baselines), squares, cuts);
        (int span, double residual) = (0, 0);
        foreach ((int row, int seen, int cut, double from, double time) in stops)
        {
            double integral = time > from ? factors[seen] * integrals[span++] : 0,
                baseline = baselines[seen] + (_moving?.RateAt(origin + time) ?? 0),
                predictor = baseline + (intensity.Structure.HasLink ? excited[cut] : Math.Max(0, excited[cut])),
                rate = factors[seen] * intensity.Link.Apply(predictor);
            (path.Compensator, residual) = (path.Compensator + integral, residual + integral);
            if (row >= 0 && path.RowIntegrals is not null)
            {
                (path.RowIntegrals[episode][row], path.RowIntensities![episode][row]) = (integral, rate);
            }

            if (row >= 0 && series.Codes[row] == target)
            {
                Record(residual, factors[seen], baseline, predictor);
                residual = 0;
            }
        }

        path.Censored.Add((_events, residual));
        path.SquareIntegral += squares && !intensity.Structure.SquareIntegrable ? double.PositiveInfinity : square;
    }

    /// <summary>∫ x over each span between stops, and ∫ λ² over them all.</summary>
    private (double[] Integrals, double Square) Linear(
        IEnumerable<Stop> stops,
        EventSeries series,
        Excitation excitation,
        (RowValues Factors, RowValues Baselines) rows,
        bool squares,
        TimeTree cuts
    )
    {
        (double[] integrals, double origin, int span) = (excitation.Between(cuts), (double)series.Origin, 0);
        SquareIntegral? square = squares ? new SquareIntegral(excitation, _moving, series) : null;
        foreach ((_, int seen, int cut, double from, double to) in stops.Where(stop => stop.Time > stop.From))
        {
            // A span's index is below its cut's, so the offspring that it overwrites have been read.
            integrals[span++] =
                (rows.Baselines[seen] * (to - from)) + (_moving?.Integral(origin + from, to - from) ?? 0) + Math.Max(0, integrals[cut]);
            square?.Add(from, to, rows.Factors[seen], rows.Baselines[seen]);
        }

        return (integrals, square?.Total() ?? 0);
    }

    /// <summary>The same for link(x).</summary>
    private (double[] Integrals, double Square) UnderLink(
        IEnumerable<Stop> stops,
        EventSeries series,
        Excitation excitation,
        (RowValues Factors, RowValues Baselines) rows,
        bool squares
    )
    {
        stops = stops.Where(stop => stop.Time > stop.From);
        PredictorSpan[] spans = [.. stops.Select(stop => new PredictorSpan(stop.From, stop.Time, rows.Baselines[stop.Seen]))];
        (double[] integrals, double[] ofSquare) = LinkIntegrals.Over(spans, intensity, excitation, series, squares);
        return (integrals, stops.Select((stop, span) => rows.Factors[stop.Seen] * rows.Factors[stop.Seen] * ofSquare[span]).Sum());
    }

    private IEnumerable<Stop> Stops(EventSeries series, double[] cuts, bool everyRow)
    {
        int cut = 0;
        foreach (Interval interval in series.Intervals)
        {
            for (; cuts[cut] < interval.From; cut++) { }

            for (int row = interval.FirstRow; row <= interval.EndRow; row++)
            {
                bool isRow = row < interval.EndRow;
                if (!isRow || everyRow || series.Codes[row] == target)
                {
                    (double from, double time) = (cuts[cut], isRow ? series.Times[row] : interval.To);
                    cut += time > from ? 1 : 0;
                    yield return new(isRow ? row : -1, isRow ? series.RowSeenBy(row) : Math.Max(0, row - 1), cut, from, time);
                }
            }
        }
    }

    private void Record(double residual, double factor, double baseline, double predictor)
    {
        // Far below zero a softplus underflows, though its logarithm is known.
        double rate = factor * intensity.Link.Apply(predictor),
            log = intensity.Link.Scale > 0 ? Math.Log(factor) + intensity.Link.LogOf(predictor) : Math.Log(rate);
        path.AddLog(_events, log);
        (path.Sum, path.Residuals[_events]) = (path.Sum + rate, residual);
        if (path.Intensities.Length > 0)
        {
            path.Intensities[_events] = double.IsFinite(log) ? Math.Max(rate, double.Epsilon) : rate;
            path.Exogenous[_events] = intensity.Structure.HasLink ? double.NaN : baseline / predictor;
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

    /// <summary>A row at which the sweep stops, or the end of an observed interval.</summary>
    /// <param name="Row">The row, or −1 at the end of an interval.</param>
    /// <param name="Seen">The row in force just before it.</param>
    /// <param name="Cut">The index of its time among the cuts.</param>
    /// <param name="From">The time of the stop before, or the interval's start.</param>
    /// <param name="Time">Its own.</param>
    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Stop(int Row, int Seen, int Cut, double From, double Time);
}
