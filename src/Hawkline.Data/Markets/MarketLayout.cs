using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>A table that may be trades or quotes, and which of its columns is which.</summary>
internal sealed record MarketLayout
{
    private readonly int[] _columns;

    public MarketLayout(Source source, string[] names, int headerRows, Reading reading)
    {
        (Source, Names, HeaderRows) = (source, names, headerRows);
        _columns = Array.ConvertAll(Enum.GetValues<Role>(), role => ColumnMap.Find(names, role, reading));
        IsPlainlyMarket =
            reading.Options.Map is not null
            || (IsTrades && Has(Role.Side) && Has(Role.Size))
            || (
                // A table of covariates may have quotes too, beside the columns that a model is to take from it.
                (
                    reading.Options.Settings.Scheme is not null
                    || source.FileName.Contains(IsTrades ? "trade" : "quote", StringComparison.OrdinalIgnoreCase)
                )
                && !(reading.Options.Columns ?? [])
                    .Except(["size", "price", "bid_size", "ask_size"])
                    .Any(column => ColumnNames.Find(names, column) >= 0)
            );
    }

    public Source Source { get; }

    public string[] Names { get; }

    /// <summary>The rows before the data.</summary>
    public int HeaderRows { get; }

    public bool IsTrades => Has(Role.Price);

    public Dialect Dialect { get; private init; } = Dialect.None;

    public bool IsVendors => Dialect != Dialect.None;

    /// <summary>Whether it is market data even without a partner. If not, it is then an event table of one type.</summary>
    public bool IsPlainlyMarket { get; }

    /// <summary>The sizes at levels 2 and 3 of Tardis.dev's snapshots, bid before ask, if the file has them.</summary>
    public int[] DepthColumns =>
        Array.ConvertAll(["bids1amount", "asks1amount", "bids2amount", "asks2amount"], (string name) => ColumnNames.FindAny(Names, name))
            is var found
        && !found.Contains(-1)
            ? found
            : [];

    /// <summary>The column, or −1.</summary>
    public int this[Role role] => _columns[(int)role];

    /// <summary>The layout, or null for an event table: one that has types, or neither prices nor quotes.</summary>
    public static MarketLayout? Of(Source source, Sample sample, Reading reading)
    {
        foreach (
            (int index, string[] names) in sample
                .Rows.Take(Sample.MostTitleLines)
                .TakeWhile(row => row.Length < 2 || !row.Any(CellText.IsTime))
                .Index()
        )
        {
            if (reading.Given.Map is null && (reading.Given.TypeColumn is not null || ColumnNames.FindType(names, reading) >= 0))
            {
                return null;
            }

            var layout = new MarketLayout(source, names, index + 1, reading);
            if (layout.Has(Role.Time) && (layout.IsTrades || (layout.Has(Role.Bid) && layout.Has(Role.Ask))))
            {
                return layout;
            }
        }

        return null;
    }

    /// <summary>The same columns, read by a vendor's rules.</summary>
    public MarketLayout In(Dialect dialect) => this with { Dialect = dialect };

    public bool Has(Role role) => this[role] >= 0;
}
