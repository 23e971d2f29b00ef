namespace Hawkline.Papers.Running;

/// <summary>The choices of a run, which <see cref="Program"/> describes.</summary>
internal sealed record Settings(string Folder)
{
    public const double LeastScale = 0.001;

    public string? Malaria { get; init; }

    /// <summary>Null for each study's usual number.</summary>
    public int? Repetitions { get; init; }

    public double Scale { get; init; } = 1;

    public bool Resume { get; init; }

    public int? Threads { get; init; }

    /// <summary>Fails before the work, and not hours into it.</summary>
    public void Check()
    {
        string? fault = this switch
        {
            { Folder: "" } => "--out is empty. Name a folder.",
            { Repetitions: < 2 } => "--repetitions is too low to show a spread. Give 2 or more.",
            { Threads: < 1 } => "--threads is below 1. Give 1 or more.",
            { Scale: not (>= LeastScale and <= 1) } => $"--scale is out of range. Give a share from {LeastScale} to 1.",
            { Malaria: { } file } when !File.Exists(file) => $"{file}: there is no such file. Mend --malaria, or leave it out.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        Directory.CreateDirectory(Folder);
    }
}
