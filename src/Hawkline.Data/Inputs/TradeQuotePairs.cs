using Hawkline.Data.Markets;
using Hawkline.Text;

namespace Hawkline.Data.Inputs;

/// <summary>Joins files of trades to their files of quotes.</summary>
internal static class TradeQuotePairs
{
    private static readonly string[] RoleWords =
    [
        "aggtrades",
        "trades",
        "trade",
        "quotes",
        "quote",
        "bookticker",
        "book_ticker",
        "book_snapshot_25",
        "book_snapshot_5",
        "nbbo",
        "bbo",
    ];

    /// <summary>
    /// Two files are a pair if they alone have their path but for a word such as "trades"; or else their folder and the date in their
    /// names; or else that date; or else if they are the last two.
    /// </summary>
    /// <param name="inputs">All the inputs, each file on its own.</param>
    /// <param name="halves">The layouts of those that may be trades or quotes.</param>
    /// <param name="reading">Where notes go.</param>
    public static List<Input> Join(List<Input> inputs, Dictionary<Input, MarketLayout> halves, Reading reading)
    {
        inputs = WithoutSpares(inputs, halves, reading);
        Dictionary<Input, Input?> joined = [];
        List<Input> single = inputs.FindAll(halves.ContainsKey);
        Func<Input, object?>[] keys =
        [
            input =>
                RoleWords.Aggregate(input.Sources[0].Key.ToLowerInvariant(), (path, word) =>
                    path.Replace(word, "", StringComparison.Ordinal)
                ),
            input => (input.Sources[0].Folder, FileDates.In(input.Sources[0].FileName)),
            input => FileDates.In(input.Sources[0].FileName),
            _ => null,
        ];
        foreach (Func<Input, object?> key in keys)
        {
            foreach (IGrouping<object?, Input> alike in single.GroupBy(key))
            {
                if (
                    alike.OrderByDescending(input => halves[input].IsTrades).ToList() is [{ } trades, { } quotes]
                    && halves[trades].IsTrades
                    && !halves[quotes].IsTrades
                )
                {
                    (joined[trades], joined[quotes]) = (TradeQuoteInput.Of([halves[trades], halves[quotes]]), null);
                }
            }

            single.RemoveAll(joined.ContainsKey);
        }

        bool isMixed = joined.Count > 0 || single.DistinctBy(input => halves[input].IsTrades).Skip(1).Any();
        foreach (Input input in single)
        {
            (string own, string other) = halves[input].IsTrades ? ("trades", "quotes") : ("quotes", "trades");
            if (isMixed && input.Kind != InputKind.Table)
            {
                joined[input] = Input.Broken(
                    input.Sources[0],
                    InputException.At(
                        input.Name,
                        $"no file of {other} plainly goes with these {own}. "
                            + "Give each pair names that differ only in 'trades' and 'quotes'."
                    )
                );
            }
            else if (input.Kind == InputKind.Table)
            {
                reading.Note(
                    $"{input.Name} was read as an event table. To read it as {own}, give {OptionName.Events}, or name its {other} too."
                );
            }
        }

        return [.. inputs.Select(input => joined.GetValueOrDefault(input, input)).OfType<Input>()];
    }

    /// <summary>
    /// Leaves out the parts of a split day that cannot hold the symbol, and the files beside which there is a better one.
    /// </summary>
    private static List<Input> WithoutSpares(List<Input> inputs, Dictionary<Input, MarketLayout> halves, Reading reading)
    {
        List<Input> all = inputs.FindAll(input => halves.ContainsKey(input) && input.Kind != InputKind.Table),
            parts = all.FindAll(input => halves[input].Dialect.Initial is not null);
        HashSet<Input> spare = [];
        if (parts.DistinctBy(input => halves[input].Dialect.Initial).Skip(1).Any())
        {
            string? symbol = reading.Options.Symbol?.ToUpperInvariant();
            spare.UnionWith(parts.Where(input => symbol is null || !symbol.StartsWith(halves[input].Dialect.Initial!.Value)));
            if (spare.Count == parts.Count)
            {
                var fault = InputException.At(
                    parts[0].Name,
                    "the quotes are split into files by their symbols' first letter. "
                        + (symbol is null ? $"Give {OptionName.Symbol}." : $"Add the one that holds {Words.Quote(symbol)}.")
                );
                return [Input.Broken(parts[0].Sources[0], fault)];
            }
        }

        HashSet<(bool, DateOnly?)> served = [.. all.Except(spare).Where(input => halves[input].Dialect.SecondChoice is null).Select(Key)];
        foreach (Input input in all.Where(input => halves[input].Dialect.SecondChoice is not null && served.Contains(Key(input))))
        {
            spare.Add(input);
            reading.Note($"{input.Name} holds {halves[input].Dialect.SecondChoice}, and was not read. To read it, name it alone.");
        }

        return inputs.FindAll(input => !spare.Contains(input));

        (bool, DateOnly?) Key(Input input) => (halves[input].IsTrades, FileDates.In(input.Sources[0].FileName));
    }
}
