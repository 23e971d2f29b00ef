using Hawkline.Text;

namespace Hawkline.Data.Formats.Databento;

/// <summary>Counts what was odd in a Databento file, and says so at its end.</summary>
internal sealed class DatabentoOddities
{
    public long Late { get; set; }

    public long Gaps { get; set; }

    public long Unknown { get; set; }

    public long Priceless { get; set; }

    public long Crossings { get; set; }

    public long Sequenced { get; set; }

    public void Tell(string name, Reading reading)
    {
        void Note(long count, string noun, Func<string, string> sentence)
        {
            if (count > 0)
            {
                reading.Note($"{name}: {sentence(Words.Count(count, noun))}");
            }
        }

        Note(Late, "record", some => $"{some} had an earlier time than the one before, and took that one's time.");
        Note(Gaps, "record", some => $"Databento flags {some} as following a gap in the feed, so the book may be wrong after them.");
        Note(Unknown, "cancellation", some =>
            $"{some} named an order from before the file began, so the book lacks such orders. Start at midnight UTC, which has a snapshot."
        );
        Note(Priceless, "order", some => $"{some} had no price, and so no place in the book.");
        Note(Crossings, "spell", some => $"the book was locked or crossed in {some}, as it is before an auction. That counts as a halt.");
        Note(Sequenced, "record", some =>
            $"the last three digits of ICE's times are a sequence number, so they were dropped from {some}."
        );
    }
}
