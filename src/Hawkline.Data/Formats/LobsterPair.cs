using System.Globalization;
using Hawkline.Data.Delimited;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Formats;

/// <summary>The two files of a LOBSTER day, named like <c>AMZN_2012-06-21_34200000_57600000_message_1.csv</c>.</summary>
internal sealed record LobsterPair(string Messages, string Book)
{
    private const string MessageWord = "message",
        BookWord = "orderbook";

    private enum Role
    {
        None,
        Messages,
        Book,
    }

    /// <summary>The trading hours in the name, where they stand in milliseconds after the date.</summary>
    public Window? Hours
    {
        get
        {
            string[] parts = Path.GetFileName(Messages).Split('_');
            int at = Array.FindLastIndex(parts, part => part.StartsWith(MessageWord, StringComparison.OrdinalIgnoreCase));
            return at >= 2 && Milliseconds(parts[at - 2]) is { } from && Milliseconds(parts[at - 1]) is { } to && from < to
                ? new Window(from / 1000m, to / 1000m)
                : null;
        }
    }

    /// <summary>The pair that a file belongs to, or null if it is not a LOBSTER file.</summary>
    public static LobsterPair? Of(string path)
    {
        Role role = RoleOf(path);
        if (role == Role.None)
        {
            return null;
        }

        string? named = PartnerName(path, role);
        string partner = (
            named is null ? OnlyPartner(path, role)
            : File.Exists(named) ? named
            : null
        )
            ?? throw new InputException(
                $"{path}: this is the {(role == Role.Messages ? "message" : "order book")} file of a LOBSTER pair, "
                    + $"and its partner {(named is null ? "" : named + " ")}is missing. "
                    + $"Put both files in one folder, with names that differ only in '{MessageWord}' and '{BookWord}'."
            );
        return role == Role.Messages ? new LobsterPair(path, partner) : new LobsterPair(partner, path);
    }

    /// <summary>Every pair in a folder, in the order of their names.</summary>
    public static LobsterPair[] InFolder(string folder, Action<string> note)
    {
        string[] files = Candidates(folder);
        LobsterPair[] pairs = [.. files.Select(Of).OfType<LobsterPair>().Distinct()];
        if (
            pairs.Length > 0
            && files.Except(pairs.SelectMany(pair => new[] { pair.Messages, pair.Book })).ToList() is { Count: > 0 } others
        )
        {
            note(
                $"{folder}: only LOBSTER pairs are read from a folder, "
                    + $"and not {Words.List(others.Select(file => Path.GetFileName(file)), 5)}."
            );
        }

        return pairs.Length > 0 ? pairs : throw new InputException($"{folder}: this folder holds no LOBSTER pair. Name the files to read.");
    }

    private static string[] Candidates(string folder) =>
        [
            .. Directory
                .EnumerateFiles(folder)
                .Where(file => file.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) && Path.GetFileName(file)[0] != '.')
                .Order(StringComparer.Ordinal),
        ];

    private static int? Milliseconds(string text) =>
        text.Length >= 7 && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value <= 86_400_000
            ? value
            : null;

    /// <summary>
    /// Rows under a header could be an event table's, so then the name must agree. So must a partner, where the rows are damaged.
    /// </summary>
    private static Role RoleOf(string path)
    {
        List<string[]> rows = Sample.Of(path).Rows;
        int index = rows is [["", _, ..], ..] ? 1 : 0;
        Role shape =
            2 * rows.Count(row => IsMessage(row.AsSpan(index))) >= Math.Max(1, rows.Count - 1) ? Role.Messages
            : 2 * rows.Count(row => IsBook(row.AsSpan(index))) >= Math.Max(1, rows.Count - 1) ? Role.Book
            : Role.None;
        bool hasHeader = rows.Take(5).Any(row => !row.Any(cell => Words.TryNumber(cell, out _)));
        Role named =
            PartnerName(path, Role.Messages) is not null ? Role.Messages
            : PartnerName(path, Role.Book) is not null ? Role.Book
            : Role.None;
        return named != Role.None && (shape == named || (File.Exists(PartnerName(path, named)) && (!hasHeader || shape != Role.None)))
                ? named
            : hasHeader ? Role.None
            : shape;
    }

    private static bool IsMessage(ReadOnlySpan<string> cells) =>
        cells.Length is 6 or 7 or 8
        && cells[1] is [>= '1' and <= '7'] or [>= '1' and <= '7', '.', '0']
        && cells[5] is "1" or "-1" or "1.0" or "-1.0"
        && AreWhole(cells[2..5]);

    private static bool IsBook(ReadOnlySpan<string> cells) => cells.Length >= 4 && cells.Length % 4 <= 1 && AreWhole(cells[..4]);

    private static bool AreWhole(ReadOnlySpan<string> cells) =>
        cells.ToArray().All(cell => Words.TryNumber(cell, out double value) && double.IsInteger(value));

    private static string? PartnerName(string path, Role role)
    {
        (string own, string other) = role == Role.Messages ? (MessageWord, BookWord) : (BookWord, MessageWord);
        string name = Path.GetFileName(path);
        int at = name.LastIndexOf(own, StringComparison.OrdinalIgnoreCase);
        if (at < 0)
        {
            return null;
        }

        // People also name them messages.csv and orderbook.csv, in any case.
        (string folder, string start, string rest) = (path[..^name.Length], name[..at], name[(at + own.Length)..]);
        string[] names = [start + other + rest, start + other + "s" + rest, start + other + rest.TrimStart('s')];
        return File.Exists(folder + names[0])
            ? folder + names[0]
            : folder
                + (
                    Siblings(path).Select(Path.GetFileName).FirstOrDefault(file => names.Contains(file, StringComparer.OrdinalIgnoreCase))
                    ?? names[0]
                );
    }

    private static string[] Siblings(string path) => Directory.GetFiles(Path.GetDirectoryName(Path.GetFullPath(path))!);

    /// <summary>Where the name says nothing, the folder must hold just one file of each role.</summary>
    private static string? OnlyPartner(string path, Role role)
    {
        string folder = path[..^Path.GetFileName(path).Length];
        string[] files = [.. Candidates(Path.GetDirectoryName(Path.GetFullPath(path))!).Select(file => folder + Path.GetFileName(file))];
        ILookup<Role, string> roles = (files.Length <= 20 ? files : []).ToLookup(RoleOf);
        return roles[role].Count() <= 1 && roles[role == Role.Book ? Role.Messages : Role.Book].ToList() is [{ } only] ? only : null;
    }
}
