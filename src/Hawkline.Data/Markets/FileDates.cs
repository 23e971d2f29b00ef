using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Vendors whose rows have only the time of day put the date in the file's name.</summary>
internal static class FileDates
{
    /// <summary>The first date that is spelt 2024-01-31 or 20240131, or null.</summary>
    public static DateOnly? In(string name)
    {
        for (int at = 0; at + 8 <= name.Length; at++)
        {
            int end = at + (name[at + 4] == '-' ? 10 : 8);
            if (
                name.AsSpan(at, 2) is "19" or "20"
                && end <= name.Length
                && (at == 0 || !char.IsAsciiDigit(name[at - 1]))
                && (end == name.Length || !char.IsAsciiDigit(name[end]))
                && StampText.TryParse(name.AsSpan(at..end), StampOrder.YearFirst, out Stamp stamp)
            )
            {
                return Stamp.DateOf(Stamp.DayOf(stamp.Seconds));
            }
        }

        return null;
    }
}
