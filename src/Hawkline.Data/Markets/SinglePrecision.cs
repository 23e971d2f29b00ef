using System.Globalization;
using Hawkline.Data.OrderBooks;

namespace Hawkline.Data.Markets;

/// <summary>Undoes the noise of prices that were once floats, such as 100.01000213623047 for 100.01. Prices are in billionths.</summary>
internal static class SinglePrecision
{
    /// <summary>
    /// Each price's first value, or null if they were not floats. They were if each is a float to the digits that it has, and the shortest
    /// decimals of those floats lie on a coarser grid. Ticks such as 1/128 are floats too, but lie on a coarser grid as they are.
    /// </summary>
    public static Dictionary<long, long>? Originals(IEnumerable<long> prices)
    {
        (long step, long largest) = (0, 0);
        foreach (long price in prices)
        {
            (step, largest) = (BookSeries.CommonDivisor(step, price), Math.Max(largest, Math.Abs(price)));
        }

        if (step == 0 || step > largest >> 23)
        {
            return null;
        }

        Dictionary<long, long> originals = [];
        long coarser = 0;
        foreach (long price in prices.Where(price => !originals.ContainsKey(price)))
        {
            float single = (float)((double)price / MarketCells.PerCurrency);
            if (Math.Abs(((double)single * MarketCells.PerCurrency) - price) > (LastPlace(price) / 2.0) + 1)
            {
                return null;
            }

            string text = single.ToString("R", CultureInfo.InvariantCulture);
            decimal shortest = decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
            originals[price] = (long)Math.Round(shortest * MarketCells.PerCurrency);
            coarser = BookSeries.CommonDivisor(coarser, originals[price]);
        }

        return coarser > step && originals.Any(pair => pair.Key != pair.Value) ? originals : null;
    }

    private static long LastPlace(long price)
    {
        long place = 1;
        while (place < MarketCells.PerCurrency && price % (10 * place) == 0)
        {
            place *= 10;
        }

        return place;
    }
}
