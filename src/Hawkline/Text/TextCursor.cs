namespace Hawkline.Text;

/// <summary>Takes the pieces of a date or a time from the front of a text.</summary>
internal ref struct TextCursor(ReadOnlySpan<char> text)
{
    public ReadOnlySpan<char> Rest { get; set; } = text;

    /// <summary>Nanoseconds. Further decimals are rounded off.</summary>
    public long Fraction()
    {
        long value = Number(9, out int digits);
        for (; digits < 9; digits++)
        {
            value *= 10;
        }

        value += Rest is [>= '5' and <= '9', ..] ? 1 : 0;
        Skip("0123456789");
        return value;
    }

    public int Number(int mostDigits, out int digits)
    {
        int value = 0;
        for (digits = 0; digits < mostDigits && digits < Rest.Length && char.IsAsciiDigit(Rest[digits]); digits++)
        {
            value = (10 * value) + (Rest[digits] - '0');
        }

        Rest = Rest[digits..];
        return value;
    }

    public ReadOnlySpan<char> Word()
    {
        int length = 0;
        while (length < Rest.Length && char.IsAsciiLetter(Rest[length]))
        {
            length++;
        }

        ReadOnlySpan<char> word = Rest[..length];
        Rest = Rest[length..];
        return word;
    }

    public void SkipOrdinal() => Rest = Rest.Length > 2 && Rest[..2] is "st" or "nd" or "rd" or "th" ? Rest[2..] : Rest;

    public bool Take(char sign)
    {
        bool found = !Rest.IsEmpty && Rest[0] == sign;
        Rest = found ? Rest[1..] : Rest;
        return found;
    }

    public bool Skip(ReadOnlySpan<char> signs)
    {
        int before = Rest.Length;
        Rest = Rest.TrimStart(signs);
        return Rest.Length < before;
    }
}
