using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>A table that may be trades or quotes, and which of its columns is which.</summary>
internal sealed record MarketLayout
{
    public MarketLayout(Source source, string[] names, int headerRows, Reading reading)
    {
        (Source, Names, HeaderRows) = (source, names, headerRows);
        Columns = Array.ConvertAll(Enum.GetValues<Role>(), role => ColumnMap.Find(names, role, reading));
        Role[] sides = Array.FindAll([Role.BuyerMaker, Role.Side, Role.MakerSide], Has);
        SideRole = sides.OrderByDescending(role => ColumnMap.Names(names, role, reading)).Cast<Role?>().FirstOrDefault();
        HasCovariates = (reading.Options.Columns ?? [])
            .Except(["size", "price", "bid_size", "ask_size"])
            .Any(column => ColumnNames.Find(names, column) >= 0);
        IsPlainlyMarket =
            reading.Options.Map is not null
            || (IsTrades && SideRole is not null && Has(Role.Size))
            || ((reading.Options.Settings.Scheme is not null || IsNamedSo) && !HasCovariates);
    }

    public Source Source { get; }

    public string[] Names { get; }

    /// <summary>The rows before the data.</summary>
    public int HeaderRows { get; }

    public bool IsTrades => Has(Role.Price);

    public bool HasBidAndAsk => Has(Role.Bid) && Has(Role.Ask);

    /// <summary>Whether the file's name says "trade" or "quote", whichever it holds.</summary>
    public bool IsNamedSo => Source.FileName.Contains(IsTrades ? "trade" : "quote", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether it has rows of quotes among its trades.</summary>
    public bool IsMixed { get; init; }

    public bool GivesQuotes => IsMixed || !IsTrades;

    /// <summary>The column that says which rows are trades and which are quotes, or −1.</summary>
    public int KindColumn { get; init; } = -1;

    /// <summary>The role that gives the trades' sides: one that the user named, or else the first that it has.</summary>
    public Role? SideRole { get; private init; }

    /// <summary>Whether a model is to take other columns from it. A table of covariates may have prices and quotes too.</summary>
    public bool HasCovariates { get; }

    /// <summary>Whether it has a column of types, and so is an event table unless it is paired.</summary>
    public bool HasOwnTypes { get; init; }

    /// <summary>The name of a column that shows its rows to be orders, which are never read as trades.</summary>
    public string? OrderColumn { get; init; }

    public Dialect Dialect { get; private init; } = Dialect.None;

    public bool IsVendors => Dialect != Dialect.None;

    /// <summary>Whether it is market data even without a partner. If not, it is then an event table.</summary>
    public bool IsPlainlyMarket { get; init; }

    /// <summary>The sizes at levels 2 and 3 of Tardis.dev's snapshots, bid before ask, if the file has them.</summary>
    public int[] DepthColumns =>
        Array.ConvertAll(["bids1amount", "asks1amount", "bids2amount", "asks2amount"], (string name) => ColumnNames.FindAny(Names, name))
            is var found
        && !found.Contains(-1)
            ? found
            : [];

    private int[] Columns { get; init; }

    /// <summary>The column, or −1.</summary>
    public int this[Role role] => Columns[(int)role];

    /// <summary>The layout, or null for an event table: one with the types of a scheme, or with neither prices nor quotes.</summary>
    public static MarketLayout? Of(Source source, Sample sample, Reading reading)
    {
        foreach (
            (int index, string[] names) in sample
                .Rows.Take(Sample.MostTitleLines)
                .TakeWhile(row => row.Length < 2 || !row.Any(CellText.IsTime))
                .Index()
        )
        {
            if (reading.Given is { Map: null, TypeColumn: not null })
            {
                return null;
            }

            var layout = new MarketLayout(source, names, index + 1, reading);
            if (layout.Has(Role.Time) && (layout.IsTrades || layout.HasBidAndAsk))
            {
                return new LayoutSurvey(layout, sample, reading).Complete();
            }
        }

        return null;
    }

    /// <summary>The same columns, read by a vendor's rules.</summary>
    public MarketLayout In(Dialect dialect) => this with { Dialect = dialect };

    /// <summary>The same, with the aggressors' sides in this column.</summary>
    public MarketLayout WithSides(int column) =>
        this with
        {
            Columns = [.. Columns.Select((old, role) => role == (int)Role.Side ? column : old)],
            SideRole = Role.Side,
        };

    /// <summary>The same, with the times in this column.</summary>
    public MarketLayout WithTimes(int column) =>
        this with { Columns = [.. Columns.Select((old, role) => role == (int)Role.Time ? column : old)] };

    public bool Has(Role role) => this[role] >= 0;
}
