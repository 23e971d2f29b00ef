using System.Buffers;

namespace Hawkline.Text;

/// <summary>Numbers as people write them: with a decimal comma, grouped thousands, a typographic minus or full-width digits.</summary>
internal static class NumberText
{
    private const int Longest = 64;

    private static readonly SearchValues<char> Signs = SearchValues.Create(
        "0123456789+-.,eE '’\u00a0\u202f\u2009−–０１２３４５６７８９．－"
    );

    /// <summary>The number in plain spelling if <paramref name="mark"/> is its decimal mark, or null if it is then no number.</summary>
    public static string? Plain(ReadOnlySpan<char> text, char mark)
    {
        if (text.Length > Longest || text.ContainsAnyExcept(Signs))
        {
            return null;
        }

        Span<char> plain = stackalloc char[Longest];
        (int length, int run, char grouper, bool whole) = (0, 0, '\0', true);
        foreach (char written in text)
        {
            char sign = written switch
            {
                '−' or '–' => '-',
                >= '－' and <= '９' => (char)(written - '０' + '0'),
                _ => written,
            };
            if (char.IsAsciiDigit(sign) || sign is '+' or '-')
            {
                run += char.IsAsciiDigit(sign) ? 1 : 0;
                plain[length++] = sign;
            }
            else if (sign == mark || sign is 'e' or 'E')
            {
                if (whole && grouper != '\0' && run != 3)
                {
                    return null;
                }

                whole = false;
                plain[length++] = sign == mark ? '.' : sign;
            }
            else if (whole && (grouper == '\0' ? run is >= 1 and <= 3 && plain[length - run] != '0' : sign == grouper && run == 3))
            {
                (grouper, run) = (sign, 0);
            }
            else
            {
                return null;
            }
        }

        return (!whole || grouper == '\0' || run == 3) && Words.TryNumber(plain[..length], out _) ? plain[..length].ToString() : null;
    }

    public static ReadOnlySpan<char> WithoutCurrency(ReadOnlySpan<char> text) => text.Trim("$€£¥ \u00a0");

    /// <summary>Reads a number in any spelling that has one meaning, accountants' <c>(5)</c>, <c>5-</c> and <c>$5</c> among them.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (Words.TryNumber(text, out value))
        {
            return true;
        }

        text = WithoutCurrency(text);
        ReadOnlySpan<char> size = text switch
        {
            ['(', >= '0' and <= '9', .., ')'] => text[1..^1],
            [>= '0' and <= '9', .., '-'] => text[..^1],
            _ => text,
        };
        (string? point, string? comma) = (Plain(size, '.'), Plain(size, ','));
        bool read = (point is null || comma is null || point == comma) && Words.TryNumber(point ?? comma, out value);
        value = size.Length < text.Length ? -value : value;
        return read;
    }
}
