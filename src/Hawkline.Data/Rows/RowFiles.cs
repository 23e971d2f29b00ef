using Hawkline.Data.Sources;

namespace Hawkline.Data.Rows;

/// <summary>Opens a source as rows, whether it is text or Parquet.</summary>
internal static class RowFiles
{
    public static RowReader Open(Source source, Reading reading) =>
        source.ContentOf(reading) == Content.Parquet ? ParquetRows.Open(source, reading) : OpenText(source, reading);

    public static DelimitedReader OpenText(Source source, Reading reading)
    {
        SourceStream stream = source.Open(reading);
        try
        {
            return new DelimitedReader(source.Name, new DecodedText(source.Name, stream, reading), reading);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>The first rows of a text file, or the header of a Parquet file.</summary>
    public static Sample SampleOf(Source source, Reading reading)
    {
        if (source.ContentOf(reading) == Content.Parquet)
        {
            using RowReader rows = ParquetRows.Open(source, reading.Quiet());
            return rows.Sample;
        }

        using var text = new DecodedText(source.Name, source.OpenHead(reading), reading.Quiet());
        return Sample.Of(text.Head, reading);
    }
}
