using System.Buffers;
using Microsoft.Win32.SafeHandles;

namespace Hawkline.Estimation.Objectives.Streamed.Steps;

/// <summary>Blocks in order: the first few in memory, and the rest in a temporary file. Several threads may read it at once.</summary>
internal sealed class BlockStore(long mostInMemory) : IDisposable
{
    private readonly List<(BlockShape Shape, byte[]? Kept, long Offset)> _blocks = [];
    private SafeFileHandle? _file;
    private long _inMemory,
        _onDisk;
    private int _largest;

    public long MostInMemory => mostInMemory;

    public IEnumerable<BlockShape> Shapes => _blocks.Select(block => block.Shape);

    /// <summary>Adds a block, which <paramref name="fill"/> writes.</summary>
    public void Add(BlockShape shape, Action<StepBlock> fill)
    {
        bool keep = _inMemory + shape.Bytes <= mostInMemory;
        byte[] bytes = keep ? new byte[shape.Bytes] : ArrayPool<byte>.Shared.Rent(shape.Bytes);
        fill(new StepBlock(shape, bytes));
        _blocks.Add((shape, keep ? bytes : null, _onDisk));
        if (keep)
        {
            _inMemory += shape.Bytes;
            return;
        }

        Spill(bytes.AsSpan(0, shape.Bytes));
        ArrayPool<byte>.Shared.Return(bytes);
    }

    /// <summary>The blocks, or those whose index is wanted. Each is valid until the next is asked for.</summary>
    public IEnumerable<StepBlock> Read(CancellationToken cancellation, Func<int, bool>? wanted = null)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(_largest);
        try
        {
            foreach ((_, (BlockShape shape, byte[]? kept, long offset)) in _blocks.Index().Where(at => wanted?.Invoke(at.Index) ?? true))
            {
                cancellation.ThrowIfCancellationRequested();
                for (int done = 0; kept is null && done < shape.Bytes;)
                {
                    int read = RandomAccess.Read(_file!, buffer.AsSpan(done, shape.Bytes - done), offset + done);
                    done += read > 0 ? read : throw new EndOfStreamException("The fit's temporary file was cut short.");
                }

                yield return new StepBlock(shape, kept ?? buffer);
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    public void Dispose()
    {
        _file?.Dispose();
        _blocks.Clear();
    }

    private void Spill(ReadOnlySpan<byte> bytes)
    {
        try
        {
            if (_file is null)
            {
                // Without a name, the file goes when the process does, however that ends.
                string path = Path.GetTempFileName();
                _file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
                File.Delete(path);
            }

            RandomAccess.Write(_file, bytes, _onDisk);
            (_onDisk, _largest) = (_onDisk + bytes.Length, Math.Max(_largest, bytes.Length));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            string cause = fault is ArgumentOutOfRangeException ? Text.OutputStream.TooLarge : fault.Message.TrimEnd('.');
            throw new IOException(
                $"The fit keeps long data in a temporary file, and could not write it in {Path.GetTempPath()}: {cause}. "
                    + "Set TMPDIR (on Windows, TMP) to a folder with room.",
                fault
            );
        }
    }
}
