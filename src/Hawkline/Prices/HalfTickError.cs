using Hawkline.Empirical;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Prices;

/// <summary>How far a price that moves by half ticks is from the real mid-price, as a warning for wherever such a price is shown.</summary>
internal static class HalfTickError
{
    /// <summary>For a price whose real jumps nobody measured.</summary>
    public const string Caution =
        "The price is taken to move half a tick at a time, and there are no quotes or recorded jumps to check that against. Where the "
        + "spread is often over one tick, real moves are several times as large. A model that is fitted to an order book records them.";

    /// <summary>The root mean square error of a jump, in ticks, that needs no warning: a whole tick once in 100 jumps.</summary>
    private const double Negligible = 0.05;

    private const int FewestSpans = 20;

    /// <summary>From the jumps that the fit recorded. Null if they are half a tick.</summary>
    public static string? OfModel(HawkesModel model, PriceSigns signs) =>
        Of(model.Fit?.PriceJumps ?? [], signs, "the data of the fit", spans: "");

    /// <summary>From some data if it has quotes, or else from the fit's record. Null if the jumps are half a tick.</summary>
    /// <param name="model">The model.</param>
    /// <param name="signs">Its types that move the price.</param>
    /// <param name="prepared">Episodes with the model's type codes.</param>
    /// <param name="source">What to call them.</param>
    /// <param name="span">The seconds over which the reader is shown the price's change, if there is such a span.</param>
    public static string? OfData(
        HawkesModel model,
        PriceSigns signs,
        IReadOnlyList<EventSeries> prepared,
        string source,
        double? span = null
    )
    {
        JumpSizes[] jumps = MidPrice.JumpsByType(prepared);
        if (!jumps.Any(type => signs.Of(type.Type) != 0))
        {
            return OfModel(model, signs);
        }

        string spans =
            span is { } length && RatioOfChanges(signs, prepared, length) is { } ratio
                ? $" Over spans of {TimeText.Duration(length)}, the real change was {Words.Short(ratio)} times that of the half-tick "
                    + "price, in root mean square."
                : "";
        return Of(jumps, signs, source, spans);
    }

    /// <summary>For a fit or a score whose types move the price. Their text shows no price, so it needs no general caution.</summary>
    public static string[] OfScore(HawkesModel model, IReadOnlyList<EventSeries> prepared) =>
        PriceSigns.ByName(model.Types) is { } signs && OfData(model, signs, prepared, "this data") is not (null or Caution) and var warning
            ? [warning]
            : [];

    /// <summary>
    /// The root mean square of the real change over consecutive spans, over that of the half-tick price. Unlike the size of one jump, it
    /// counts that large jumps may undo each other. Null if the half-tick price changes in too few spans.
    /// </summary>
    private static double? RatioOfChanges(PriceSigns signs, IReadOnlyList<EventSeries> prepared, double span)
    {
        (double realSquares, double halfSquares, int changed) = (0, 0, 0);
        try
        {
            foreach (EventSeries episode in prepared.Where(MidPrice.AppliesTo))
            {
                foreach ((double real, double half) in Changes(signs, episode, span))
                {
                    (realSquares, halfSquares) = (realSquares + (real * real), halfSquares + (half * half));
                    changed += half == 0 ? 0 : 1;
                }
            }
        }
        catch (InputException)
        {
            return null;
        }

        return changed >= FewestSpans && double.IsFinite(realSquares) ? Math.Sqrt(realSquares / halfSquares) : null;
    }

    private static IEnumerable<(double Real, double Half)> Changes(PriceSigns signs, EventSeries episode, double span)
    {
        MidPrice mid = MidPrice.Of(episode);
        foreach (Interval interval in episode.Intervals)
        {
            (double current, double real, double half) = (0, 0, 0);
            for (int row = Math.Max(1, interval.FirstRow); row < interval.EndRow; row++)
            {
                if (Math.Floor((episode.Times[row] - interval.From) / span) is double index && index != current)
                {
                    yield return (real, half);
                    (current, real, half) = (index, 0, 0);
                }

                // A row with no type moves the mid only when it sets the book, as after a halt.
                if (episode.Codes[row] is not EventSeries.NoType and short type)
                {
                    (real, half) = (real + mid.JumpAt(row), half + (PriceSigns.HalfTick * signs[type]));
                }
            }

            yield return (real, half);
        }
    }

    private static string? Of(IReadOnlyList<JumpSizes> jumps, PriceSigns signs, string source, string spans)
    {
        JumpSizes[] moves = [.. jumps.Where(type => type.Events > 0 && signs.Of(type.Type) != 0)];
        if (moves.Length == 0)
        {
            return Caution;
        }

        const double Half = PriceSigns.HalfTick;
        long events = moves.Sum(type => (long)type.Events);
        double Mean(Func<JumpSizes, double> of) => moves.Sum(type => type.Events * of(type)) / events;
        (double mean, double square) = (Mean(type => signs.Of(type.Type) * type.Mean), Mean(type => Math.Pow(type.RootMeanSquare, 2)));
        return square - (2 * Half * mean) + (Half * Half) <= Negligible * Negligible
            ? null
            : $"The price is taken to move half a tick at a time, but in {source} "
                + $"{Words.Percent(1 - Mean(type => type.HalfTickShare))} of {Words.Count(events, "jump")} of the mid-price had another "
                + $"size. The mean jump was {Words.Short(mean)} ticks, which is {Words.Short(mean / Half)} times half a tick, and their "
                + $"root mean square was {Words.Short(Math.Sqrt(square))} ticks.{spans} "
                + "The model's changes of the price, their bands and its impacts are wrong by such a factor.";
    }
}
