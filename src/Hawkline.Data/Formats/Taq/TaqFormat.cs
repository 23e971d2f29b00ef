using Hawkline.Data.Rows;
using Hawkline.Data.Sources;

namespace Hawkline.Data.Formats.Taq;

/// <summary>NYSE's Daily TAQ, and its copies from WRDS and the R package highfrequency.</summary>
internal sealed class TaqFormat : IFormat
{
    public Recognition? Recognise(FileHead file) =>
        file.Layout is { } layout && (TaqDialect.IsDaily(layout.Names) || IsCopy(layout.Names))
            ? Recognition.Of(Confidence.Likely, layout.In(new TaqDialect(file.Source.FileName, layout.Names)))
        : file.Content == Content.Text && file.Layout is null && IsFixedWidth(file)
            ? Recognition.Refusal(
                Confidence.Likely,
                file,
                "this is Daily TAQ in its old fixed-width layout, which is not read. Use the layout with bars between the cells, "
                    + "or the same day from WRDS."
            )
        : null;

    /// <summary>After a line with the date, each has the time in digits, the exchange's letter, and a symbol padded to 16 places.</summary>
    private static bool IsFixedWidth(FileHead file)
    {
        using var text = new StreamReader(file.Source.OpenHead(file.Reading));
        string[] lines = [.. text.ReadToEnd().Split('\n', 5).Skip(1).Take(3).Where(line => line.Length > 1)];
        return lines.Length > 0
            && lines.All(line =>
                line.Length >= 70
                && line.AsSpan().IndexOfAnyExceptInRange('0', '9') is (9 or 12 or 15) and int exchange
                && !line.AsSpan(exchange, 2).ContainsAnyExceptInRange('A', 'Z')
                && line[exchange + 16] == ' '
                && !line.AsSpan().ContainsAny(",;|\t")
            );
    }

    private static bool IsCopy(string[] names) =>
        ColumnNames.FindAny(names, "ex", "symroot") >= 0 && ColumnNames.FindAny(names, "dt", "timem", "ofr", "cond", "corr") >= 0;
}
