using System.IO.MemoryMappedFiles;

namespace Hawkline.Fuzz;

/// <summary>The input that is being run, in memory that the supervisor shares, so that it outlives a stack overflow.</summary>
internal sealed class CurrentInput : IDisposable
{
    private const int LengthAt = 8,
        BytesAt = 12;

    private readonly MemoryMappedFile _file;
    private readonly MemoryMappedViewAccessor _view;

    public CurrentInput(string folder, string target)
    {
        _file = MemoryMappedFile.CreateFromFile(
            new FileStream(Path.Combine(folder, $"{target}.current"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite),
            mapName: null,
            BytesAt + Mutator.MostBytes,
            MemoryMappedFileAccess.ReadWrite,
            HandleInheritability.None,
            leaveOpen: false
        );
        _view = _file.CreateViewAccessor();
        _view.Write(0, 0L);
    }

    /// <summary>The number of inputs that have been started.</summary>
    public long Execution => _view.ReadInt64(0);

    public byte[] Bytes
    {
        get
        {
            byte[] bytes = new byte[_view.ReadInt32(LengthAt)];
            _view.SafeMemoryMappedViewHandle.ReadSpan(BytesAt, bytes.AsSpan());
            return bytes;
        }
    }

    public void Start(ReadOnlySpan<byte> input)
    {
        _view.SafeMemoryMappedViewHandle.WriteSpan(BytesAt, input);
        _view.Write(LengthAt, input.Length);
        _view.Write(0, Execution + 1);
    }

    public void Dispose()
    {
        _view.Dispose();
        _file.Dispose();
    }
}
