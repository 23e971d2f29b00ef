using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Forecasting;

/// <summary>
/// The next event's type and waiting time, with no simulation. Until it comes the intensities are known, so the chance of waiting
/// past u is exp(−Σ ∫ λ). The scorer gives those integrals at lags that rise by 1%, and each cell's chance is shared out by them.
/// </summary>
public sealed class NextEvent
{
    private const double Ratio = 1.01;

    /// <summary>Waits are followed this many times as far as the data and the horizon reach.</summary>
    private const double Far = 1e6;

    /// <summary>The chance of waiting past this Σ ∫ λ is below 1e-17.</summary>
    private const double SureHazard = 40;

    /// <summary>The lags, and Σ ∫ λ up to each.</summary>
    private readonly double[] _lags,
        _hazards;

    /// <param name="model">The model.</param>
    /// <param name="past">The prepared rows that are known, with the horizon as their window.</param>
    /// <param name="execution">The threads to use.</param>
    internal NextEvent(HawkesModel model, EventSeries past, Execution execution)
    {
        double start = past.From,
            reach = Math.Max(past.To - start, past.Rows > 0 ? start - past.Times[0] : 0);

        // Under a link each cycle of a moving baseline costs time, so waits are followed only as far as they have any chance.
        double far = model.Structure is { HasLink: true, HasMovingBaseline: true } ? 1 : Far;
        (double[] probes, double[][] integrals, double[][] rates) = Integrate(model, past, far * reach, execution);
        while (far < Far && integrals.Sum(type => type.Sum()) < SureHazard)
        {
            (probes, integrals, rates) = Integrate(model, past, (far *= 10) * reach, execution);
        }

        (_lags, _hazards) = ([0, .. probes.Select(time => time - start)], new double[probes.Length + 1]);
        (double[] chances, double[] within, double[] waits) = (
            new double[integrals.Length],
            new double[integrals.Length],
            new double[integrals.Length]
        );
        for (int cell = 0; cell < probes.Length; cell++)
        {
            double hazard = integrals.Sum(type => Math.Max(0, type[cell])),
                chance = Math.Exp(-_hazards[cell]) * (hazard < 1e-8 ? hazard : 1 - Math.Exp(-hazard));
            _hazards[cell + 1] = _hazards[cell] + hazard;
            for (int type = 0; type < integrals.Length && chance > 0; type++)
            {
                double own = chance * Math.Max(0, integrals[type][cell]) / hazard;
                (chances[type], waits[type]) = (chances[type] + own, waits[type] + (own * (_lags[cell] + _lags[cell + 1]) / 2));
                within[type] = probes[cell] <= past.To ? chances[type] : within[type];
            }

            MeanWait += (_lags[cell + 1] - _lags[cell]) * (hazard > 0 ? chance / hazard : Math.Exp(-_hazards[cell]));
        }

        (Intensities, Probabilities, WithinHorizon) = ([.. rates.Select(rate => rate[0])], chances.AsReadOnly(), within.AsReadOnly());
        MeanWaits = [.. waits.Zip(chances, (wait, chance) => chance > 0 ? wait / chance : 0)];
        MeanWait = Math.Exp(-_hazards[^1]) < 1e-15 ? MeanWait : double.PositiveInfinity;
    }

    /// <summary>Each type's intensity just after the start.</summary>
    public IReadOnlyList<double> Intensities { get; }

    /// <summary>The chance that the next event has each type. They sum to less than 1 if it may never come.</summary>
    public IReadOnlyList<double> Probabilities { get; }

    /// <summary>The chance that it has the type and comes within the horizon.</summary>
    public IReadOnlyList<double> WithinHorizon { get; }

    /// <summary>The mean wait in seconds. Infinite if it may never come.</summary>
    public double MeanWait { get; }

    /// <summary>The mean wait, given that the next event has each type.</summary>
    internal double[] MeanWaits { get; }

    /// <summary>The wait that has this chance of being enough. Infinite if none has.</summary>
    public double WaitQuantile(double share)
    {
        double hazard = -Math.Log(1 - share);
        int end = Array.FindIndex(_hazards, reached => reached >= hazard);
        return end < 1
            ? double.PositiveInfinity
            : double.Lerp(_lags[end - 1], _lags[end], (hazard - _hazards[end - 1]) / (_hazards[end] - _hazards[end - 1]));
    }

    /// <summary>Rising times out to some reach, each type's ∫ λ from one to the next, and its λ at the first.</summary>
    private static (double[] Probes, double[][] Integrals, double[][] Rates) Integrate(
        HawkesModel model,
        EventSeries past,
        double reach,
        Execution execution
    )
    {
        (double start, double horizon, int known) = (past.From, past.To - past.From, past.Rows);
        double shortest = Math.Max(1e-13 * horizon, 4 * (Math.BitIncrement(Math.Abs(start)) - Math.Abs(start))),
            longest = Math.Min(1e20, reach);
        HistoryAhead? history = model.History is null ? null : new HistoryAhead(model, past);
        history?.Know(known);
        double[] probes =
        [
            .. Enumerable
                .Range(0, 1 + (int)Math.Log(Math.Max(1, longest / shortest), Ratio))
                .Select(step => start + (shortest * Math.Pow(Ratio, step)))
                .Append(past.To)
                .Concat(history?.Changes.Where(time => time > start + shortest) ?? [])
                .Distinct()
                .Order(),
        ];
        var series = new EventSeries(
            past.Name,
            past.Origin,
            [.. past.Times, .. probes],
            [.. past.Codes, .. probes.Select(_ => EventSeries.NoType)],
            past.Types,
            [.. past.Columns.Select(column => new PickedColumn(column, known + probes.Length, row => Math.Min(row, known - 1)))],
            new Window(past.Window.From, past.Clock(probes[^1] + longest))
        );
        short[][]? states = model.States is { } process ? [Episodes.LabelCodes(series, process.Column, process.Names)] : null;
        (PathTracer tracer, double[][] integrals) = (new(HistoryAhead.Rest(model), [series], states), new double[model.Types.Count][]);
        double[][] rates = new double[integrals.Length][];
        execution.For(integrals.Length, (type, _) =>
        {
            IntensityPath path = tracer.Trace(type, full: false, execution, rows: true);
            (integrals[type], rates[type]) = (path.RowIntegrals![0][known..], [path.RowIntensities![0][known]]);
        });
        history?.Multiply(probes[0], rates, 0);
        for (int cell = 0; cell < probes.Length; cell++)
        {
            history?.Multiply(((cell == 0 ? start : probes[cell - 1]) + probes[cell]) / 2, integrals, cell);
        }

        return (probes, integrals, rates);
    }
}
