using Hawkline.Empirical;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Text;

namespace Hawkline.Reports.Descriptions;

/// <summary>The figures of chapter 8 of Labyad's thesis.</summary>
internal static class PriceMovesSection
{
    public static void AddTo(Report report, PriceMoves prices, Axis time)
    {
        report.Section("Moves of the mid-price");
        report.Tables(DescriptionTables.Mechanisms(prices));
        if (prices.Jumps.Length == 0)
        {
            report.Paragraph("The mid-price never moves in this window.");
            return;
        }

        static IEnumerable<double> Shares(double[] counts) => counts.Select(count => count / counts.Sum());
        var rate = new Chart("Moves along the clock", time, Axis.FromZero("rate (moves/s)"));
        foreach ((int at, string mechanism) in prices.Mechanisms.Index())
        {
            rate.Steps(mechanism, prices.Rate.Edges, prices.Rate.Rates(at));
        }

        var shares = new Chart("Shares", Axis.Categories("among", ["all updates", "price moves", "leaps"]), Axis.Share("share"));
        foreach ((int at, string mechanism) in prices.Mechanisms.Index())
        {
            shares.Bars(
                mechanism,
                ((double[][])[prices.Updates, prices.Moves, prices.Leaps]).Select(counts => Shares(counts).ElementAt(at))
            );
        }

        report.Add(
            new Figure(
                "mechanisms",
                "Mechanisms",
                "What made each update of the best quotes: a trade, a deletion, a modification, or the "
                    + "provision of liquidity by a new limit "
                    + $"order. A leap is a move of more than half a tick. The rate is in bins of {TimeText.Duration(prices.Rate.Width)}.",
                shares,
                rate
            )
        );
        report.Add(
            new Figure(
                "jumps",
                "Sizes of the moves, and the waits between them",
                $"There are {Words.Count(prices.Ups)} moves up and {Words.Count(prices.Downs)} down.",
                new Chart("Jump sizes", Axis.Linear("jump of the mid-price (ticks)"), Axis.Log("share of moves (%)")).Points(
                    "",
                    prices.Jumps.Select(jump => jump.Ticks),
                    Shares([.. prices.Jumps.Select(jump => (double)jump.Count)]).Select(share => 100 * share),
                    Ink.Of(0)
                ),
                DescriptionReport.Waits("Waits between moves", prices.Waits)
            )
        );
        AddLatency(report, prices);
    }

    private static void AddLatency(Report report, PriceMoves prices)
    {
        if (prices.Microseconds.Length == 0)
        {
            report.Paragraph("The data's clock is coarser than a microsecond, so it cannot show the market's latency.");
            return;
        }

        Chart Histogram(string title, int width) =>
            new Chart(title, Axis.Linear("waiting time (µs)"), Axis.FromZero($"moves in a bin of {Words.Count(width)} µs")).Histogram(
                "",
                Chart.Positions(101).Select(edge => edge * width),
                prices.Microseconds.Chunk(width).Take(100).Select(counts => counts.Sum())
            );
        report.Add(
            new Figure(
                "latency",
                "The shortest waits between price moves",
                "A peak shows the time that the market takes to react to a move. A kernel that only decays cannot have one.",
                Histogram("Below 100 µs", 1),
                Histogram("Below 1 ms", PriceMoves.MostMicroseconds / 100)
            )
        );
    }
}
