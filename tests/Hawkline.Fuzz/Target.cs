using System.Text;
using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Fuzz;

/// <summary>A parser, its seeds, and what must hold of whatever it accepts.</summary>
/// <param name="Name">Its name on the command line.</param>
/// <param name="Seeds">Inputs to start from.</param>
/// <param name="Run">Parses one input, and says whether it was accepted.</param>
internal sealed record Target(string Name, Func<IEnumerable<byte[]>> Seeds, Func<byte[], bool> Run)
{
    public static IReadOnlyList<string> Libraries { get; } = ["Hawkline.dll", "Hawkline.Data.dll"];

    public static IReadOnlyList<Target> All { get; } =
    [
        new("dbn", DbnSeeds.All, Dbn),
        new("itch", ItchSeeds.All, input => Events(input, "fuzz.itch")),
        new("tables", () => Paragraphs("tables.txt"), Table),
        new("levels", () => Paragraphs("levels.txt"), Table),
        new("orders", () => Paragraphs("orders.txt"), Table),
        new("jsonl", ContainerSeeds.JsonLines, Table),
        new("containers", ContainerSeeds.Binary, Table),
        new("times", () => Lines("times.txt"), Times),
        new("specs", () => Lines("specs.txt"), Spec),
        new("models", () => Directory.GetFiles(SeedFolder, "*.json", SearchOption.AllDirectories).Order().Select(Compact), Model),
    ];

    private static ReadOptions[] Headerless => [new() { TimeColumn = "2" }, new() { Header = "time,x" }];

    private static string SeedFolder => Path.Combine(AppContext.BaseDirectory, "Seeds");

    public static Target? Named(string name) => All.FirstOrDefault(target => target.Name == name);

    private static IEnumerable<byte[]> Lines(string file) => File.ReadLines(Path.Combine(SeedFolder, file)).Select(Encoding.UTF8.GetBytes);

    private static IEnumerable<byte[]> Paragraphs(string file) =>
        File.ReadAllText(Path.Combine(SeedFolder, file)).Split("\n\n").Select(Encoding.UTF8.GetBytes);

    /// <summary>Edits to indentation would be wasted.</summary>
    private static byte[] Compact(string path) => Encoding.UTF8.GetBytes(string.Concat(File.ReadLines(path).Select(line => line.Trim())));

    private static bool Dbn(byte[] input) => Events([.. "DBN"u8, .. input.AsSpan(Math.Min(3, input.Length))], "fuzz.dbn");

    /// <summary>Some lengths are read with the options of a file that has no header.</summary>
    private static bool Table(byte[] input) =>
        Events(input, "fuzz.csv", Headerless.ElementAtOrDefault(input.Length % 8));

    /// <summary>All the way to the events. Their columns are worked out only when they are read, so each is.</summary>
    private static bool Events(byte[] input, string name, ReadOptions? options = null)
    {
        using var stream = new MemoryStream(input);
        EventData data = EventReader.Read(stream, name, options);
        if (data.Rows.Read != data.Rows.Used + data.Rows.Merged + data.Rows.Skipped.Values.Sum())
        {
            throw new InvalidOperationException("The account of rows does not add up.");
        }

        foreach (EventSeries episode in data.Episodes)
        {
            for (int row = 0; row < episode.Rows; row++)
            {
                if (!(episode.Times[row] >= episode.Times[Math.Max(0, row - 1)]))
                {
                    throw new InvalidOperationException("The times are out of order.");
                }

                if (episode.Columns.FirstOrDefault(column => !IsSound(column, row)) is { } odd)
                {
                    throw new InvalidOperationException($"The column {odd.Name} holds {odd.TextAt(row)}.");
                }
            }
        }

        return true;
    }

    private static bool IsSound(Column column, int row) =>
        column is NumberColumn ? double.IsFinite(column.NumberAt(row)) : column.TextAt(row) is not null;

    private static bool Times(byte[] input)
    {
        string text = Encoding.UTF8.GetString(input);
        bool accepted = TimeText.TryParse(text, out decimal seconds) && double.IsFinite(TimeText.ToDouble(seconds));
        accepted |= StampText.TryOffset(text, out _);
        accepted |= StampText.TryTimeOfDay(text, out Stamp time) && IsSound(time);
        foreach (StampOrder order in Enum.GetValues<StampOrder>())
        {
            accepted |= StampText.TryParse(text, order, out Stamp stamp) && IsSound(stamp);
        }

        return accepted;
    }

    private static bool IsSound(Stamp stamp) =>
        stamp.Nanoseconds >= 0 && stamp.Nanoseconds < Stamp.Second && Math.Abs(stamp.Offset ?? 0) <= Stamp.Day
            ? true
            : throw new InvalidOperationException($"This is no time: {stamp}");

    private static bool Spec(byte[] input)
    {
        string expansion = ModelSpec.Parse(Encoding.UTF8.GetString(input)).Expansion;
        return ReadsBack(expansion, text => ModelSpec.Parse(text).Expansion);
    }

    private static bool Model(byte[] input) =>
        ReadsBack(HawkesModel.FromJson(Encoding.UTF8.GetString(input)).ToJson(), text => HawkesModel.FromJson(text).ToJson());

    /// <summary>What Hawkline writes, it must read as the same thing.</summary>
    private static bool ReadsBack(string written, Func<string, string> rewrite)
    {
        try
        {
            return rewrite(written) == written ? true : throw new InvalidOperationException($"This reads back differently: {written}");
        }
        catch (InputException refusal)
        {
            throw new InvalidOperationException($"This was written, and is refused: {written}", refusal);
        }
    }
}
