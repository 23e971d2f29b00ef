using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.OrderBooks;

/// <summary>Makes the event series of one classified day.</summary>
internal static class BookSeries
{
    /// <param name="name">The file.</param>
    /// <param name="book">The classifier, once it has finished.</param>
    /// <param name="scheme">How to type the rows.</param>
    /// <param name="window">The default window.</param>
    /// <param name="unitsPerCurrency">How many of the prices' units make one of the currency.</param>
    /// <param name="reading">The options, and where notes go.</param>
    public static EventSeries Of(string name, BookClassifier book, Scheme scheme, Window window, long unitsPerCurrency, Reading reading)
    {
        if (book.Rows.Count == 0)
        {
            throw new InputException(
                $"{name}: the book never has both a bid and an ask while trading is open, so there are no events. Check the pair of files."
            );
        }

        // The tick is the largest step, up to a hundredth of the currency, that divides every quote.
        (long step, int crossed, bool halts) = (unitsPerCurrency / 100, 0, false);
        short[] codes = new short[book.Rows.Count];
        for (int row = 0; row < codes.Length; row++)
        {
            BookRow update = book.Rows[row];
            codes[row] = update.Kind == Level1.None ? EventSeries.NoType : (short)scheme.TypeOf(update);
            while (update.Quotes.Bid % step != 0 || update.Quotes.Ask % step != 0 || unitsPerCurrency / 100 % step != 0)
            {
                step--;
            }

            (crossed, halts) = (crossed + (update.Quotes.Bid >= update.Quotes.Ask ? 1 : 0), halts || update.Halted);
        }

        if (2 * crossed > codes.Length)
        {
            throw new InputException(
                $"{name}: the bid is at or above the ask on most rows of its book. "
                    + "Put the book's columns in the order ask price, ask size, bid price, bid size."
            );
        }

        if (crossed > 0)
        {
            reading.Note(
                $"{name}: the bid is at or above the ask after {Words.Count(crossed, "update")}. They were classified like the others."
            );
        }

        decimal? given = reading.Options.Settings.Tick;
        if (given is null && step != unitsPerCurrency / 100)
        {
            reading.Note(
                $"{name}: the tick was taken to be {TimeText.Exact((decimal)step / unitsPerCurrency)}. If it is not, give --tick."
            );
        }

        double tick =
            given is null ? step
            : given is > 0 and < 1_000_000 ? (double)(given * unitsPerCurrency)
            : throw new InputException($"The tick is {TimeText.Exact(given.Value)}. Give a price step above 0, such as --tick 0.01.");
        return new EventSeries(
            name,
            0,
            book.Times.ToArray(),
            codes,
            scheme.Types,
            BookColumns.Of(book.Rows, unitsPerCurrency, tick, halts),
            window
        );
    }
}
