using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

/// <summary>One run of the demo, whose files several tests use.</summary>
public sealed class DemoDayFixture : IDisposable
{
    public DemoDayFixture() => Demo = Run.With(CancellationToken.None, "demo", "--out", Files.Folder);

    internal Scratch Files { get; } = new();

    internal Run Demo { get; }

    internal string Messages => Directory.GetFiles(Files.Folder, "*_message_1.csv").Single();

    public void Dispose() => Files.Dispose();
}
