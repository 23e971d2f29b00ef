namespace Hawkline.Bench;

/// <summary>A measurement inside the process, which prints one JSON document for a script in bench/.</summary>
internal interface IJob
{
    string Name { get; }

    /// <summary>Takes the arguments after the job's name, and returns the exit code.</summary>
    int Run(string[] args);
}
