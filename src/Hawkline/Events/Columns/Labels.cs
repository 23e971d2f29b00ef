using Hawkline.Text;

namespace Hawkline.Events.Columns;

/// <summary>A list of names, and for each row an index into it or <see cref="Blank"/>.</summary>
internal sealed record Labels(IReadOnlyList<string> Names, short[] Codes)
{
    public const short Blank = -1;

    public const int Most = Limits.States;

    public static Labels Of(string?[] texts, string column) => Of(texts.Length, row => texts[row], column);

    /// <summary>Codes each row's text. The names are sorted, so that they do not depend on the order of the rows.</summary>
    public static Labels Of(int length, Func<int, string?> textAt, string column)
    {
        var seen = new Dictionary<string, short>();
        short[] codes = new short[length];
        for (int row = 0; row < length; row++)
        {
            if (textAt(row) is not { Length: > 0 } text)
            {
                codes[row] = Blank;
            }
            else if (!seen.TryGetValue(text, out codes[row]))
            {
                CheckCount(seen.Count + 1, column);
                codes[row] = seen[text] = (short)seen.Count;
            }
        }

        return new Labels([.. seen.Keys], codes).InOrder(Sorted(seen.Keys));
    }

    /// <summary>Checks and copies a caller's codes.</summary>
    public static Labels OfCodes(ReadOnlySpan<int> codes, IReadOnlyList<string> names, string column)
    {
        ArgumentNullException.ThrowIfNull(names);
        CheckCount(names.Count, column);
        if (names.Any(string.IsNullOrEmpty) || names.Distinct().Count() < names.Count)
        {
            throw new ArgumentException($"The names of {Words.Quote(column)} must differ, and none may be empty.", nameof(names));
        }

        if (codes.IndexOfAnyExceptInRange(Blank, names.Count - 1) is >= 0 and int wrong)
        {
            throw new ArgumentException(
                $"Row {Words.Count(wrong)} of {Words.Quote(column)} has the code {Words.Exact(codes[wrong])}. "
                    + $"Give an index into the {Words.Count(names.Count, "name")}, or -1.",
                nameof(codes)
            );
        }

        short[] copy = new short[codes.Length];
        for (int row = 0; row < copy.Length; row++)
        {
            copy[row] = (short)codes[row];
        }

        return new Labels([.. names], copy);
    }

    /// <summary>Numbers first, by value, then the other names by their characters.</summary>
    public static string[] Sorted(IEnumerable<string> names)
    {
        string[] sorted = [.. names];
        Array.Sort(sorted, (a, b) => Rank(a).CompareTo(Rank(b)) is not 0 and int order ? order : string.CompareOrdinal(a, b));
        return sorted;

        static double Rank(string name) => Words.TryNumber(name, out double value) ? value : double.PositiveInfinity;
    }

    public static void CheckCount(int count, string column)
    {
        if (count > Most)
        {
            throw new InputException(
                $"Column {Words.Quote(column)} is used as labels, but has more than {Words.Count(Most)} different values. "
                    + "Group them, or use it as a number."
            );
        }
    }

    /// <summary>The same labels, coded by a list that holds all their names.</summary>
    public Labels InOrder(IReadOnlyList<string> names) =>
        new(names, Recode(names, row => new InvalidOperationException($"The order lacks {Names[Codes[row]]}.")));

    /// <summary>The codes as indexes into another list. A row whose label is not in that list is an error.</summary>
    public short[] Recode(IReadOnlyList<string> names, Func<int, Exception> unknownAt)
    {
        if (Names.SequenceEqual(names))
        {
            return Codes;
        }

        List<string> wanted = [.. names];
        short[] map = new short[Names.Count];
        for (int code = 0; code < map.Length; code++)
        {
            // Other programs write the label -1 back as -1.0.
            int exact = wanted.IndexOf(Names[code]);
            map[code] = (short)(exact < 0 && Words.TryNumber(Names[code], out double number) ? wanted.IndexOf(Words.Exact(number)) : exact);
        }

        short[] codes = new short[Codes.Length];
        for (int row = 0; row < codes.Length; row++)
        {
            codes[row] =
                Codes[row] == Blank ? Blank
                : map[Codes[row]] >= 0 ? map[Codes[row]]
                : throw unknownAt(row);
        }

        return codes;
    }
}
