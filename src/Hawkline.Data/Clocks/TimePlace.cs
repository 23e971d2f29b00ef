using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Clocks;

/// <summary>A column of times in its file.</summary>
/// <param name="File">The rows, standing on the first of data.</param>
/// <param name="Ahead">A second look at them.</param>
/// <param name="Names">The header.</param>
/// <param name="Index">The column.</param>
/// <param name="Reading">The options, and where notes go.</param>
/// <param name="IsVendors">Whether the layout is a vendor's, whose unit and other clocks are known.</param>
internal sealed record TimePlace(RowReader File, RowsAhead Ahead, string[] Names, int Index, Reading Reading, bool IsVendors)
{
    public TimeParts Parts { get; } = new(Names, Index, File, Reading);

    /// <summary>The column of episodes, or −1.</summary>
    public int Episode { get; } = ColumnNames.FindEpisode(Names, Reading);

    public string Name => Names[Index];

    public bool HasDate => Parts.Date.Length > 0;

    public NumberSurvey Survey() => new(Ahead, Index, Parts.Date, Episode);

    /// <summary>Some columns as a message names them.</summary>
    public string Describe(IEnumerable<int> columns) =>
        $"column{(columns.Skip(1).Any() ? "s" : "")} {Words.List(columns.Select(column => Words.Quote(Names[column])))}";

    public override string ToString() => $"{File.Path}: {Describe([Index])}";
}
