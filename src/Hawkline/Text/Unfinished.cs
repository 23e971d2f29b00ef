namespace Hawkline.Text;

/// <summary>
/// A file or a folder that must not outlive an interrupt. Its maker still removes it. This list is for a process that has to end before its
/// makers notice that they were cancelled.
/// </summary>
internal sealed class Unfinished : IDisposable
{
    private static readonly HashSet<Unfinished> All = [];

    private readonly string _path;

    public Unfinished(string path)
    {
        _path = path;
        lock (All)
        {
            All.Add(this);
        }
    }

    /// <summary>Removes them all, and lets no new one start before <paramref name="end"/> returns.</summary>
    public static void RemoveAll(Action end)
    {
        lock (All)
        {
            foreach (Unfinished each in All)
            {
                each.Remove();
            }

            end();
        }
    }

    public void Dispose()
    {
        lock (All)
        {
            All.Remove(this);
        }
    }

    private void Remove()
    {
        try
        {
            if (Directory.Exists(_path))
            {
                Directory.Delete(_path, recursive: true);
            }
            else
            {
                File.Delete(_path);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Its maker may have moved or removed it just now.
        }
    }
}
