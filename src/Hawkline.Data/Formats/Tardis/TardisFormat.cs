using Hawkline.Data.Formats.Books;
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

/// <summary>Tardis.dev's liquidations have the columns of its trades, so only the file's name tells them apart.</summary>
internal sealed class LiquidationsDialect : Dialect
{
    public override string? SecondChoice => "liquidations";

    public override void Tell(MarketLayout layout, Reading reading) =>
        reading.Note($"{layout.Source.Name} holds liquidations, which are only some of the market's trades.");
}

/// <summary>Tardis.dev's <c>incremental_book_L2</c>, in which a row gives the new size at one price.</summary>
internal sealed class TardisBookFormat : IFormat
{
    public Recognition? Recognise(FileHead file) =>
        BookLayout.Find(file, names => ColumnNames.FindAny(names, "issnapshot") >= 0) is { } layout
            ? BookLayout.Claim(layout.In(Dialect.OfVendor), (table, hasTrades) => new TardisBook(table, hasTrades).Rows())
            : null;
}
