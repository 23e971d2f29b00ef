using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Apache.Arrow;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>One column of an Arrow file, whose cells are given as the text that reads back exactly. A null is empty.</summary>
internal sealed class ArrowColumn
{
    private readonly char[] _text = new char[256];
    private readonly StoredTime? _time;

    private ArrowColumn(int index, string name, IArrowType type, StoredTime? time) =>
        (Index, Name, IsReal, _time) = (index, name, type is FloatingPointType || IsDecimal(type), time);

    /// <summary>Its place in the file's schema.</summary>
    public int Index { get; }

    public string Name { get; }

    public bool IsReal { get; }

    /// <summary>The column, or null if its type has no use in a table.</summary>
    public static ArrowColumn? For(Field field, int index, string path, Reading reading)
    {
        IArrowType type = ValuesOf(field.DataType);
        StoredTime? time =
            type is TimestampType { Timezone: [_, ..] zone } ? TimeOf(type)!.InZone(zone, path, field.Name, reading) : TimeOf(type);
        bool isText = type is StringType or LargeStringType or StringViewType or BinaryType or LargeBinaryType or BinaryViewType;
        return time is not null || isText || type is NumberType or BooleanType or NullType || IsDecimal(type)
            ? new ArrowColumn(index, field.Name, type, time)
            : null;
    }

    /// <summary>Adds the zones and durations of a stored schema, by the names of their columns.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void ReadSchema(byte[] schema, Dictionary<string, string> zones, Dictionary<string, StoredTime> durations)
    {
        using var reader = new ArrowStreamReader(schema);
        foreach (Field field in reader.Schema.FieldsList)
        {
            if (ValuesOf(field.DataType) is TimestampType { Timezone: [_, ..] zone })
            {
                zones[field.Name] = zone;
            }
            else if (ValuesOf(field.DataType) is DurationType duration)
            {
                durations[field.Name] = TimeOf(duration)!;
            }
        }
    }

    /// <summary>A cell, valid until the next of this column. With <paramref name="asValue"/>, a duration is its seconds.</summary>
    public ReadOnlySpan<char> TextAt(IArrowArray array, int row, bool asValue) =>
        array switch
        {
            RunEndEncodedArray runs => TextAt(runs.Values, runs.FindPhysicalIndex(row), asValue),
            _ when array is NullArray || array.IsNull(row) => default,
            DictionaryArray coded => TextAt(coded.Dictionary, checked((int)WholeAt(coded.Indices, row)), asValue),
            _ when _time is { IsDuration: true } && asValue => _time.Seconds(WholeAt(array, row)),
            Date64Array dates => _time!.Format(Stamp.DayOf(dates.Values[row] / 1000), _text),
            _ when _time is not null => _time.Format(WholeAt(array, row), _text),
            DoubleArray numbers => StoredNumber.Format(numbers.Values[row], _text),
            BinaryArray bytes => Decode(bytes.GetBytes(row)),
            LargeBinaryArray bytes => Decode(bytes.GetBytes(row)),
            BinaryViewArray bytes => Decode(bytes.GetBytes(row)),
            FloatArray numbers => StoredNumber.Format(numbers.Values[row], _text),
            HalfFloatArray numbers => StoredNumber.FormatHalf(numbers.Values[row], _text),
            UInt64Array numbers => StoredNumber.Format(numbers.Values[row], _text),
            BooleanArray flags => StoredNumber.FormatFlag(flags.GetValue(row) == true),
            Apache.Arrow.Arrays.FixedSizeBinaryArray decimals => StoredNumber.FormatDecimal(
                new BigInteger(decimals.GetBytes(row)),
                ScaleOf(decimals.Data.DataType)!.Value
            ),
            _ => StoredNumber.Format(WholeAt(array, row), _text),
        };

    private static IArrowType ValuesOf(IArrowType type) =>
        type switch
        {
            DictionaryType coded => ValuesOf(coded.ValueType),
            RunEndEncodedType runs => ValuesOf(runs.ValuesDataType),
            _ => type,
        };

    private static bool IsDecimal(IArrowType type) => ScaleOf(type) is not null;

    private static int? ScaleOf(IArrowType type) =>
        type switch
        {
            Decimal32Type decimals => decimals.Scale,
            Decimal64Type decimals => decimals.Scale,
            Decimal128Type decimals => decimals.Scale,
            Decimal256Type decimals => decimals.Scale,
            _ => null,
        };

    private static StoredTime? TimeOf(IArrowType type) =>
        type switch
        {
            TimestampType stamp => new StoredTime(UnitOf(stamp.Unit), hasDate: true),
            DurationType duration => new StoredTime(UnitOf(duration.Unit), hasDate: false) { IsDuration = true },
            TimeType clock => new StoredTime(UnitOf(clock.Unit), hasDate: false),
            DateType => new StoredTime(StoredTime.DayUnit, hasDate: true),
            _ => null,
        };

    private static long UnitOf(Apache.Arrow.Types.TimeUnit unit) =>
        unit switch
        {
            Apache.Arrow.Types.TimeUnit.Second => Stamp.Second,
            Apache.Arrow.Types.TimeUnit.Millisecond => 1_000_000,
            Apache.Arrow.Types.TimeUnit.Microsecond => 1000,
            _ => 1,
        };

    private static long WholeAt(IArrowArray array, int row) =>
        array switch
        {
            PrimitiveArray<long> numbers => numbers.Values[row],
            PrimitiveArray<int> numbers => numbers.Values[row],
            PrimitiveArray<short> numbers => numbers.Values[row],
            PrimitiveArray<sbyte> numbers => numbers.Values[row],
            PrimitiveArray<uint> numbers => numbers.Values[row],
            PrimitiveArray<ushort> numbers => numbers.Values[row],
            PrimitiveArray<byte> numbers => numbers.Values[row],
            _ => checked((long)((PrimitiveArray<ulong>)array).Values[row]),
        };

    private ReadOnlySpan<char> Decode(ReadOnlySpan<byte> bytes) =>
        Encoding.UTF8.TryGetChars(bytes, _text, out int length) ? _text.AsSpan(0, length) : Encoding.UTF8.GetString(bytes);
}
