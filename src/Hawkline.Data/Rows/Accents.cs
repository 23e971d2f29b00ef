namespace Hawkline.Data.Rows;

/// <summary>
/// Joins accents to their Latin letters, which macOS stores apart. The framework's normalisation does nothing without its culture
/// data, which the command does not load.
/// </summary>
internal static class Accents
{
    private static readonly (char Mark, string Letters, string Joined)[] Table =
    [
        ('\u0300', "aeiouAEIOU", "àèìòùÀÈÌÒÙ"),
        ('\u0301', "aeiouycnszAEIOUYCNSZ", "áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ"),
        ('\u0302', "aeiouAEIOU", "âêîôûÂÊÎÔÛ"),
        ('\u0303', "anoANO", "ãñõÃÑÕ"),
        ('\u0308', "aeiouyAEIOU", "äëïöüÿÄËÏÖÜ"),
        ('\u030a', "auAU", "åůÅŮ"),
        ('\u030c', "cenrszCENRSZ", "čěňřšžČĚŇŘŠŽ"),
        ('\u0327', "csCS", "çşÇŞ"),
    ];

    public static string Joined(string text)
    {
        foreach ((char mark, string letters, string joined) in text.AsSpan().ContainsAnyInRange('\u0300', '\u036f') ? Table : [])
        {
            for (int at = 0; at < letters.Length; at++)
            {
                text = text.Replace($"{letters[at]}{mark}", $"{joined[at]}", StringComparison.Ordinal);
            }
        }

        return text;
    }
}
