using Hawkline.Data.Clocks;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>Warns of a column that looks like an instrument or a sequence's key, in a table that was read as one episode.</summary>
internal static class KeyColumns
{
    /// <summary>Where the rows are in time order, the values of a key are mixed, and so show early.</summary>
    private const int SurveyedRows = 100_000;

    private static readonly string[] OfSequences =
    [
        "", "seq", "sequence", "episode", "session", "user", "run", "trial", "path", "realization", "realisation", "replicate", "cascade",
        "subject", "patient", "customer", "case", "series",
    ];

    public static void Warn(string path, TableHeader header, RowsAhead ahead, bool isInOrder, Reading reading)
    {
        Key[] keys =
        [
            .. Enumerable
                .Range(0, header.Names.Length)
                .Where(column => column != header.Time && column != header.Type && MayBeKey(header.Names[column], isInOrder))
                .Where(column => reading.Options.Columns?.Contains(header.Names[column], StringComparer.OrdinalIgnoreCase) != true)
                .Select(column => new Key(column, KeyNames.IsInstrument(header.Names[column]))),
        ];
        if (keys.Length == 0)
        {
            return;
        }

        int rows = 0;
        ahead.Scan(row =>
        {
            Array.ForEach(keys, key => key.See(row[key.Column]));
            return ++rows < SurveyedRows || (!isInOrder && Array.Exists(keys, key => key.Values.Count < 2));
        });

        // A value for each row, as a trade's number has, makes no sequences.
        foreach (Key key in keys.Where(key => key.Values.Count > 1 && (key.IsInstrument || 4L * key.Values.Count <= 3L * key.Rows)))
        {
            string name = OtherClocks.Argument(header.Names[key.Column]);
            reading.Warn(
                $"{path}: column {Words.Quote(header.Names[key.Column])} looks like "
                    + $"{(key.IsInstrument ? "an instrument" : "a sequence's key")}, "
                    + $"and its values ({Words.List(key.Values.Take(3))}{(key.Values.Count > 3 ? ", ..." : "")}) were read as one series. "
                    + "To keep them apart, give "
                    + $"{OptionName.EpisodeColumn.With(name)}{(key.IsInstrument ? $", or {OptionName.TypeColumn.With(name)}" : "")}."
            );
        }
    }

    private static bool MayBeKey(string name, bool isInOrder) =>
        KeyNames.IsInstrument(name)
        || (KeyNames.Has(OfSequences, name) && ColumnNames.Bare(name) is not ("" or "name" or "code" or "index"))
        || (!isInOrder && name.EndsWith("_id", StringComparison.OrdinalIgnoreCase))
        || (!isInOrder && ColumnNames.Bare(name) is "day" or "group" or "sample");

    private sealed class Key(int column, bool isInstrument)
    {
        public int Column => column;

        public bool IsInstrument => isInstrument;

        public HashSet<string> Values { get; } = [];

        public int Rows { get; private set; }

        public void See(ReadOnlySpan<char> cell)
        {
            if (!cell.IsEmpty && Values.Count < SurveyedRows)
            {
                Values.GetAlternateLookup<ReadOnlySpan<char>>().Add(cell);
                Rows++;
            }
        }
    }
}
