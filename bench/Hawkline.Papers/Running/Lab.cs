using System.Text.Json;
using System.Text.Json.Serialization;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Text;

namespace Hawkline.Papers.Running;

/// <summary>Runs one study's seeded repetitions, and keeps each result in a file, so that a run can be resumed or extended.</summary>
internal sealed class Lab(string study, Settings settings, TextWriter log)
{
    private const int Shortest = 100;

    private static readonly JsonSerializerOptions Json = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new ModelConverter() },
    };

    public string? Malaria => settings.Malaria;

    /// <summary>How many repetitions to run, given the default and the number of a full run.</summary>
    public int Count(int usual, int full) => Math.Min(settings.Repetitions ?? usual, full);

    /// <summary>The length of a path, in time or in events, which a trial shortens.</summary>
    public int Length(double whole) => (int)Math.Max(Math.Min(whole, Shortest), whole * settings.Scale);

    /// <summary>Measures with the seeds 1 to count, side by side.</summary>
    public T[] Repeat<T>(string job, int count, Func<int, Execution, T> measure) => Run(job, count, count, measure);

    /// <summary>The same, one at a time: for a measure that is timed, or that needs much memory.</summary>
    public T[] InTurn<T>(string job, int count, Func<int, Execution, T> measure) => Run(job, count, 1, measure);

    private static T Read<T>(string file)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(File.ReadAllText(file), Json)!;
        }
        catch (JsonException fault)
        {
            throw new InputException($"{file}: this is not a result of this study. Delete it, or leave out --resume.", fault);
        }
    }

    private T[] Run<T>(string job, int count, int atOnce, Func<int, Execution, T> measure)
    {
        string folder = Path.Combine(settings.Folder, settings.Scale < 1 ? $"results-{settings.Scale}" : "results", study, job);
        Directory.CreateDirectory(folder);
        if (!settings.Resume)
        {
            // Left in place, the later repetitions of an earlier and longer run would be resumed with these.
            Array.ForEach(Directory.GetFiles(folder, "*.json"), File.Delete);
        }

        string FileOf(int seed) => Path.Combine(folder, $"{seed}.json");
        int[] missing = [.. Enumerable.Range(1, count).Where(seed => !File.Exists(FileOf(seed)))];
        if (missing.Length > 0)
        {
            log.Write($"{study}/{job}: {Words.Count(missing.Length, "repetition")}");
            (Execution all, TimeSpan start) = (Execution.With(settings.Threads, CancellationToken.None), Environment.CpuUsage.TotalTime);
            Execution across = all with { Threads = Math.Min(all.Threads, Math.Min(atOnce, missing.Length)) };
            across.For(missing.Length, (at, _) =>
            {
                T result = measure(missing[at], all with { Threads = all.Threads / across.Threads });
                TextFiles.Write(FileOf(missing[at]), text => text.Write(JsonSerializer.Serialize(result, Json)));
            });
            log.WriteLine($" in {(Environment.CpuUsage.TotalTime - start).TotalSeconds:F1} CPU seconds");
        }

        return [.. Enumerable.Range(1, count).Select(seed => Read<T>(FileOf(seed)))];
    }

    /// <summary>A model is kept as in its own file.</summary>
    private sealed class ModelConverter : JsonConverter<HawkesModel>
    {
        public override HawkesModel Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            HawkesModel.FromJson(JsonElement.ParseValue(ref reader).GetRawText());

        public override void Write(Utf8JsonWriter writer, HawkesModel value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value.ToJson());
    }
}
