using Hawkline.Events.Columns;

namespace Hawkline.Events.Encodings;

/// <summary>−1 up to and including a threshold, and 1 above it: the code S1 of Sfendourakis and Muni Toke.</summary>
internal sealed class ThresholdEncoding(string name, string source, double threshold) : LearntEncoding(name, [source])
{
    public double Threshold => threshold;

    protected override Column Encode(Column[] sources) =>
        new SignColumn(Name, sources[0].Length, row => sources[0].NumberAt(row) > threshold);
}
