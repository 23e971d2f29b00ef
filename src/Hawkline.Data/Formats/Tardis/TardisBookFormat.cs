using Hawkline.Data.Formats.Books;
using Hawkline.Data.Markets;
using Hawkline.Data.Rows;

namespace Hawkline.Data.Formats.Tardis;

/// <summary>Tardis.dev's <c>incremental_book_L2</c>, in which a row gives the new size at one price.</summary>
internal sealed class TardisBookFormat : IFormat
{
    public Recognition? Recognise(FileHead file) =>
        BookLayout.Find(file, names => ColumnNames.FindAny(names, "issnapshot") >= 0) is { } layout
            ? BookLayout.Claim(layout.In(Dialect.OfVendor), (table, hasTrades) => new TardisBook(table, hasTrades).Rows())
            : null;
}
