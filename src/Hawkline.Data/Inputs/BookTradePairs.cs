using Hawkline.Data.Markets;

namespace Hawkline.Data.Inputs;

/// <summary>Joins logs of orders, and other changes of a book, to their files of trades.</summary>
internal static class BookTradePairs
{
    private static readonly string[] RoleWords = ["incremental_book_l2", "order_log", "orders", "order", "trades", "trade", "quotes"];

    /// <summary>
    /// Files go together if their paths are the same but for a word such as "orders"; or else their folders and the dates in their names;
    /// or else if they are the last. Where quotes go with the trades too, those are read, so that no day is read twice.
    /// </summary>
    /// <param name="inputs">All the inputs. A pair takes the place of its two files.</param>
    /// <param name="books">For those that hold changes of a book, what joins them to trades.</param>
    /// <param name="halves">The layouts of those that may be trades or quotes.</param>
    /// <param name="reading">Where notes go.</param>
    public static void Join(
        List<Input> inputs,
        Dictionary<Input, Func<MarketLayout, Input>> books,
        Dictionary<Input, MarketLayout> halves,
        Reading reading
    )
    {
        if (halves.Count == 0 || books.Count == 0)
        {
            return;
        }

        Func<string, object?>[] keys =
        [
            path => RoleWords.Aggregate(path.ToLowerInvariant(), (rest, word) => rest.Replace(word, "", StringComparison.Ordinal)),
            path => (Path.GetDirectoryName(path), FileDates.In(Path.GetFileName(path))),
            _ => null,
        ];
        foreach (Func<string, object?> key in keys)
        {
            foreach (IGrouping<object?, Input> alike in inputs.ToLookup(input => key(input.Sources[0].Key)))
            {
                if (
                    alike.Where(books.ContainsKey).ToList() is not [{ } book]
                    || alike.Where(input => AreTrades(halves.GetValueOrDefault(input))).ToList() is not [{ } trades]
                )
                {
                    continue;
                }

                if (alike.FirstOrDefault(input => halves.GetValueOrDefault(input) is { IsTrades: false }) is { } quotes)
                {
                    reading.Note($"{book.Name} was not read, since {quotes.Name} has its quotes. To read it, name it with the trades.");
                    inputs.Remove(book);
                }
                else
                {
                    inputs[inputs.IndexOf(book)] = books[book](halves[trades]);
                    inputs.Remove(trades);
                    LeaveOutSecondChoices(inputs, halves, FileDates.In(trades.Sources[0].FileName), reading);
                }
            }
        }
    }

    private static bool AreTrades(MarketLayout? layout) =>
        layout is { GivesQuotes: false, OrderColumn: null, Dialect.SecondChoice: null };

    /// <summary>Leaves out the files, such as liquidations, that hold only some of a day's trades.</summary>
    private static void LeaveOutSecondChoices(List<Input> inputs, Dictionary<Input, MarketLayout> halves, DateOnly? date, Reading reading)
    {
        foreach ((Input input, MarketLayout layout) in halves)
        {
            if (layout is { IsTrades: true, Dialect.SecondChoice: { } what } && FileDates.In(layout.Source.FileName) == date)
            {
                inputs.Remove(input);
                reading.Note($"{input.Name} holds {what}, and was not read. To read it, name it alone.");
            }
        }
    }
}
