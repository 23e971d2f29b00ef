namespace Hawkline.Events.Columns;

/// <summary>Text worked out when it is read, for a column that is empty in some rows.</summary>
internal sealed class TextColumn(string name, int length, Func<int, string> textAt) : Column(name, length)
{
    public override string TextAt(int row) => textAt(row);
}
