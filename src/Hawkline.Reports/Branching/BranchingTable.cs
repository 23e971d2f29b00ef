namespace Hawkline.Reports.Branching;

/// <summary>A table for the terminal or a report. A heading that ends in '>' has its column set to the right.</summary>
internal sealed record BranchingTable(string Title, string[] Headings, IEnumerable<string[]> Rows);
