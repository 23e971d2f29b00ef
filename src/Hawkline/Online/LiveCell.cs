using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Online;

/// <summary>A column of one row, whose value the user sets: a number or a label.</summary>
internal sealed class LiveCell(string name) : Column(name, 1)
{
    /// <summary>NaN while the cell holds a label, or nothing.</summary>
    public double Number { get; set; } = double.NaN;

    public string? Label { get; set; }

    public override double NumberAt(int row) => double.IsNaN(Number) ? base.NumberAt(row) : Number;

    public override string TextAt(int row) =>
        !double.IsNaN(Number)
            ? Words.Exact(Number)
            : Label ?? throw new InputException($"The model reads the column {Words.Quote(Name)}, which has no value yet. Set it first.");

    internal override InputPlace Locate(string series, int row) => "The latest update";
}
