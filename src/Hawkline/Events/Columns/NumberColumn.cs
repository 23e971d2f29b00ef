using Hawkline.Text;

namespace Hawkline.Events.Columns;

/// <summary>Numbers worked out when they are read, so that a column that nobody uses takes no memory.</summary>
internal sealed class NumberColumn(string name, int length, Func<int, double> valueAt) : Column(name, length)
{
    internal override bool IsNumeric => true;

    public override double NumberAt(int row) => valueAt(row);

    public override string TextAt(int row) => Words.Exact(valueAt(row));
}
