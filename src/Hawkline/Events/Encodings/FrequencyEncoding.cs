using Hawkline.Events.Columns;

namespace Hawkline.Events.Encodings;

/// <summary>
/// How common a value is, from −1 for the rarest to 1 for the commonest: the code S3 of Sfendourakis and Muni Toke.
/// A value that the fitting window lacked is as rare as any, and gets −1.
/// </summary>
internal sealed class FrequencyEncoding(string name, string source, double[] values, double[] codes) : LearntEncoding(name, [source])
{
    /// <summary>The values seen, in rising order.</summary>
    public double[] Values => values;

    public double[] Codes => codes;

    public static FrequencyEncoding Learn(string name, string source, TimeShares shares)
    {
        double least = shares.Shares.Min(),
            range = shares.Shares.Max() - least;
        return new(
            name,
            source,
            shares.Values,
            Array.ConvertAll(shares.Shares, share => range > 0 ? (2 * (share - least) / range) - 1 : 1)
        );
    }

    protected override Column Encode(Column[] sources) =>
        new NumberColumn(Name, sources[0].Length, row =>
            Array.BinarySearch(values, sources[0].NumberAt(row)) is >= 0 and int at ? codes[at] : -1
        );
}
