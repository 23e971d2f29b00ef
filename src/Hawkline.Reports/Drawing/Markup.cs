using System.Text;

namespace Hawkline.Reports.Drawing;

/// <summary>Keeps users' text as text in HTML and SVG.</summary>
internal static class Markup
{
    /// <summary>Safe in an element or a quoted attribute. Characters that XML forbids become U+FFFD.</summary>
    public static string Escape(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (Rune letter in text.EnumerateRunes())
        {
            safe.Append(
                letter.Value switch
                {
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '&' => "&amp;",
                    '"' => "&quot;",
                    '\'' => "&#39;",
                    '\n' or '\r' or '\t' => " ",
                    < ' ' or (>= 0x7F and < 0xA0) or 0xFFFE or 0xFFFF => "\uFFFD",
                    _ => letter.ToString(),
                }
            );
        }

        return safe.ToString();
    }
}
