using System.Text.Json;
using Hawkline.Data.Sources;
using Parquet.Meta;

namespace Hawkline.Data.Rows;

/// <summary>
/// What a Parquet file says of its columns' types and the package would lose or refuse: nanoseconds, half precision, and the zones and
/// durations that Arrow and pandas keep in the metadata.
/// </summary>
internal sealed class ParquetTypes
{
    private readonly Dictionary<SchemaElement, StoredTime?> _times = [];
    private readonly HashSet<SchemaElement> _halves = [];
    private readonly Dictionary<string, string> _zones = [];
    private readonly Dictionary<string, StoredTime> _durations = [];

    /// <summary>Leaves such columns as plain integers or bytes, so call it before the package builds its schema.</summary>
    public ParquetTypes(FileMetaData file, string path, Reading reading)
    {
        TakeAnnotations(file);
        try
        {
            string? Value(string key) => file.KeyValueMetadata?.Find(pair => pair.Key == key)?.Value;
            if (Value("ARROW:schema") is { } schema)
            {
                ArrowColumn.ReadSchema(Convert.FromBase64String(schema), _zones, _durations);
            }
            else if (Value("pandas") is { } pandas)
            {
                ReadPandas(pandas);
            }
        }
        catch (Exception fault) when (SourceStream.IsDamage(fault))
        {
            reading.Warn(
                $"{path}: the metadata of Arrow or pandas could not be read, so zoned times are in UTC, and durations are plain numbers. "
                    + $"If there are any, give {OptionName.TimeZone} or {OptionName.TimeUnit}."
            );
        }
    }

    public bool IsHalf(SchemaElement element) => _halves.Contains(element);

    /// <summary>How a column at the top of the schema stores times, if it does.</summary>
    public StoredTime? TimeOf(SchemaElement element, string path, Reading reading) =>
        _times[element] switch
        {
            { IsUnixTime: true } time when _zones.TryGetValue(element.Name, out string? zone) =>
                time.InZone(zone, path, element.Name, reading),
            null when element.Type == Parquet.Meta.Type.INT64 => _durations.GetValueOrDefault(element.Name),
            var time => time,
        };

    private static StoredTime? TimeOf(SchemaElement element) =>
        element switch
        {
            { LogicalType.TIMESTAMP: { } stamp } => new(UnitOf(stamp.Unit), hasDate: true, stamp.IsAdjustedToUTC ? TimeZoneInfo.Utc : null),
            { LogicalType.TIME: { } clock } => new(UnitOf(clock.Unit), hasDate: false),
            { LogicalType.DATE: not null } or { ConvertedType: ConvertedType.DATE } => new(StoredTime.DayUnit, hasDate: true),
            { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } => new(1_000_000, hasDate: true, TimeZoneInfo.Utc),
            { ConvertedType: ConvertedType.TIMESTAMP_MICROS } => new(1000, hasDate: true, TimeZoneInfo.Utc),
            { ConvertedType: ConvertedType.TIME_MILLIS } => new(1_000_000, hasDate: false),
            { ConvertedType: ConvertedType.TIME_MICROS } => new(1000, hasDate: false),
            { Type: Parquet.Meta.Type.INT96 } => new(1, hasDate: true, TimeZoneInfo.Utc),
            _ => null,
        };

    private static long UnitOf(Parquet.Meta.TimeUnit unit) =>
        unit.NANOS is not null ? 1
        : unit.MICROS is not null ? 1000
        : 1_000_000;

    private void TakeAnnotations(FileMetaData file)
    {
        // The package takes the lengths of shared prefixes for characters, though they are bytes, and so garbles text that is not ASCII.
        HashSet<string> prefixed =
        [
            .. file
                .RowGroups.SelectMany(group => group.Columns)
                .Where(chunk => chunk.MetaData?.Encodings.Contains(Encoding.DELTA_BYTE_ARRAY) == true)
                .SelectMany(chunk => chunk.MetaData!.PathInSchema),
        ];
        foreach (SchemaElement element in file.Schema)
        {
            bool isText = element.LogicalType?.STRING is not null || element.ConvertedType == ConvertedType.UTF8;
            if (element.LogicalType?.FLOAT16 is not null)
            {
                _halves.Add(element);
            }

            _times[element] = TimeOf(element);
            if (_times[element] is not null || IsHalf(element) || (isText && prefixed.Contains(element.Name)))
            {
                (element.LogicalType, element.ConvertedType) = (null, null);
            }

            if (element.Type == Parquet.Meta.Type.INT96)
            {
                (element.Type, element.TypeLength) = (Parquet.Meta.Type.FIXED_LEN_BYTE_ARRAY, 12);
            }
        }
    }

    /// <summary>fastparquet keeps the zones only here.</summary>
    private void ReadPandas(string json)
    {
        using JsonDocument document = JsonDocument.Parse(json);
        foreach (JsonElement column in document.RootElement.GetProperty("columns").EnumerateArray())
        {
            if (
                column.TryGetProperty("metadata", out JsonElement metadata)
                && metadata.ValueKind == JsonValueKind.Object
                && metadata.TryGetProperty("timezone", out JsonElement zone)
                && (column.TryGetProperty("field_name", out JsonElement name) || column.TryGetProperty("name", out name))
            )
            {
                _zones[name.ToString()] = zone.ToString();
            }
        }
    }
}
