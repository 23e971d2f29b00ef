using Hawkline.Data.Sources;
using Hawkline.Text;
using Parquet;
using Parquet.Schema;

namespace Hawkline.Data.Rows;

/// <summary>A Parquet file as a header and rows of text. A column is decoded only when a cell of it is asked for.</summary>
internal sealed class ParquetRows : RowReader
{
    private readonly Stream _stream;
    private readonly ParquetReader _reader;
    private readonly ParquetColumn[] _columns;
    private readonly Reading _reading;
    private readonly long _rows;
    private int _group = -1;
    private (int Next, int Count) _inGroup;

    private ParquetRows(string path, Stream stream, Reading reading)
        : base(path)
    {
        (_stream, _reading, Line) = (stream, reading, -1);
        CheckFooter(path, stream);
        _reader = ParquetReader
            .CreateAsync(stream, new ParquetOptions { UseBigDecimal = true }, leaveStreamOpen: true, reading.Cancellation)
            .GetAwaiter()
            .GetResult();

        var types = new ParquetTypes(_reader.Metadata!, path, reading);
        IReadOnlyList<Field> fields = _reader.Schema.Fields;
        _columns =
        [
            .. fields
                .OfType<DataField>()
                .Where(field => !field.IsArray)
                .Select(field =>
                    ParquetColumn.For(field, types.TimeOf(field.SchemaElement!, path, reading), types.IsHalf(field.SchemaElement!))
                )
                .OfType<ParquetColumn>(),
        ];
        (Count, _rows) = (_columns.Length, _reader.RowGroups.Sum(group => group.RowCount));
        LeftOutColumns.Note(path, fields.Select(field => field.Name).Except(_columns.Select(column => column.Name)), reading);
    }

    public override Sample Sample => new(',', Count > 0 ? [Array.ConvertAll(_columns, column => column.Name)] : []);

    public override string LineWord => "row";

    public override ReadOnlySpan<char> this[int index] => TextAt(index, asValue: false);

    public static RowReader Open(Source source, Reading reading)
    {
        Stream stream = source.OpenSeekable(reading);
        try
        {
            return new ParquetRows(source.Name, stream, reading);
        }
        catch (Exception fault) when (SourceStream.IsDamage(fault))
        {
            stream.Dispose();
            throw SourceStream.Undecodable(source.Name, "the Parquet footer", fault);
        }
    }

    public override ReadOnlySpan<char> Value(int index) => TextAt(index, asValue: true);

    public override bool IsReal(int index) => _columns[index].IsReal || base.IsReal(index);

    public override bool MoveNext()
    {
        if (++Line == 0)
        {
            return Count > Limits.Columns ? throw TooManyColumns() : Count > 0;
        }

        while (_inGroup.Next >= _inGroup.Count && ++_group < _reader.RowGroups.Count)
        {
            long rows = _reader.RowGroups[_group].RowCount;
            _inGroup =
                rows <= Math.Min(Array.MaxLength, Math.Max(Limits.FreeExpansionBytes, Limits.Expansion * _stream.Length) / sizeof(long))
                    ? (0, (int)rows)
                    : throw SourceStream.TooLarge(Path);
        }

        if ((Line & 0xFFFF) == 0)
        {
            _reading.Reach((double)Line / _rows);
        }

        return _inGroup.Next++ < _inGroup.Count;
    }

    public override void Dispose() => _stream.Dispose();

    /// <summary>The package never returns from a footer that ends inside a number.</summary>
    private static void CheckFooter(string path, Stream stream)
    {
        try
        {
            using var file = new BinaryReader(stream, System.Text.Encoding.UTF8, leaveOpen: true);
            stream.Seek(-8, SeekOrigin.End);
            int length = file.ReadInt32();
            if (!file.ReadBytes(4).AsSpan().SequenceEqual("PAR1"u8) || length < 0 || length > stream.Length - 12)
            {
                throw new InvalidDataException("it does not end in Parquet's footer");
            }

            stream.Seek(-8L - length, SeekOrigin.End);
            using var footer = new BinaryReader(new MemoryStream(file.ReadBytes(length)));
            Thrift.ReadStruct(footer, fields: null);
            stream.Position = 0;
        }
        catch (Exception fault) when (SourceStream.IsDamage(fault))
        {
            throw SourceStream.Damaged(path, fault);
        }
    }

    private ReadOnlySpan<char> TextAt(int index, bool asValue) =>
        index >= Count ? default
        : Line == 0 ? _columns[index].Name
        : Loaded(index).TextAt(_inGroup.Next - 1, asValue);

    private ParquetColumn Loaded(int index)
    {
        ParquetColumn column = _columns[index];
        if (column.Group != _group)
        {
            try
            {
                column.Load(_stream, _reader.RowGroups[_group], _reading.Cancellation);
                column.Group = _group;
            }
            catch (Exception fault) when (SourceStream.IsDamage(fault))
            {
                throw SourceStream.Undecodable(Path, $"column {Words.Quote(column.Name)}", fault);
            }
        }

        return column;
    }
}
