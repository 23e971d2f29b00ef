using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Tells from the first rows what the header leaves open: an event table, trades, trades with quotes, or orders.</summary>
internal sealed class LayoutSurvey(MarketLayout layout, Sample sample, Reading reading)
{
    /// <summary>The layout with what the rows show, or null for an event table.</summary>
    public MarketLayout? Complete()
    {
        int type = ColumnNames.FindType(layout.Names, reading);
        string[] types = WordsIn(type);
        if (types.Length == 0)
        {
            bool isMixed = layout.IsTrades && layout.HasBidAndAsk && HasRowsOfQuotesAlone();
            return layout with
            {
                IsMixed = isMixed,
                IsPlainlyMarket = layout.IsPlainlyMarket || (isMixed && layout.Has(Role.BidSize) && !layout.HasCovariates),
                OrderColumn = OrderColumn(),
            };
        }

        bool isOrders = types.Any(MarketWords.IsRemoval);
        return reading.Given.Map is null && (isOrders || reading.Options.TypeColumn is not null || Scheme.KnownTypes(types) is not null)
            ? null
            : WithTypes(type, types) with
            {
                OrderColumn = isOrders ? layout.Names[type] : OrderColumn(),
            };
    }

    /// <summary>Types may tell trades from quotes, or be the trades' sides, or say something else of each trade.</summary>
    private MarketLayout WithTypes(int type, string[] types)
    {
        RowKind[] kinds = Array.ConvertAll(types, word => MarketWords.Kind(word));
        bool hasQuotes = layout.IsTrades && layout.HasBidAndAsk && kinds.Contains(RowKind.Quote),
            hasTrades = layout.IsTrades && kinds.Contains(RowKind.Trade),
            isMarket =
                reading.Given.Map is not null || ((hasQuotes || reading.Options.Settings.Scheme is not null) && !layout.HasCovariates),
            areSides = layout.SideRole is null && !hasTrades && types.All(word => MarketWords.Side(word) is 1 or -1);
        return (areSides ? layout.WithSides(type) : layout) with
        {
            KindColumn = hasQuotes || hasTrades ? type : -1,
            IsMixed = hasQuotes || (hasTrades && kinds.Contains(RowKind.Bid) && kinds.Contains(RowKind.Ask)),
            IsPlainlyMarket = isMarket,
            HasOwnTypes = !isMarket,
        };
    }

    /// <summary>A file of trades with the quotes at each has no rows of quotes alone, but for a rare faulty one.</summary>
    private bool HasRowsOfQuotesAlone()
    {
        List<string[]> rows = [.. Rows(layout[Role.Price], layout[Role.Size], layout[Role.Bid], layout[Role.Ask])];
        return 20 * rows.Count(row => (IsMissing(row[0]) || (layout.Has(Role.Size) && IsNone(row[1]))) && !row[2..].All(IsNone))
            > rows.Count;

        static bool IsMissing(string cell) => MarketWords.IsMissing(cell);
        static bool IsNone(string cell) => IsMissing(cell) || (Words.TryNumber(cell, out double value) && value == 0);
    }

    /// <summary>The column that shows the rows to be orders or changes of a book, if one does.</summary>
    private string? OrderColumn()
    {
        if (!layout.IsTrades)
        {
            return null;
        }

        int column = ColumnNames.FindAny(layout.Names, "firstupdateid", "pricelevel");
        if (column < 0)
        {
            column = ColumnNames.FindAny(layout.Names, "action", "event", "updatetype", "updateaction", "msgtype", "messagetype", "op");
            string[] words = column < 0 ? [] : [.. Rows(column).Select(row => row[0]).Distinct()];
            column = words.Any(MarketWords.IsRemoval) || (words.Contains("A") && words.Intersect(["C", "D", "X"]).Any()) ? column : -1;
        }

        column = column < 0 ? OrderEvidence.ColumnOfRemovals(layout, reading) : column;
        return column < 0 ? null : layout.Names[column];
    }

    /// <summary>The head that is at hand serves for an event table, of which a solid archive may hold thousands.</summary>
    private string[] WordsIn(int column)
    {
        static string[] Distinct(IEnumerable<string?> cells) =>
            [.. cells.OfType<string>().Where(cell => !MarketWords.IsMissing(cell)).Distinct()];
        if (column < 0)
        {
            return [];
        }

        string[] head =
            layout.Source.ContentOf(reading) == Content.Text
                ? Distinct(sample.Rows.Skip(layout.HeaderRows).Select(row => row.ElementAtOrDefault(column)))
                : [];
        return head.Length > 0 && Scheme.KnownTypes(head) is not null ? head : Distinct(Rows(column).Select(row => row[0]));
    }

    private IEnumerable<string[]> Rows(params int[] columns) =>
        FirstRows
            .Of(layout.Source, layout.HeaderRows, [layout[Role.Time], .. columns], reading)
            .Take(FirstRows.Enough)
            .Where(row => row[0].AsSpan().ContainsAnyInRange('0', '9'))
            .Select(row => row[1..]);
}
