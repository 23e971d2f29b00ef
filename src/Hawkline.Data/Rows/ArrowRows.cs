using System.Buffers;
using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using Apache.Arrow.Memory;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>An Arrow file or stream, which is also Feather of version 2, as a header and rows of text. One batch is in memory.</summary>
internal sealed class ArrowRows : RowReader
{
    private readonly Stream _stream;
    private readonly Reading _reading;
    private readonly Allocator _allocator;
    private readonly ArrowStreamReader _reader;
    private readonly ArrowColumn[] _columns;
    private RecordBatch? _batch;
    private int _row;

    private ArrowRows(Source source, Stream stream, Reading reading)
        : base(source.Name)
    {
        (_stream, _reading, _allocator, Line) = (stream, reading, new Allocator(source), -1);
        bool isFile = stream.ReadByte() == 'A';
        if (!isFile && !EndsWithMarker(stream))
        {
            reading.Warn($"{Path}: the Arrow stream has no end marker, so it may be cut off. Check its last row, or fetch it again.");
        }

        stream.Position = 0;
        _reader = isFile
            ? new ArrowFileReader(stream, _allocator, new CompressionCodecFactory(), leaveOpen: true)
            : new ArrowStreamReader(stream, _allocator, new CompressionCodecFactory(), leaveOpen: true);
        IReadOnlyList<Field> fields = _reader.Schema.FieldsList;
        _columns = [.. fields.Select((field, index) => ArrowColumn.For(field, index, Path, reading)).OfType<ArrowColumn>()];
        Count = _columns.Length;
        LeftOutColumns.Note(Path, fields.Select(field => field.Name).Except(_columns.Select(column => column.Name)), reading);
    }

    public override Sample Sample => new(',', Count > 0 ? [System.Array.ConvertAll(_columns, column => column.Name)] : []);

    public override string LineWord => "row";

    public override ReadOnlySpan<char> this[int index] => TextAt(index, asValue: false);

    public static RowReader Open(Source source, Reading reading)
    {
        Stream stream = source.OpenSeekable(reading);
        try
        {
            return new ArrowRows(source, stream, reading);
        }
        catch (Exception fault) when (SourceStream.IsDamage(fault))
        {
            stream.Dispose();
            throw Undecodable(source.Name, fault);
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

        if ((Line & 0xFFFF) == 0)
        {
            _reading.Reach((double)_stream.Position / _stream.Length);
        }

        for (_row++; _batch is null || _row >= _batch.Length; _row = 0)
        {
            if ((_batch = NextBatch()) is null)
            {
                return false;
            }
        }

        return true;
    }

    public override void Dispose()
    {
        _reader.Dispose();
        _stream.Dispose();
    }

    private static bool EndsWithMarker(Stream stream)
    {
        Span<byte> last = stackalloc byte[8];
        stream.Position = stream.Length - last.Length;
        stream.ReadExactly(last);
        return last is [0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0];
    }

    private static InputException Undecodable(string path, Exception fault) => SourceStream.Undecodable(path, "the Arrow data", fault);

    private RecordBatch? NextBatch()
    {
        try
        {
            _reading.Cancellation.ThrowIfCancellationRequested();
            RecordBatch? batch = _reader.ReadNextRecordBatch();

            // Runs and nulls take no room, so each row counts too.
            _allocator.Spend(batch?.Length ?? 0);
            return batch;
        }
        catch (Exception fault) when (SourceStream.IsDamage(fault))
        {
            throw Undecodable(Path, fault);
        }
    }

    private ReadOnlySpan<char> TextAt(int index, bool asValue)
    {
        try
        {
            return index >= Count ? default
                : Line == 0 ? _columns[index].Name
                : _columns[index].TextAt(_batch!.Column(_columns[index].Index), _row, asValue);
        }
        catch (Exception fault) when (SourceStream.IsDamage(fault))
        {
            throw SourceStream.Undecodable(Path, $"column {Words.Quote(_columns[index].Name)}", fault, Line);
        }
    }

    /// <summary>Keeps to the limit on expansion. Its memory is managed, so a dictionary may outlive its batch.</summary>
    private sealed class Allocator(Source source) : MemoryAllocator
    {
        private double _left = source.MostUnpackedBytes;

        public void Spend(int bytes)
        {
            if ((_left -= bytes) < 0)
            {
                throw SourceStream.TooLarge(source.Name);
            }
        }

        protected override IMemoryOwner<byte> AllocateInternal(int length, out int bytesAllocated)
        {
            Spend(bytesAllocated = length);
            return new Bytes(new byte[length]);
        }
    }

    private sealed class Bytes(byte[] bytes) : IMemoryOwner<byte>
    {
        public Memory<byte> Memory => bytes;

        public void Dispose() { }
    }
}
