using System.Formats.Tar;
using Hawkline.Text;

namespace Hawkline.Data.Sources;

/// <summary>
/// A tar archive, which has no index, so one pass makes it. A large compressed one is unpacked from its start whenever an earlier
/// entry is asked for.
/// </summary>
internal sealed class TarFile(Func<Stream> open, List<(ArchiveEntry Entry, long Offset)> places) : IArchiveFile
{
    /// <summary>A compressed archive that unpacks to no more is held in memory, so that its entries can be read in any order.</summary>
    private const long MostHeldBytes = 256_000_000;

    private Stream? _stream;

    public IEnumerable<ArchiveEntry> Entries => places.Select(place => place.Entry);

    /// <summary>Lists the entries, and returns what opens a copy of the archive.</summary>
    public static Func<IArchiveFile> Index(Source source, Reading reading)
    {
        using SourceStream stream = source.Open(reading);
        using var tar = new TarReader(stream, leaveOpen: true);
        List<(ArchiveEntry, long)> places = [];
        List<string> links = [];
        while (places.Count + links.Count <= Limits.ArchiveEntries && Next(tar, source) is { } entry)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            string name = entry.Name.StartsWith("./", StringComparison.Ordinal) ? entry.Name[2..] : entry.Name;
            if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile or TarEntryType.ContiguousFile)
            {
                places.Add((new ArchiveEntry(places.Count, name, entry.Length, Checksum: 0, IsEncrypted: false), stream.Position));
            }
            else if (entry.EntryType is TarEntryType.HardLink or TarEntryType.SymbolicLink)
            {
                links.Add(name);
            }
        }

        if (places.Count + links.Count > Limits.ArchiveEntries)
        {
            throw Archive.TooManyFiles(source.Name);
        }

        if (links.Count > 0)
        {
            reading.Warn($"{source.Name}: these are links, and were not read: {Words.List(links, 5)}. To read them, unpack the archive.");
        }

        // The compression's checksum comes last.
        stream.CopyTo(Stream.Null);
        bool seeks = (!stream.IsUnpacked && source.Archive is null) || stream.Position <= MostHeldBytes;
        return () => new TarFile(() => seeks ? source.OpenSeekable(reading) : source.Open(reading), places);
    }

    public Stream Open(int index)
    {
        (ArchiveEntry entry, long offset) = places[index];
        if (_stream is null || (!_stream.CanSeek && _stream.Position > offset))
        {
            _stream?.Dispose();
            _stream = open();
        }

        if (_stream.CanSeek)
        {
            _stream.Position = offset;
        }
        else
        {
            using var passed = new Slice(_stream, offset - _stream.Position);
            passed.CopyTo(Stream.Null);
        }

        return new Slice(_stream, entry.Length);
    }

    public void Dispose() => _stream?.Dispose();

    private static TarEntry? Next(TarReader tar, Source source)
    {
        try
        {
            TarEntry? entry = tar.GetNextEntry();
            return entry is PaxTarEntry pax && pax.ExtendedAttributes.ContainsKey("GNU.sparse.major") ? throw Sparse(null) : entry;
        }
        catch (NotSupportedException fault)
        {
            throw Sparse(fault);
        }

        InputException Sparse(Exception? fault) =>
            InputException.At(source.Name, "it holds a sparse file, or another kind of entry that is not read. Unpack it first.", fault!);
    }

    /// <summary>The next so many bytes. It leaves their stream open.</summary>
    private sealed class Slice(Stream inner, long length) : ForwardStream
    {
        private long _left = length;

        public override int Read(Span<byte> buffer)
        {
            int read = _left == 0 ? 0 : inner.Read(buffer[..(int)Math.Min(buffer.Length, _left)]);
            _left -= read;
            return read;
        }
    }
}

/// <summary>What an archive's index says of one file. A checksum of zero is taken for none.</summary>
internal sealed record ArchiveEntry(int Index, string Name, long Length, uint Checksum, bool IsEncrypted);
