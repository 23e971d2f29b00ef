using Hawkline.Text;

namespace Hawkline.Cli.Shell;

/// <summary>A temporary folder, which is removed when it is disposed or the command is interrupted.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private readonly Unfinished _unfinished;

    public ScratchFolder() => _unfinished = new Unfinished(Path);

    public string Path { get; } = Directory.CreateTempSubdirectory("hawkline-").FullName;

    public void Dispose()
    {
        Directory.Delete(Path, recursive: true);
        _unfinished.Dispose();
    }
}
