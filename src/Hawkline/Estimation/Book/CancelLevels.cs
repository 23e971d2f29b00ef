using Hawkline.Books;

namespace Hawkline.Estimation.Book;

/// <summary>
/// Estimates how the chance that an older order is the one cancelled depends on its level. It is a conditional logit with a weight for
/// each group of levels, maximised by Hunter's minorise-maximise steps.
/// </summary>
internal sealed class CancelLevels
{
    private const int Groups = 20,
        Steps = 50,
        MostChoices = 100_000;

    private readonly List<float[]> _choices = [];
    private readonly double[] _chosen = new double[Groups];

    /// <summary>Notes that an older order at this price behind the best was cancelled.</summary>
    public void Add(BookState book, bool onBid, long price)
    {
        if (_choices.Count == MostChoices)
        {
            return;
        }

        float[] orders = new float[Groups];
        for (int level = 2; level <= Math.Min(book.View.Reach, book.Orders.Levels(onBid)); level++)
        {
            PriceLevel queue = book.Orders.Level(onBid, level);
            orders[GroupOf(level)] += queue.Orders;
            _chosen[GroupOf(level)] += queue.Price == price ? 1 : 0;
            foreach (RecentOrder recent in book.Recent(onBid))
            {
                orders[GroupOf(level)] -= recent.Price == queue.Price ? 1 : 0;
            }
        }

        _choices.Add(orders);
    }

    /// <summary>The weight of each level from the first. A tenth of a choice in each group keeps it above zero.</summary>
    public double[] Weights(int levels)
    {
        double[] weights = [.. Enumerable.Repeat(1.0, Groups)];
        for (int step = 0; step < Steps; step++)
        {
            double[] exposures = new double[Groups];
            foreach (float[] orders in _choices)
            {
                double total = 1e-9;
                for (int group = 0; group < Groups; group++)
                {
                    total += weights[group] * orders[group];
                }

                for (int group = 0; group < Groups; group++)
                {
                    exposures[group] += orders[group] / total;
                }
            }

            weights = [.. _chosen.Zip(exposures, (chosen, exposure) => (chosen + 0.1) / (exposure + 0.1))];
        }

        return [.. Enumerable.Range(1, levels).Select(level => weights[GroupOf(level)])];
    }

    /// <summary>Each of the first ten levels, and then five at a time.</summary>
    private static int GroupOf(int level) => Math.Min(Groups - 1, level <= 10 ? level - 1 : 10 + ((level - 11) / 5));
}
