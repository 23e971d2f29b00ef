using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>Opens a source as rows, however they are stored. A format's package is loaded only for a file of that format.</summary>
internal static class RowFiles
{
    public static RowReader Open(Source source, Reading reading) =>
        source.ContentOf(reading) switch
        {
            Content.Parquet => ParquetRows.Open(source, reading),
            Content.Arrow => ArrowRows.Open(source, reading),
            Content.Workbook => WorkbookRows.Open(source, reading),
            Content.JsonLines => JsonRows.Open(source, reading),
            Content.Unsupported => throw source.Refusal(reading),
            _ => OpenText(source, reading),
        };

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

    /// <summary>The first rows, or only the header of a Parquet or Arrow file.</summary>
    public static Sample SampleOf(Source source, Reading reading)
    {
        Content content = source.ContentOf(reading);
        if (content is Content.Parquet or Content.Arrow or Content.Workbook or Content.JsonLines or Content.Unsupported)
        {
            using RowReader rows = Open(source, reading.Quiet());
            return rows.Sample;
        }

        using var text = new DecodedText(source.Name, source.OpenHead(reading), reading.Quiet());
        return Sample.Of(text.Head, reading);
    }
}

/// <summary>The columns of a typed file that have no use in a table, such as lists.</summary>
internal static class LeftOutColumns
{
    public static void Note(string path, IEnumerable<string> names, Reading reading)
    {
        if (names.ToList() is { Count: > 0 } leftOut)
        {
            reading.Note($"{path}: these columns hold neither numbers, text nor times, and were left out: {Words.List(leftOut, 5)}.");
        }
    }
}
