using System.Globalization;
using Hawkline.Data.Markets;
using Hawkline.Events;

namespace Hawkline.Data.Formats.Lobster;

/// <summary>The paths of the two files of a LOBSTER day, named like <c>AMZN_2012-06-21_34200000_57600000_message_1.csv</c>.</summary>
internal sealed record LobsterPair(string Messages, string Book)
{
    public const string MessageWord = "message",
        BookWord = "orderbook";

    /// <summary>The trading hours in the name, where they stand in milliseconds after the date.</summary>
    public Window? Hours => HoursIn(Messages, MessageWord);

    public DateOnly? Date => FileDates.In(Path.GetFileName(Messages));

    /// <summary>The hours that stand before this word in a file's name.</summary>
    public static Window? HoursIn(string path, string word)
    {
        string[] parts = Path.GetFileName(path).Split('_');
        int at = Array.FindLastIndex(parts, part => part.StartsWith(word, StringComparison.OrdinalIgnoreCase));
        return at >= 2 && Milliseconds(parts[at - 2]) is { } from && Milliseconds(parts[at - 1]) is { } to && from < to
            ? new Window(from / 1000m, to / 1000m)
            : null;
    }

    private static int? Milliseconds(string text) =>
        text.Length >= 7 && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value <= 86_400_000
            ? value
            : null;
}
