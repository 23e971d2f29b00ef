using Hawkline.Data.Rows;

namespace Hawkline.Data.Formats.Taq;

/// <summary>NYSE's Daily TAQ, and its copies from WRDS and the R package highfrequency.</summary>
internal sealed class TaqFormat : IFormat
{
    public Recognition? Recognise(FileHead file) =>
        file.Layout is { } layout && (TaqDialect.IsDaily(layout.Names) || IsCopy(layout.Names))
            ? Recognition.Of(Confidence.Likely, layout.In(new TaqDialect(layout.Names)))
            : null;

    private static bool IsCopy(string[] names) =>
        ColumnNames.FindAny(names, "ex", "symroot") >= 0 && ColumnNames.FindAny(names, "dt", "timem", "ofr", "cond", "corr") >= 0;
}
