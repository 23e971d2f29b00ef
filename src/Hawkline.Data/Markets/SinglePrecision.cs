using System.Globalization;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Sources;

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
            if (Original(price) is not { } original)
            {
                return null;
            }

            originals[price] = original;
            coarser = BookSeries.CommonDivisor(coarser, originals[price]);
        }

        return coarser > step && originals.Any(pair => pair.Key != pair.Value) ? originals : null;
    }

    /// <summary>Whether the first prices in these columns were floats, for a file that is streamed. A note says so.</summary>
    public static bool Shows(Source source, int headerRows, int[] columns, Reading reading)
    {
        static long Billionths(string cell) =>
            decimal.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal price) && Math.Abs(price) <= Limits.Price
                ? (long)Math.Round(price * MarketCells.PerCurrency)
                : 0;
        IEnumerable<string> cells = FirstRows.Of(source, headerRows, columns, reading).Take(FirstRows.Enough).SelectMany(row => row);
        if (Originals([.. cells.Select(Billionths)]) is null)
        {
            return false;
        }

        Note(source, reading);
        return true;
    }

    public static void Note(Source source, Reading reading) =>
        reading.Note($"{source.Name}: its prices have the noise of single precision, which was rounded off.");

    /// <summary>The shortest decimal of the float that the price is, or null if it is none to the digits that it has.</summary>
    public static long? Original(long price)
    {
        float single = (float)((double)price / MarketCells.PerCurrency);
        if (Math.Abs(((double)single * MarketCells.PerCurrency) - price) > (LastPlace(price) / 2.0) + 1)
        {
            return null;
        }

        string text = single.ToString("R", CultureInfo.InvariantCulture);
        return (long)Math.Round(decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture) * MarketCells.PerCurrency);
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
