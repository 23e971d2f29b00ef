namespace Hawkline.Tests.Support;

/// <summary>A folder that lasts for one test.</summary>
internal sealed class Scratch : IDisposable
{
    public const string Day = "TEST_2020-01-02_34200000_34260000";

    public string Folder { get; } = Directory.CreateTempSubdirectory("hawkline-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Writes a LOBSTER pair from rows of the form "message | book", and returns the message file.</summary>
    public string Lobster(params string[] rows)
    {
        Write($"{Day}_orderbook_1.csv", string.Concat(rows.Select(row => row.Split('|')[1].Trim() + "\n")));
        return Write($"{Day}_message_1.csv", string.Concat(rows.Select(row => row.Split('|')[0].Trim() + "\n")));
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
