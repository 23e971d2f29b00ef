using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>Says that a file's rows were sorted: in a note if few were out of order, and otherwise in a warning.</summary>
internal static class RowOrder
{
    /// <param name="place">The file, and perhaps the first line at which the time goes back.</param>
    /// <param name="late">The rows whose time is before that of some row above them.</param>
    /// <param name="rows">All the rows.</param>
    /// <param name="reading">Where it goes.</param>
    public static void Tell(string place, long late, long rows, Reading reading)
    {
        string text = $"{place}: the time goes back, so the rows were sorted by time.";
        if (late < 2 || 10 * late <= rows)
        {
            reading.Note(text);
            return;
        }

        reading.Warn(
            $"{text} {Words.Count(late)} of {Words.Count(rows, "row")} were out of order. "
                + "Check that the file does not hold several days, instruments or sequences on one clock, and that its times are complete."
        );
    }
}
