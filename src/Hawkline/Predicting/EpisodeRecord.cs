using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Prices;
using Hawkline.Text;

namespace Hawkline.Predicting;

/// <summary>What happened in one episode: its events as a model sees them, and the moves of its price.</summary>
internal sealed class EpisodeRecord
{
    /// <summary>For each type, the times of its events.</summary>
    private readonly double[][] _times;

    /// <summary>The price before the first move, and after each. For a market model it is in ticks.</summary>
    private readonly double[] _prices;

    /// <exception cref="InputException">The episode does not suit the model.</exception>
    public EpisodeRecord(HawkesModel model, EventSeries input, bool needsMoves)
    {
        if (model.Book is null && model.UnsavedEncodings([input]) is [_, ..] unsaved)
        {
            throw new InputException(
                $"The model has no rule for {Words.List(unsaved)}, and to learn one from the input would be to look ahead. "
                    + "Fit the model, so that its file has the rule, or add the column to the input."
            );
        }

        (Input, Series) = (input, model.Prepare([input])[0]);
        int[] rows = [.. Enumerable.Range(0, Series.Rows).Where(row => Series.Codes[row] >= 0)];
        (EventTimes, EventTypes) = (Array.ConvertAll(rows, row => Series.Times[row]), Array.ConvertAll(rows, row => Series.Codes[row]));
        ILookup<short, int> byType = rows.ToLookup(row => Series.Codes[row]);
        _times = [.. model.Types.Select((_, type) => byType[(short)type].Select(row => Series.Times[row]).ToArray())];
        (MoveTimes, _prices) = needsMoves ? FindMoves(input, (double)(model.Book?.View.Tick ?? 1)) : ([], []);
    }

    /// <summary>The episode as it was read.</summary>
    public EventSeries Input { get; }

    /// <summary>The same with the model's types and columns.</summary>
    public EventSeries Series { get; }

    public double[] EventTimes { get; }

    public short[] EventTypes { get; }

    /// <summary>The times at which the price ends up other than it was.</summary>
    public double[] MoveTimes { get; }

    public static int CountUpTo(double[] times, double time) => Sorted.CountBelow(times, Math.BitIncrement(time));

    public bool IsUp(int move) => _prices[move + 1] > _prices[move];

    /// <summary>A type's events after one time, up to and including another.</summary>
    public int Count(int type, double from, double to) => CountUpTo(_times[type], to) - CountUpTo(_times[type], from);

    /// <summary>The moments from a start to before an end, or to the end of the data. None comes before the first row.</summary>
    public IEnumerable<Moment> Moments(decimal? every, IReadOnlyList<decimal>? times, decimal? from, decimal? to)
    {
        (double first, double last) = (Series.Rows == 0 ? double.PositiveInfinity : Series.Times[0], Series.To);
        (first, last) = (
            from is null ? first : Math.Max(first, Series.Offset(from.Value)),
            to is null ? last : Math.Min(last, Math.BitDecrement(Series.Offset(to.Value)))
        );
        IEnumerable<Moment> all =
            first > last
                ? []
                : (times ?? (every is { } step ? Grid(step, from ?? 0, first, last) : null))?.Select(clock => new Moment(
                    clock,
                    Series.Offset(clock)
                ))
                    ?? EventTimes
                        .Where((time, at) => time >= first && (at == 0 || time > EventTimes[at - 1]))
                        .Select(time => new Moment(Series.Clock(time), time));
        return all.SkipWhile(moment => moment.Offset < first).TakeWhile(moment => moment.Offset <= last);
    }

    /// <summary>Adds what then happened to a prediction.</summary>
    public void Realise(Prediction prediction, Moment moment, PredictionShape shape)
    {
        (int next, int move) = (CountUpTo(EventTimes, moment.Offset), CountUpTo(MoveTimes, moment.Offset));
        prediction.RealisedNext = next < EventTimes.Length ? shape.Types[EventTypes[next]] : null;
        (prediction.RealisedUp, prediction.Place) = (move < MoveTimes.Length ? IsUp(move) : null, (Series, moment.Offset));
        foreach (HorizonPrediction horizon in prediction.Horizons)
        {
            if (Series.Offset(moment.Clock + horizon.Horizon) is double end && end <= Series.To)
            {
                horizon.RealisedCounts = [.. _times.Select((_, type) => Count(type, moment.Offset, end))];
                horizon.RealisedMidChange = shape.IsMarket ? Math.Round(_prices[CountUpTo(MoveTimes, end)] - _prices[move], 6) : null;
            }
        }
    }

    /// <summary>From the column of the mid if there is one, and otherwise from the types or the kinds that move it.</summary>
    private static (double[] Times, double[] Prices) FindMoves(EventSeries input, double tick)
    {
        Column? mid =
            input.TryGetColumn("mid", out Column? column) && input.Rows > 0 && Words.TryNumber(column.TextAt(0), out _) ? column : null;
        Labels? kinds =
            mid is null && PriceSigns.ByName(input.Types) is null && input.TryGetColumn("kind", out column) ? column.Labels : null;

        // A short input may have moves of one sign only.
        PriceSigns signs = PriceSigns.ByName([.. kinds?.Names ?? input.Types, "up", "down"])!;
        (List<double> times, List<double> prices, double price) = ([], [(mid?.NumberAt(0) / tick) ?? 0], 0);
        for (int row = 0; row < input.Rows; row++)
        {
            price =
                mid?.IsBlank(row) == false ? mid.NumberAt(row) / tick
                : mid is null && (kinds?.Codes[row] ?? input.Codes[row]) is >= 0 and short code ? price + signs[code]
                : price;
            if (price != prices[^1] && (row + 1 == input.Rows || input.Times[row + 1] > input.Times[row]))
            {
                times.Add(input.Times[row]);
                prices.Add(price);
            }
        }

        return ([.. times], [.. prices]);
    }

    private IEnumerable<decimal> Grid(decimal step, decimal anchor, double first, double last)
    {
        if ((last - first) / (double)step > 1e9)
        {
            throw new InputException(
                $"A step of {TimeText.Duration((double)step)} gives over a billion moments. Give a longer {OptionName.Every}."
            );
        }

        for (decimal time = anchor + (step * Math.Floor((Series.Clock(first) - anchor) / step)); ; time += step)
        {
            yield return time;
        }
    }
}
