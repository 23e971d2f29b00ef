using Hawkline.Data.Sources;

namespace Hawkline.Data.Rows;

/// <summary>A second look at a file's rows of data, for what its first row leaves open.</summary>
/// <param name="source">The file.</param>
/// <param name="file">Its rows, standing on the first of data.</param>
/// <param name="reading">The options.</param>
internal sealed class RowsAhead(Source source, RowReader file, Reading reading)
{
    private readonly int _firstLine = file.Line;

    /// <summary>Shows each row to <paramref name="goesOn"/> until it says no. A faulty row ends the look: the reading reports it.</summary>
    public void Scan(Func<RowReader, bool> goesOn)
    {
        using RowReader rows = file is SequenceRows ? SequenceRows.Open(source, reading.Quiet())! : RowFiles.Open(source, reading.Quiet());
        try
        {
            for (bool more = true; more && rows.MoveNext();)
            {
                more = rows.Line < _firstLine || goesOn(rows);
            }
        }
        catch (InputException)
        {
            // The reading meets the same fault, after any that come before it.
        }
    }
}
