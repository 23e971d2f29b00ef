using System.IO.Compression;
using System.Text;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Tests.Support;
using SharpCompress.Writers.SevenZip;

namespace Hawkline.Tests.Data;

/// <summary>What the readers' tests share.</summary>
internal static class Reads
{
    public static readonly ReadOptions Level1 = new() { Settings = new() { Scheme = "level1" } };

    public static EventData Bytes(byte[] bytes, ReadOptions options = null, string name = "data") =>
        Accounted(EventReader.Read(new MemoryStream(bytes), name, options, progress: null, Check.Token));

    public static EventData Text(string text, ReadOptions options = null, string name = "data") =>
        Bytes(Encoding.UTF8.GetBytes(text), options, name);

    public static EventData Paths(ReadOptions options, params string[] paths) =>
        Accounted(EventReader.ReadAll(paths, options, progress: null, Check.Token));

    /// <summary>The events as "clock type", with a bar between episodes.</summary>
    public static string Events(this EventData data) =>
        string.Join(
            " | ",
            data.Episodes.Select(series =>
                string.Join(
                    ", ",
                    Enumerable
                        .Range(0, series.Rows)
                        .Where(row => series.TypeAt(row) is not null)
                        .Select(row => $"{series.ClockAt(row)} {series.TypeAt(row)}")
                )
            )
        );

    /// <summary>Every row's time, type and values.</summary>
    public static string[] Table(this EventData data, params string[] columns) =>
        [
            .. data.Episodes.SelectMany(series =>
                Enumerable
                    .Range(0, series.Rows)
                    .Select(row =>
                        string.Join(
                            ',',
                            [
                                series.ClockAt(row),
                                series.TypeAt(row),
                                .. (columns.Length > 0 ? columns.Select(series.GetColumn) : series.Columns).Select(column =>
                                    column.TextAt(row)
                                ),
                            ]
                        )
                    )
            ),
        ];

    public static string Skipped(this EventData data) =>
        string.Join(", ", data.Rows.Skipped.Select(skip => FormattableString.Invariant($"{skip.Key} {skip.Value}")));

    public static void Noted(this EventData data, params string[] parts) => Check.Mentions(string.Join('\n', data.Notes), parts);

    /// <summary>The files packed as gz, zst, zip or 7z. The first two take one file.</summary>
    public static byte[] Pack(string kind, params (string Name, byte[] Bytes)[] files)
    {
        using var packed = new MemoryStream();
        if (kind is "gz" or "zst")
        {
            using Stream stream = kind == "gz" ? new GZipStream(packed, CompressionLevel.Optimal) : new ZstdSharp.CompressionStream(packed);
            stream.Write(files.Single().Bytes);
        }
        else if (kind == "zip")
        {
            using var zip = new ZipArchive(packed, ZipArchiveMode.Create);
            foreach ((string name, byte[] bytes) in files)
            {
                using Stream entry = zip.CreateEntry(name, bytes.Length < 1000 ? CompressionLevel.NoCompression : CompressionLevel.Optimal)
                    .Open();
                entry.Write(bytes);
            }
        }
        else
        {
            using var archive = new SevenZipWriter(packed, new SevenZipWriterOptions());
            Array.ForEach(files, file => archive.Write(file.Name, new MemoryStream(file.Bytes), DateTime.UnixEpoch));
        }

        return packed.ToArray();
    }

    private static string ClockAt(this EventSeries series, int row) => Hawkline.Text.TimeText.Exact(series.Clock(series.Times[row]));

    private static EventData Accounted(EventData data)
    {
        Assert.Equal(data.Rows.Read, data.Rows.Used + data.Rows.Merged + data.Rows.Skipped.Values.Sum());
        return data;
    }
}
