namespace Hawkline.Text;

/// <summary>A table that both a summary and a report show. A heading that ends in '>' has its column set to the right.</summary>
internal sealed record TextTable(string Title, string[] Headings, IEnumerable<string[]> Rows);
