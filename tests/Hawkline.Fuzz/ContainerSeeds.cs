using System.Formats.Tar;
using System.Text;

namespace Hawkline.Fuzz;

/// <summary>Made-up files of the formats that hold a table and are not CSV.</summary>
internal static class ContainerSeeds
{
    private static readonly string[] Lines =
    [
        """
            {"time": 0.5, "type": "a", "book": {"bid": 1e3, "ask": NaN}, "tags": [1, {}]}
            // A comment
            {"type": "\u00e9", "time": "1.5", "late": true, "episode": null},
            """,
        """
            {"timestamp": 1704205800000, "price": "10.01", "amount": 2, "side": "buy"}
            {"timestamp": 1704205800500, "price": 10, "amount": 1, "side": "sell"}
            """,
        """{"time": "2024-01-31T09:30:00.5+01:00", "bid": 10, "ask": 10.01, "x": -Infinity}""",
    ];

    public static IEnumerable<byte[]> JsonLines() => Lines.Select(Encoding.UTF8.GetBytes);

    /// <summary>A tar archive, and the tests' Arrow, Parquet, xlsx and xz files.</summary>
    public static IEnumerable<byte[]> Binary() =>
        Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Containers")).Order().Select(File.ReadAllBytes).Append(Tar());

    private static byte[] Tar()
    {
        using var packed = new MemoryStream();
        using (var tar = new TarWriter(packed))
        {
            tar.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, "a.jsonl") { DataStream = new MemoryStream(JsonLines().First()) });
        }

        return packed.ToArray();
    }
}
