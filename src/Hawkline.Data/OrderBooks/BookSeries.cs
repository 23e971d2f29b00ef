using System.Runtime.CompilerServices;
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
    /// <param name="units">How to read the prices and the clock.</param>
    /// <param name="reading">The options, and where notes go.</param>
    /// <param name="date">The day, if the file says.</param>
    /// <param name="isRebuilt">Whether the book was rebuilt from orders, so that a crossed one is no sign of swapped columns.</param>
    public static EventSeries Of(
        string name,
        BookClassifier book,
        Scheme scheme,
        Window window,
        BookUnits units,
        Reading reading,
        DateOnly? date = null,
        bool isRebuilt = false
    )
    {
        var rows = (BookRows)book.Rows;
        scheme = Scheme.Named(scheme.Name, hasQuotes: rows.Levels > 0);
        if (rows.Count == 0)
        {
            throw new InputException(
                rows.Levels > 0
                    ? $"{name}: the book never has both a bid and an ask while trading is open, so there are no events. "
                        + "Check the pair of files."
                    : $"{name}: there is no trade with a side and a size, so there are no events. Check the file."
            );
        }

        short[] codes = new short[rows.Count];
        (long step, int crossed, bool halts) = Survey(rows, scheme, units.LargestTick ?? 0, codes);
        if (isRebuilt && 100L * crossed > rows.Count)
        {
            reading.Warn(
                $"{name}: the bid is at or above the ask after {Words.Count(crossed, "update")} of {Words.Count(rows.Count)}, "
                    + "which were classified like the others. Check that the file has all its deletions and executions."
            );
        }
        else if (rows.Levels > 0)
        {
            CheckCrossed(name, crossed, rows.Count, reading);
        }

        double tick = rows.Levels > 0 ? Tick(name, Math.Max(1, step), units, reading) : 1;
        var series = new EventSeries(name, 0, rows.TakeTimes(), codes, scheme.Types, BookColumns.Of(rows, units, tick, halts), window)
        {
            Date = date,
        };
        return book.Tape is { } tape
            ? (tape with { PerCurrency = units.PerCurrency, Tick = (decimal)tick / units.PerCurrency }).Attach(series)
            : series;
    }

    /// <summary>Types the rows. It also finds the step that divides every quote, counts crossed books, and looks for a halt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (long Step, int Crossed, bool Halts) Survey(BookRows rows, Scheme scheme, long step, short[] codes)
    {
        (int crossed, bool halts) = (0, false);
        for (int row = 0; row < codes.Length; row++)
        {
            BookRow update = rows[row];
            codes[row] = update.Kind == Level1.None ? EventSeries.NoType : (short)scheme.TypeOf(update);
            step = CommonDivisor(CommonDivisor(step, update.Quotes.Bid), update.Quotes.Ask);
            (crossed, halts) = (crossed + (update.Quotes.Bid >= update.Quotes.Ask ? 1 : 0), halts || update.Halted);
        }

        return (step, crossed, halts);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long CommonDivisor(long step, long price)
    {
        for (price = Math.Abs(price); step != 0;)
        {
            (price, step) = (step, price % step);
        }

        return price;
    }

    private static void CheckCrossed(string name, int crossed, int rows, Reading reading)
    {
        if (2 * crossed > rows)
        {
            throw InputException.At(
                name,
                "the bid is at or above the ask on most rows of its book. "
                    + "Put the book's columns in the order ask price, ask size, bid price, bid size."
            );
        }

        if (crossed > 0)
        {
            reading.Note(
                $"{name}: the bid is at or above the ask after {Words.Count(crossed, "update")}. They were classified like the others."
            );
        }
    }

    /// <summary>The tick in the prices' units: the one given, or else the largest step that divides every quote.</summary>
    private static double Tick(string name, long step, BookUnits units, Reading reading)
    {
        decimal? given = reading.Options.Settings.Tick;
        if (given is null && step != units.LargestTick)
        {
            reading.Note(
                $"{name}: the tick was taken to be {TimeText.Exact((decimal)step / units.PerCurrency)}. If it is not, give "
                    + $"{OptionName.Tick}."
            );
        }

        return given is null ? step
            : given is > 0 and < 1_000_000 ? (double)(given * units.PerCurrency)
            : throw new InputException($"The tick is {TimeText.Exact(given.Value)}. Give a price step above 0, such as "
                + $"{OptionName.Tick.With("0.01")}.");
    }
}
