using Hawkline.Data.Clocks;
using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Databento;

/// <summary>Recognises Databento's files and their schemas.</summary>
internal sealed class DatabentoFormat : IFormat
{
    private const string Useful = "Order mbo, mbp-10, mbp-1 or trades, which have a record for every event.";

    private static readonly DatabentoSchema[] RichestFirst =
    [
        DatabentoSchema.Mbo,
        DatabentoSchema.Mbp10,
        DatabentoSchema.Mbp1,
        DatabentoSchema.Cmbp1,
        DatabentoSchema.Trades,
    ];

    public Recognition? Recognise(FileHead file)
    {
        if (file.Content == Content.Dbn)
        {
            return new Recognition(Confidence.Certain, () => OfDbn(file.Source, file.Reading));
        }

        int header = file.Sample.Rows.FindIndex(row =>
            Has(row, "ts_event") && (Has(row, "rtype") || (Has(row, "action") && Has(row, "side")))
        );
        return header < 0 || Has(file.Sample.Rows[header], "type") || file.Reading.Given.TypeColumn is not null
            ? null
            : new Recognition(Confidence.Certain, () => OfRows(file.Source, file.Sample, header, file.Reading));
    }

    private static Input OfDbn(Source source, Reading reading)
    {
        const int TradesWithQuotes = 3;
        using var head = new DbnFile(source, reading.Quiet());
        DatabentoSchema schema = head.Metadata.Schema switch
        {
            0 => DatabentoSchema.Mbo,
            1 or TradesWithQuotes => DatabentoSchema.Mbp1,
            2 => DatabentoSchema.Mbp10,
            4 => DatabentoSchema.Trades,
            14 => DatabentoSchema.Cmbp1,
            DbnMetadata.Mixed => RichestFirst.Intersect(head.FirstKinds()).Cast<DatabentoSchema?>().FirstOrDefault(),
            _ => null,
        }
            ?? throw InputException.At(
                source.Name,
                $"this DBN file holds bars, samples or reference data (schema {Words.Count(head.Metadata.Schema)}). {Useful}"
            );
        return Of(source, schema, head.Metadata.Schema == TradesWithQuotes, (_, reading) =>
            new DbnFile(source, reading) { Schema = schema }
        );
    }

    private static Input OfRows(Source source, Sample sample, int header, Reading reading)
    {
        string[] names = sample.Rows[header];
        int action = ColumnNames.Find(names, "action");
        DatabentoSchema schema =
            action < 0
                ? throw InputException.At(source.Name, $"this Databento file has no column 'action', as with bars and samples. {Useful}")
            : Has(names, "bid_px_02") ? DatabentoSchema.Mbp10
            : Has(names, "bid_pb_00") ? DatabentoSchema.Cmbp1
            : Has(names, "bid_px_00") ? DatabentoSchema.Mbp1
            : Has(names, "order_id") ? DatabentoSchema.Mbo
            : DatabentoSchema.Trades;
        bool onlyTrades =
            schema is DatabentoSchema.Mbp1 or DatabentoSchema.Cmbp1
            && FirstRows.Of(source, header + 1, [action], reading).Take(FirstRows.Enough).Select(row => row[0]).ToList() is var actions
            && actions.Contains("T")
            && actions.TrueForAll(each => each.Length != 1 || each == "T");
        return Of(source, schema, onlyTrades, (levels, reading) =>
            new DatabentoTable(source, header, names, schema == DatabentoSchema.Mbo ? 0 : Math.Max(levels, onlyTrades ? 1 : 0), reading)
        );
    }

    private static bool Has(string[] names, string name) => ColumnNames.FindAny(names, ColumnNames.Bare(name)) >= 0;

    /// <summary>TBBO has the quotes only at trades, which does not tell what moved them, so it is read as trades alone.</summary>
    private static Input Of(Source source, DatabentoSchema schema, bool onlyTrades, Func<int, Reading, IDatabentoFile> open)
    {
        int levelsInFile =
            onlyTrades || schema == DatabentoSchema.Trades ? 0
            : schema is DatabentoSchema.Mbo or DatabentoSchema.Mbp10 ? Depth.MostLevels
            : 1;
        return new Input(levelsInFile == 0 ? InputKind.Trades : InputKind.Book, [source], (scheme, reading) =>
        {
            if (onlyTrades)
            {
                reading.Note($"{source.Name} has the quotes only at its trades, and was read as trades alone.");
            }

            int levels = BookColumns.LevelsToRead(reading.Options.Columns, levelsInFile);
            var feed = new DatabentoFeed(source.Name, onlyTrades ? DatabentoSchema.Trades : schema, other => open(levels, other), reading)
            {
                Orders = schema == DatabentoSchema.Mbo ? Scheme.RecorderFor(reading) : null,
            };
            reading.Zones.Add(reading.Options.TimeZone ?? Zone.NameOf(0));
            return new MarketDays(
                source.Name,
                new MarketClock(reading) { IsDated = true },
                levels,
                new BookUnits(MarketCells.PerCurrency),
                reading
            )
            {
                Orders = feed.Orders,
            }.Read(levels > 0 ? new UnsidedTrades(source.Name, reading).Sign(feed.Rows()) : feed.Rows(), scheme);
        })
        { IsCutIntoDays = true };
    }
}
