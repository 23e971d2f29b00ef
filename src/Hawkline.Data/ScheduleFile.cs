using System.Globalization;
using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Simulation;
using Hawkline.Text;
using Hawkline.Trading;

namespace Hawkline.Data;

/// <summary>
/// Reads a table of child orders. It has the columns <c>time</c> and <c>size</c>, and <c>price</c> if some are limit orders. With
/// <c>weight</c> in place of <c>size</c>, the sizes are scaled to the order's quantity.
/// </summary>
public static class ScheduleFile
{
    private const string Example = "Give a table with the header time,size and a row for each order, such as 30,100.";

    /// <summary>Reads CSV, or any other form that an event table may have.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Only its encoding and its decimal mark are used.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="InputException">The file is missing or wrong. The message gives the line, the cause and the mend.</exception>
    public static Schedule Read(string path, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        var own = new ReadOptions { Encoding = options?.Encoding, DecimalMark = options?.DecimalMark };
        Reading reading = ReadOption.Begin(own, progress: null, cancellationToken);
        using RowReader file = RowFiles.Open(Source.OfFile(path), reading);
        Header header = ReadHeader(file, reading);
        (var rows, List<ScheduleRow> orders) = (new DataRows(file, header.Names, header.Time, file.MoveNext(), reading), []);
        while (rows.MoveNext())
        {
            if (ReadRow(file, header, rows.TimeUnit) is { Order.Size: > 0 } order)
            {
                orders.Add(order);
            }

            if (orders.Count > Schedule.MostOrders)
            {
                throw file.Fault($"a schedule may have {Words.Count(Schedule.MostOrders)} orders. Give fewer and larger ones.");
            }
        }

        return orders.Count > 0
            ? Schedule.OfRows(orders, header.HasWeights, path, [.. reading.Notes, .. reading.Warnings])
            : throw file.Fault(0, $"there is no order with a size above 0. {Example}");
    }

    private static Header ReadHeader(RowReader file, Reading reading)
    {
        (string[] Names, int Line) widest = ([], 1);
        for (int above = 0; above <= Sample.MostTitleLines && file.MoveNext(); above++)
        {
            string[] names = [.. Enumerable.Range(0, file.Count).Select(index => file.Label(index).ToString())];
            if (new Header(names, reading) is { Time: >= 0, Size: >= 0 } header)
            {
                if (above > 0)
                {
                    reading.Note($"{file.Path}: the header is on line {Words.Count(file.Line)}, and the text above it was passed over.");
                }

                header.Check(file, reading);
                return header;
            }

            widest = names.Length > widest.Names.Length ? (names, file.Line) : widest;
        }

        throw file.Fault(
            widest.Line,
            widest.Names.Length == 0
                ? $"the file is empty. {Example}"
                : $"a schedule needs the columns 'time' and 'size'; the line holds "
                    + $"{Words.List(widest.Names.Select(name => Words.Quote(name)), 12)}. {Example}"
        );
    }

    private static ScheduleRow ReadRow(RowReader file, Header header, string? unitRow)
    {
        InputException Wrong(int column, string wanted) =>
            file.Fault(
                $"{Words.Quote(header.Names[column])} is {(file[column].IsEmpty ? "empty" : Words.Quote(file[column]))}. Give {wanted}."
            );

        ReadOnlySpan<char> time = file.Number(header.Time);
        if (!TimeText.TryParse(time, out decimal seconds))
        {
            throw Wrong(header.Time, "the time after the start, such as 30 or 500ms, or a time of day, such as 14:00:30");
        }

        if (Words.TryNumber(time, out _))
        {
            seconds *= TimeText.UnitInName(unitRow ?? "") ?? TimeText.Unit(unitRow) ?? TimeText.UnitInName(header.Names[header.Time]) ?? 1;
        }

        bool isPercent = header.HasWeights && file[header.Size] is [.., '%'];
        if (
            !NumberText.TryParse(isPercent ? file[header.Size][..^1].Trim() : file.Number(header.Size), out double size)
            || size is not (>= 0 and < 1e18)
        )
        {
            throw Wrong(header.Size, "a number of 0 or more, whether the order buys or sells");
        }

        decimal? price = null;
        string limitText = header.Price < 0 ? "" : file[header.Price].ToString().ToUpperInvariant();
        if (limitText is not ("" or "MARKET" or "MKT" or "NA" or "NAN" or "NULL"))
        {
            // A double has been through binary, and fifteen digits give back the price that was meant.
            price = NumberText.TryParse(file.Number(header.Price), out double limit) && Math.Abs(limit) < 1e18
                ? decimal.Parse(limit.ToString("G15", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture)
                : throw Wrong(header.Price, "a limit price, or nothing for a market order");
        }

        Side? side = header.Side < 0 ? null : file[header.Side].ToString().ToUpperInvariant() switch
        {
            "BUY" or "B" or "BID" or "1" => Side.Buy,
            "SELL" or "S" or "ASK" or "-1" => Side.Sell,
            _ => throw Wrong(header.Side, "buy or sell"),
        };
        return new ScheduleRow(
            new ScheduledOrder(seconds, isPercent ? size / 100 : size, price), InputPlace.Of(file.Path, file.LineWord, file.Line), side
        );
    }

    /// <summary>Which column is which, or −1.</summary>
    private sealed class Header(string[] names, Reading reading)
    {
        public string[] Names => names;

        public int Time { get; } =
            ColumnNames.FindTime(names, reading) is >= 0 and int time ? time : ColumnNames.FindAny(names, "offset", "lag");

        public int Size { get; } =
            ColumnNames.FindAny(names, "size", "quantity", "qty", "shares", "volume", "amount", "weight", "fraction");

        public int Price { get; } = ColumnNames.FindAny(names, "price", "limit", "limitprice", "px");

        public int Side { get; } = ColumnNames.FindAny(names, "side", "direction");

        public bool HasWeights => ColumnNames.Bare(names[Size]) is "weight" or "fraction";

        /// <summary>A column that is not read may be a misspelt price, so it is named.</summary>
        public void Check(RowReader file, Reading notes)
        {
            int[] used = [.. ((int[])[Time, Size, Price, Side]).Where(column => column >= 0)];
            string[] others = [.. names.Where((name, column) => name.Length > 0 && !used.Contains(column))];
            if (Array.Find(others, name => used.Any(column => ColumnNames.Bare(names[column]) == ColumnNames.Bare(name))) is { } twice)
            {
                throw file.Fault($"two columns are named {Words.Quote(twice)}. Remove one.");
            }

            if (others.Length > 0)
            {
                notes.Note(
                    $"{file.Path}: a schedule has time, size or weight, price and side, so these columns were left out: "
                        + $"{Words.List(others, 5)}."
                );
            }
        }
    }
}
