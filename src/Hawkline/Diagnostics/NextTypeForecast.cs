using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Events;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Diagnostics;

/// <summary>
/// Forecasts each event's type just after the event before it, without knowing when it comes. Were the columns to stay as they are, type k
/// would come next with chance ∫ λ_k(u) exp(−Σ_j ∫₀ᵘ λ_j) du. That is summed over cells of lags that rise by √2, or by less up to
/// a narrow peak, with each cell's chance shared out by the types' integrals over it.
/// </summary>
internal static class NextTypeForecast
{
    /// <summary>Of more events than this, about this many are forecast, which gives a share to about 0.001.</summary>
    public const int MostForecasts = 250_000;

    private const int BatchSize = 256;

    /// <summary>
    /// The share of the forecasts whose likeliest type was right, and their number. Of equal chances, the first type's leads.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="episodes">Episodes from <see cref="HawkesModel.Prepare"/>, with at least one event.</param>
    /// <param name="execution">The threads to use.</param>
    /// <param name="most">About the most events to forecast.</param>
    public static (double Accuracy, int Forecasts) Score(
        HawkesModel model,
        EventSeries[] episodes,
        Execution execution,
        int most = MostForecasts
    )
    {
        (int events, int hits, int made) = (Episodes.Counts(episodes, model.Types).Sum(), 0, 0);
        if (model.Types.Count == 1)
        {
            return (1, events);
        }

        ForEach(model, episodes, (double)most / events, execution, (episode, row, chances) =>
            (hits, made) = (hits + (Likeliest(chances) == episodes[episode].Codes[row] ? 1 : 0), made + 1)
        );
        return ((double)hits / made, made);
    }

    /// <summary>
    /// Gives the episode, the row and each type's chance for a share of the events, drawn with a fixed seed, in their order.
    /// </summary>
    public static void ForEach(
        HawkesModel model,
        EventSeries[] episodes,
        double share,
        Execution execution,
        Action<int, int, double[]> take
    )
    {
        short[][]? states = model.States is { } process ? TransitionCounts.States(episodes, process.Column, process.Names) : null;
        (var tracer, double[] lags) = (new PathTracer(HistoryAhead.Rest(model), episodes, states), Lags(model, episodes));
        var random = new RandomStream(1);
        ForwardCompensator[] types = [.. model.Types.Select((_, type) => tracer.Forward(type, lags))];
        (int cells, double[] chances) = (lags.Length - 1, new double[types.Length]);
        double[][] integrals = Array.ConvertAll(types, _ => new double[BatchSize * cells]);
        foreach ((int episode, EventSeries series) in episodes.Index())
        {
            execution.For(types.Length, (type, _) => types[type].Start(episode, series));
            HistoryAhead? history = model.History is null ? null : new HistoryAhead(model, series);
            foreach (Origin[] batch in Origins(series).Where(_ => random.NextDouble() < share).Chunk(BatchSize))
            {
                execution.For(types.Length, (type, _) =>
                {
                    for (int at = 0; at < batch.Length; at++)
                    {
                        types[type].Write(integrals[type].AsSpan(at * cells, cells), batch[at].Time, batch[at].Known, batch[at].SeenRow);
                    }
                });
                for (int at = 0; at < batch.Length; at++)
                {
                    history?.Know(series.RowsUpTo(batch[at].Known));
                    for (int cell = 0; cell < cells && history is not null; cell++)
                    {
                        history.Multiply(batch[at].Time + ((lags[cell] + lags[cell + 1]) / 2), integrals, (at * cells) + cell);
                    }

                    WriteChances(integrals, at * cells, cells, chances);
                    take(episode, batch[at].Row, chances);
                }
            }
        }
    }

    /// <summary>
    /// For each scored event, the time of the latest one strictly before it, or else the start of its span of observed time.
    /// </summary>
    public static IEnumerable<Origin> Origins(EventSeries series)
    {
        double[] times = series.SharedTimes;
        int known = 0;
        foreach (Interval interval in series.Intervals)
        {
            (double from, double latest) = (interval.From, interval.From);
            for (int row = interval.FirstRow; row < interval.EndRow; row++)
            {
                if (series.Codes[row] == EventSeries.NoType)
                {
                    continue;
                }

                (from, latest) = (times[row] > latest ? latest : from, times[row]);
                double upTo = Math.Min(from, Math.BitDecrement(latest));
                for (; times[known] <= upTo; known++) { }

                yield return new Origin(row, from, upTo, Math.Max(0, known - 1));
            }
        }
    }

    /// <summary>
    /// The cells follow the kernels, any moving baseline and the bins of a history factor. Past them the intensities are constant, so one
    /// more is enough. A link is applied to each cell's mean, so its cells are finer.
    /// </summary>
    private static double[] Lags(HawkesModel model, EventSeries[] episodes)
    {
        static double End(KernelTerm term) => term.Delay + term.Shape.Quantile(0.999);
        double span = episodes.Max(episode => episode.To - Math.Min(episode.From, episode.Rows > 0 ? episode.Times[0] : episode.From));
        KernelTerm[] terms = [.. model.Intensities.SelectMany(intensity => intensity.Kernels).Where(term => term.IsActive)];
        double[] scales =
        [
            .. terms.SelectMany(term => new[] { term.Shape.Quantile(0.05), End(term) }),
            .. model.Structure.HasMovingBaseline ? [1e-5 * span, span] : Array.Empty<double>(),
        ];
        List<double> lags = [0];
        if (scales.Length > 0)
        {
            (double shortest, double longest) = (Math.Clamp(scales.Min(), 1e-13 * span, span), Math.Min(scales.Max(), 1e3 * span));
            (double End, double Width)[] peaks =
            [
                .. terms
                    .Select(term => (End(term), Width: ExpectedOffspring.PeakWidth(term) ?? double.PositiveInfinity))
                    .Where(peak => double.IsFinite(peak.Width)),
            ];
            for (lags.Add(shortest); lags[^1] < longest;)
            {
                double lag = lags[^1],
                    width = peaks.Where(peak => lag < peak.End).Min(peak => (double?)peak.Width) ?? lag;
                lags.Add(lag + Math.Clamp(width, lag / 64, (Math.Pow(2, model.Structure.HasLink ? 0.25 : 0.5) - 1) * lag));
            }
        }

        return [.. lags.Union(model.History?.Edges ?? []).Where(lag => lag < 1e6 * span).Order(), 1e6 * span];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteChances(double[][] integrals, int first, int cells, double[] chances)
    {
        Array.Clear(chances);
        double survival = 1;
        for (int cell = first; cell < first + cells && survival > 1e-6; cell++)
        {
            double hazard = 0;
            foreach (double[] type in integrals)
            {
                hazard += type[cell];
            }

            // (1 − exp(−h)) / h, by its series where that is exact enough.
            double scale = survival * (hazard < 1e-3 ? 1 - (hazard / 2) : (1 - Math.Exp(-hazard)) / hazard);
            for (int type = 0; type < chances.Length; type++)
            {
                chances[type] += scale * integrals[type][cell];
            }

            survival -= scale * hazard;
        }
    }

    private static int Likeliest(double[] chances) => Array.IndexOf(chances, chances.Max());

    /// <summary>What is known when an event's type is forecast.</summary>
    /// <param name="Row">The event.</param>
    /// <param name="Time">When the forecast is made.</param>
    /// <param name="Known">The latest time whose rows are known. It is always before the event's own.</param>
    /// <param name="SeenRow">The latest such row.</param>
    [StructLayout(LayoutKind.Auto)]
    internal readonly record struct Origin(int Row, double Time, double Known, int SeenRow);
}
