using Hawkline.Books;
using Hawkline.Models.Book;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>What the summary of a fit says of a market model's book.</summary>
internal static class MarketPage
{
    public static void AddBook(this Page page, BookModel? book)
    {
        if (book is not { Observed: var real, Simulated: { } simulated, View: var view })
        {
            return;
        }

        static string[] Row(string name, double observed, double made, double? factor = null) =>
            [
                name,
                Words.Short(observed),
                Words.Short(made),
                observed > 0 ? Words.Fixed(made / observed, 2) : "",
                factor is { } value ? Words.Fixed(value, 2) : "",
            ];
        string[] Rate(int kind) =>
            Row(
                $"{OrderKind.Names[kind]} a second",
                real.Counts[kind] / real.Seconds,
                simulated.Counts[kind] / simulated.Seconds,
                book.RateFactors[kind]
            );
        double lot = (double)view.Lot;
        page.Table(
            $"The closed loop: the fitting window beside {Words.Count((long)simulated.Counts.Sum(), "simulated event")}",
            ["quantity", "real>", "simulated>", "ratio>", "rate factor>"],
            [
                .. Enumerable.Range(0, view.Kinds).Select(Rate),
                Row("mean spread, in ticks", real.Spread, simulated.Spread),
                Row("mean size at a best quote", lot * real.Queue, lot * simulated.Queue),
                .. view.Levels > 1
                    ? [Row("mean size in view on a side", lot * real.Volume, lot * simulated.Volume)]
                    : Array.Empty<string[]>(),
                Row("size traded a second", lot * real.Traded / real.Seconds, lot * simulated.Traded / simulated.Seconds),
            ]
        );
        page.Line("The rate factors were chosen to match these figures, so they are no test of the model. Compare it with later data.");
        page.Line(view.Assumption);
    }
}
