namespace Hawkline.Events.Columns;

/// <summary>A column of several instruments' merged rows, each of which reads a row of one of the sources.</summary>
internal sealed class JointColumn(string name, int length, Column[] sources, Func<int, (int Source, int Row)> placeOf)
    : Column(name, length)
{
    public override double NumberAt(int row)
    {
        (int source, int at) = placeOf(row);
        return sources[source].NumberAt(at);
    }

    public override string TextAt(int row)
    {
        (int source, int at) = placeOf(row);
        return sources[source].TextAt(at);
    }

    internal override InputPlace Locate(string series, int row)
    {
        (int source, int at) = placeOf(row);
        return sources[source].Locate(series, at);
    }

    /// <summary>Sources with one list of labels keep it, with its order and the labels that never occur.</summary>
    private protected override Labels ToLabels()
    {
        IReadOnlyList<string> names = sources[0].Labels.Names;
        return sources.All(source => source.Labels.Names.SequenceEqual(names))
            ? new Labels(
                names,
                [.. Enumerable.Range(0, Length).Select(placeOf).Select(place => sources[place.Source].Labels.Codes[place.Row])]
            )
            : base.ToLabels();
    }
}
