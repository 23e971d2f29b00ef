using Hawkline.Models;

namespace Hawkline.Tests.Support;

internal static class Places
{
    public static string Root { get; } = FindRoot();

    public static string Fixture(string path) => Path.Combine(Root, "tests", "Hawkline.Tests", "Fixtures", path);

    public static HawkesModel Model(string name) => HawkesModel.Load(Fixture($"models/{name}.json"));

    /// <summary>
    /// A path in the folder that HAWKLINE_DATA names. Vendors' data may not be passed on, so a test that needs it is skipped where it is
    /// missing. Call it outside <c>Assert.All</c> and its like, which turn a skip into a failure.
    /// </summary>
    public static string RealData(string path)
    {
        string? folder = Environment.GetEnvironmentVariable("HAWKLINE_DATA"),
            full = string.IsNullOrEmpty(folder) ? null : Path.GetFullPath(Path.Combine(Root, folder, path));
        Assert.SkipUnless(Path.Exists(full), $"Needs the data {path}, which is not part of the project, in the folder HAWKLINE_DATA.");
        return full;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Hawkline.slnx")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
