using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Lobster;

/// <summary>Recognises either file of a LOBSTER pair, and finds the other.</summary>
internal sealed class LobsterFormat : IFormat
{
    private const string MessageWord = LobsterPair.MessageWord,
        BookWord = LobsterPair.BookWord;

    private enum Role
    {
        None,
        Messages,
        Book,
    }

    public Input? RecogniseByName(Source source)
    {
        Role role = NamedRole(source);
        return
            role != Role.None
            && source.FileName.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
            && LobsterPair.HoursIn(source.Name, role == Role.Messages ? MessageWord : BookWord) is not null
            && source.Sibling(PartnerNames(source, role)[0]) is { } partner
            ? Pair(source, partner, role)
            : null;
    }

    /// <summary>Any table of whole numbers has the shape of a book, so without its partner a file must have LOBSTER's values too.</summary>
    public Recognition? Recognise(FileHead file) =>
        RoleOf(file.Source, file.Reading) is not Role.None and Role role
        && (PartnerOf(file.Source, role, file.Reading) is not null || HasValuesOf(role, file))
            ? new Recognition(Confidence.Likely, () => WithPartner(file.Source, role, file.Reading))
            : null;

    private static Source? PartnerOf(Source source, Role role, Reading reading) =>
        PartnerNames(source, role).Length > 0 ? NamedPartner(source, role) : OnlyPartner(source, role, reading);

    /// <summary>Messages have seconds after midnight and a price. A book has an ask a little above its bid. Prices are × 10,000.</summary>
    private static bool HasValuesOf(Role role, FileHead file)
    {
        bool Fits(double[] row) =>
            role == Role.Messages
                ? row is [>= 0 and <= 86_400, _, _, >= 0, >= 1000, ..]
                : row is [double ask, > 0, >= 1000 and double bid, > 0, ..]
                    && ask > bid
                    && ask < 1.5 * bid
                    && (ask % 100 == 0 || ask < LobsterReader.UnitsPerDollar)
                    && row.All(double.IsInteger);
        List<string[]> rows = file.Sample.Rows;
        int index = rows is [["", _, ..], ..] ? 1 : 0;
        return LobsterPair.HoursIn(file.Source.Name, role == Role.Messages ? MessageWord : BookWord) is not null
            || 2 * rows.Count(row => Fits([.. row.Skip(index).Select(Number)])) >= Math.Max(1, rows.Count - 1);

        static double Number(string cell) => Words.TryNumber(cell, out double value) ? value : double.NaN;
    }

    private static Input WithPartner(Source source, Role role, Reading reading)
    {
        string[] names = PartnerNames(source, role);
        Source partner = PartnerOf(source, role, reading)
            ?? throw InputException.At(
                source.Name,
                $"this is the {(role == Role.Messages ? "message" : "order book")} file of a LOBSTER pair, "
                    + $"and its partner {(names.Length == 0 ? "" : source.Folder + names[0] + " ")}is missing. "
                    + $"Put both files in one folder or archive, with names that differ only in '{MessageWord}' and '{BookWord}'."
            );
        return Pair(source, partner, role);
    }

    private static Input Pair(Source source, Source partner, Role role)
    {
        (Source messages, Source book) = role == Role.Messages ? (source, partner) : (partner, source);
        return new Input(InputKind.Book, [messages, book], (scheme, reading) => [LobsterReader.Read(messages, book, scheme, reading)]);
    }

    private static Role NamedRole(Source source) =>
        source.FileName.Contains(MessageWord, StringComparison.OrdinalIgnoreCase) ? Role.Messages
        : source.FileName.Contains(BookWord, StringComparison.OrdinalIgnoreCase) ? Role.Book
        : Role.None;

    /// <summary>
    /// Rows under a header could be an event table's, so then the name must agree. So must a partner, where the rows are damaged.
    /// </summary>
    private static Role RoleOf(Source source, Reading reading)
    {
        if (source.ContentOf(reading) != Content.Text)
        {
            return Role.None;
        }

        List<string[]> rows = RowFiles.SampleOf(source, reading).Rows;
        int index = rows is [["", _, ..], ..] ? 1 : 0;
        Role shape =
            2 * rows.Count(row => IsMessage(row.AsSpan(index))) >= Math.Max(1, rows.Count - 1) ? Role.Messages
            : 2 * rows.Count(row => IsBook(row.AsSpan(index))) >= Math.Max(1, rows.Count - 1) ? Role.Book
            : Role.None;
        bool hasHeader = rows.Take(5).Any(row => !row.Any(cell => Words.TryNumber(cell, out _)));
        Role named = NamedRole(source);
        return named != Role.None && (shape == named || ((!hasHeader || shape != Role.None) && NamedPartner(source, named) is not null))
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

    /// <summary>People also name them messages.csv and orderbook.csv, and compress only the larger.</summary>
    private static string[] PartnerNames(Source source, Role role)
    {
        (string own, string other) = role == Role.Messages ? (MessageWord, BookWord) : (BookWord, MessageWord);
        int at = source.FileName.LastIndexOf(own, StringComparison.OrdinalIgnoreCase);
        if (at < 0)
        {
            return [];
        }

        (string start, string rest) = (source.FileName[..at] + other, source.FileName[(at + own.Length)..]);
        string plain = start + (Path.GetExtension(rest) is ".gz" or ".zst" ? Path.GetFileNameWithoutExtension(rest) : rest);
        return [start + rest, start + "s" + rest, start + rest.TrimStart('s'), plain, plain + ".gz", plain + ".zst"];
    }

    private static Source? NamedPartner(Source source, Role role)
    {
        string[] names = PartnerNames(source, role);
        return names.Select(source.Sibling).FirstOrDefault(sibling => sibling is not null)
            ?? source.Siblings.FirstOrDefault(sibling => names.Contains(sibling.FileName, StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>Where the name says nothing, the folder must hold just one file of each role.</summary>
    private static Source? OnlyPartner(Source source, Role role, Reading reading)
    {
        Source[] files =
        [
            .. source
                .Siblings.Where(file => file.FileName[0] != '.' && file.FileName.Contains(".csv", StringComparison.OrdinalIgnoreCase))
                .Take(21),
        ];
        ILookup<Role, Source> roles = (files.Length <= 20 ? files : []).ToLookup(file => RoleOf(file, reading));
        return roles[role].Count() <= 1 && roles[role == Role.Book ? Role.Messages : Role.Book].ToList() is [{ } only] ? only : null;
    }
}
