using Hawkline.Data.Markets;
using Hawkline.Data.Rows;

namespace Hawkline.Data.Formats.Tardis;

/// <summary>Tardis.dev's trades, quotes and snapshots of the book.</summary>
internal sealed class TardisFormat : IFormat
{
    public Recognition? Recognise(FileHead file) =>
        file.Layout is not { } layout ? null
        : ColumnNames.FindAny(layout.Names, "issnapshot") >= 0
            ? Recognition.Refusal(
                Confidence.Likely,
                file,
                "these are Tardis.dev's changes of the book, without a side or an amount. Save them with all their columns."
            )
        : ColumnNames.FindAny(layout.Names, "localtimestamp") >= 0 ? Recognition.Of(Confidence.Likely, layout.In(DialectOf(file)))
        : null;

    private static Dialect DialectOf(FileHead file) =>
        file.Source.FileName.Contains("liquidations", StringComparison.OrdinalIgnoreCase) ? new LiquidationsDialect() : Dialect.OfVendor;
}
