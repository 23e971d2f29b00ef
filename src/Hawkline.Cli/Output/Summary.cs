using Hawkline.Text;

namespace Hawkline.Cli.Output;

/// <summary>The usual summary: some facts, then tables.</summary>
internal static class Summary
{
    public static Page Of(IEnumerable<(string, string)> facts, IEnumerable<TextTable> tables)
    {
        var page = new Page();
        page.Facts(facts);
        foreach (TextTable table in tables)
        {
            page.Table(table.Title, table.Headings, table.Rows);
        }

        return page;
    }
}
