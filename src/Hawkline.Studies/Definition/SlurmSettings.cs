using System.Globalization;
using Hawkline.Text;

namespace Hawkline.Studies.Definition;

/// <summary>The table <c>[slurm]</c>. It changes where tasks run, and none of their results.</summary>
internal sealed record SlurmSettings
{
    public const string TimeForms = "a time limit as Slurm writes it, such as 02:00:00, 1-12 or UNLIMITED, or with a unit, such as 90m",
        MemoryForms = "a size such as 800M or 4G, or 0 for all of a machine's memory";

    public string? Partition { get; init; }

    public string? Account { get; init; }

    /// <summary>The limit of each job, as sbatch takes it.</summary>
    public string? Time { get; init; }

    /// <summary>The memory of each job, as sbatch takes it.</summary>
    public string? Memory { get; init; }

    public int Cpus { get; init; } = 1;

    /// <summary>Short tasks are packed into jobs of about this many seconds.</summary>
    public double? JobLength { get; init; }

    /// <summary>Tasks are packed more tightly rather than make more jobs than this.</summary>
    public int MostJobs { get; init; } = 1000;

    /// <summary>The most jobs of one array to run at once.</summary>
    public int? MostRunning { get; init; }

    /// <summary>Further arguments for sbatch.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];

    /// <summary>What the options give to <c>--clusters</c>, which sbatch also takes without its last letter.</summary>
    public string? Clusters =>
        Options.Select(option => option.Split('=', 2) is ["--clusters" or "--cluster", string names] ? names : null).LastOrDefault(names =>
            names is not null
        );

    public static SlurmSettings From(Setting table)
    {
        var settings = new SlurmSettings
        {
            Partition = table["partition"]?.Text,
            Account = table["account"]?.Text,
            Time = table["time"] is { } time ? TimeLimit(time.Text) ?? throw time.Wrong(TimeForms) : null,
            Memory = table["memory"] is { } memory ? MemoryLimit(memory.Text) ?? throw memory.Wrong(MemoryForms) : null,
            Cpus = table["cpus"]?.Count ?? 1,
            JobLength = table["job-length"] is { } length
                ? length.Time > 0
                    ? (double)length.Time
                    : throw length.Wrong("a duration above zero, such as \"10m\"")
                : null,
            MostRunning = table["max-running"]?.Count,
            Options = [.. (table["options"]?.Items ?? []).Select(SbatchOption)],
        };
        settings = settings with { MostJobs = table["max-jobs"]?.Count ?? settings.MostJobs };
        table.RefuseOthers();
        return settings;
    }

    /// <summary>Slurm's own spelling as it is, and a duration with a unit as minutes. Null for anything else.</summary>
    public static string? TimeLimit(string text) =>
        SecondsIn(text) is not null ? text
        : text is [.., >= 'a' and <= 'z'] && TimeText.TryParse(text, out decimal seconds) && seconds is > 0 and < 1e9m
            ? TimeText.Exact(Math.Ceiling(seconds / 60))
        : null;

    /// <summary>Slurm's own spelling as it is, and another size as megabytes. Null for anything else.</summary>
    public static string? MemoryLimit(string text) =>
        BytesIn(text) is not { } bytes ? null
        : text[..^1].All(char.IsAsciiDigit) && text[^1] is not ('B' or 'b') ? text
        : $"{Words.Exact(Math.Ceiling(bytes / 1048576.0))}M";

    /// <summary>A size in powers of 1,024. As in Slurm, a bare number is megabytes, and 0 stands for all that there is.</summary>
    public static long? BytesIn(string text)
    {
        string size = text.Trim().ToUpperInvariant();
        size = size is [.., 'K' or 'M' or 'G' or 'T', 'B'] or [.., 'K' or 'M' or 'G' or 'T', 'I', 'B'] ? size.TrimEnd('I', 'B') : size;
        int power = size.Length == 0 ? 0 : "KMGT".IndexOf(size[^1], StringComparison.Ordinal) + 1;
        return
            Words.TryNumber(power > 0 ? size[..^1] : size, out double number)
            && number * Math.Pow(1024, power > 0 ? power : 2) is (0 or (>= 1 and < 1e18)) and var bytes
            ? (long)bytes
            : null;
    }

    /// <summary>The seconds in M, M:S, H:M:S, D-H, D-H:M or D-H:M:S. No limit is 0, as in Slurm.</summary>
    public static double? SecondsIn(string? limit)
    {
        if (limit?.ToUpperInvariant() is "UNLIMITED" or "INFINITE" or "-1")
        {
            return 0;
        }

        string[] parts = (limit ?? "").Split('-', ':');
        double[] units = (limit?.Count(mark => mark == '-'), parts.Length) switch
        {
            (0, <= 2) => [60, 1],
            (0, 3) => [3600, 60, 1],
            (1, <= 4) when limit![parts[0].Length] == '-' => [86400, 3600, 60, 1],
            _ => [],
        };
        return units.Length > 0 && parts.All(part => part.Length is > 0 and < 9 && part.All(char.IsAsciiDigit))
            ? parts.Zip(units, (part, unit) => unit * int.Parse(part, CultureInfo.InvariantCulture)).Sum()
            : null;
    }

    /// <summary>With --wait, sbatch would wait for the job that gathers, and that job for the lock of the run that submits it.</summary>
    private static string SbatchOption(Setting option) =>
        option.Text == "--wait" ? throw option.Wrong($"options other than \"--wait\". To wait, use {OptionName.StudyWaitCommand}")
        : option.Text.StartsWith("--", StringComparison.Ordinal) ? option.Text
        : throw option.Wrong("each of sbatch's options in its long form, such as \"--qos=long\"");
}
