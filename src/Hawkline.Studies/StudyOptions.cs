using Hawkline.Data.Options;

namespace Hawkline.Studies;

/// <summary>How a study is planned and run. None is needed, and only the seed changes its results.</summary>
public sealed record StudyOptions
{
    /// <summary>The seed of all random numbers, in place of the one in the file.</summary>
    public long? Seed { get; init; }

    /// <summary>The most threads to use on this machine; null for all cores.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// A size such as <c>4G</c>. On this machine it is the budget for all tasks, and null is three quarters of the memory.
    /// With Slurm it is for each job, in place of the one in the file.
    /// </summary>
    public string? Memory { get; init; }

    /// <summary>Whether to try the rows that failed again, though nothing has changed.</summary>
    public bool Retry { get; init; }

    /// <summary>For a plan: whether to time the task of median size, and scale the estimate by it.</summary>
    public bool Measure { get; init; }

    /// <summary>A path for a copy of the report.</summary>
    public string? Report { get; init; }

    /// <summary>A folder for each figure of the report as SVG, with its numbers as CSV.</summary>
    public string? Plots { get; init; }

    /// <summary>For Slurm, in place of the one in the file.</summary>
    public string? Partition { get; init; }

    /// <summary>For Slurm, in place of the one in the file.</summary>
    public string? Account { get; init; }

    /// <summary>For Slurm: each job's time limit, such as <c>02:00:00</c>, <c>90m</c> or <c>UNLIMITED</c>.</summary>
    public string? Time { get; init; }

    /// <summary>
    /// For Slurm: the program that starts the <c>hawkline</c> command on a node, and any first arguments. Null takes the variable
    /// <c>HAWKLINE_COMMAND</c>, or else <c>hawkline</c> on the path.
    /// </summary>
    public IReadOnlyList<string>? Command { get; init; }

    /// <summary>Told each note at once. Those that say why a call is waiting come only here, and the result has the rest too.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>Told each warning at once, even if the call goes on to fail. The result has them too.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>From options that were given as text, under the names that the <c>study</c> commands have for them.</summary>
    /// <exception cref="InputException">A value is wrong.</exception>
    public static StudyOptions Of(OptionValues given)
    {
        ArgumentNullException.ThrowIfNull(given);
        return new StudyOptions
        {
            Seed = given.Has("seed") ? given.Seed : null,
            Threads = given.Count("threads"),
            Memory = given.Text("memory"),
            Retry = given.Has("retry"),
            Measure = given.Has("measure"),
            Report = given.Text("report"),
            Plots = given.Text("plots"),
            Partition = given.Text("partition"),
            Account = given.Text("account"),
            Time = given.Text("time"),
        };
    }
}
