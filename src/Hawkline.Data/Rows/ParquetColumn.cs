using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace Hawkline.Data.Rows;

/// <summary>One row group of one Parquet column, whose cells are given as the text that reads back exactly. A null is empty.</summary>
internal abstract class ParquetColumn(DataField column)
{
    private delegate ReadOnlySpan<char> Format<T>(T value, char[] buffer);

    public string Name => column.Name;

    public bool IsReal => column.ClrType == typeof(double) || column.ClrType == typeof(float) || column.ClrType == typeof(BigDecimal);

    /// <summary>The row group that is loaded.</summary>
    public int Group { get; set; } = -1;

    private DataField Field => column;

    /// <summary>The column, or null if its type has no use in a table.</summary>
    public static ParquetColumn? For(DataField field, StoredTime? time, bool isHalf) =>
        (Type.GetTypeCode(field.ClrType), time) switch
        {
            (TypeCode.Int64, { }) => new Typed<long>(field, (value, text) => time.Format(value, text))
            {
                ValueFormat = time.IsDuration ? (value, _) => time.Seconds(value) : null,
            },
            (TypeCode.Int32, { }) => new Typed<int>(field, (value, text) => time.Format(value, text)),
            (TypeCode.Boolean, _) => new Typed<bool>(field, (value, _) => StoredNumber.FormatFlag(value)),
            (TypeCode.SByte, _) => Numbers<sbyte>(field),
            (TypeCode.Byte, _) => Numbers<byte>(field),
            (TypeCode.Int16, _) => Numbers<short>(field),
            (TypeCode.UInt16, _) => Numbers<ushort>(field),
            (TypeCode.Int32, _) => Numbers<int>(field),
            (TypeCode.UInt32, _) => Numbers<uint>(field),
            (TypeCode.Int64, _) => Numbers<long>(field),
            (TypeCode.UInt64, _) => Numbers<ulong>(field),
            (TypeCode.Single, _) => Numbers<float>(field),
            (TypeCode.Double, _) => Numbers<double>(field),
            _ when field.ClrType == typeof(BigDecimal) => new Typed<BigDecimal>(field, (value, _) =>
                StoredNumber.FormatDecimal(value.UnscaledValue, value.Scale)
            ),
            _ when field.ClrType == typeof(ReadOnlyMemory<char>) => new Typed<ReadOnlyMemory<char>>(field, (value, _) => value.Span),
            _ when field.ClrType == typeof(ReadOnlyMemory<byte>) => new Typed<ReadOnlyMemory<byte>>(field, (value, text) =>
                isHalf && value.Length == 2 ? StoredNumber.FormatHalf(BinaryPrimitives.ReadHalfLittleEndian(value.Span), text)
                : time is null || value.Length != 12 ? Encoding.UTF8.GetString(value.Span)
                : time.Format(value.Span, text)
            ),
            _ => null,
        };

    public abstract void Load(Stream file, ParquetRowGroupReader group, CancellationToken cancellation);

    /// <summary>A cell. With <paramref name="asValue"/>, a duration is its seconds.</summary>
    public abstract ReadOnlySpan<char> TextAt(int row, bool asValue);

    private static Typed<T> Numbers<T>(DataField field)
        where T : struct, INumber<T> => new(field, (value, text) => StoredNumber.Format(value, text));

    private sealed class Typed<T>(DataField field, Format<T> format) : ParquetColumn(field)
        where T : struct
    {
        private readonly char[] _text = new char[64];
        private T[] _values = [];

        /// <summary>Where each row's value is, or −1. Empty for a column without nulls.</summary>
        private int[] _places = [];

        public Format<T>? ValueFormat { get; init; }

        public override void Load(Stream file, ParquetRowGroupReader group, CancellationToken cancellation)
        {
            (_values, _places) = (new T[group.RowCount], new int[Field.MaxDefinitionLevel > 0 ? group.RowCount : 0]);
            if (_values is bool[] flags)
            {
                ParquetFlags.Read(file, group.GetMetadata(Field)!.MetaData!, flags, _places);
            }
            else
            {
                Memory<int>? levels = _places.Length > 0 ? _places.AsMemory() : (Memory<int>?)null;
                group.ReadRawAsync<T>(Field, _values, levels, repetitionLevels: null, cancellation).AsTask().GetAwaiter().GetResult();
            }

            for (int row = 0, next = 0; row < _places.Length; row++)
            {
                _places[row] = _places[row] > 0 ? next++ : -1;
            }
        }

        public override ReadOnlySpan<char> TextAt(int row, bool asValue) =>
            (_places.Length > 0 ? _places[row] : row) is >= 0 and int place
                ? (asValue ? ValueFormat ?? format : format)(_values[place], _text)
                : default;
    }
}
