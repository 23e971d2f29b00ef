using Hawkline.Models;

namespace Hawkline.Tests.Support;

internal static class Places
{
    public static string Root { get; } = FindRoot();

    public static string Fixture(string path) => Path.Combine(Root, "tests", "Hawkline.Tests", "Fixtures", path);

    public static HawkesModel Model(string name) => HawkesModel.Load(Fixture($"models/{name}.json"));

    /// <summary>Vendors' data may not be passed on, so a test that needs it is skipped where it is missing.</summary>
    public static string RealData(string path)
    {
        string full = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", path));
        Assert.SkipUnless(Path.Exists(full), $"Needs the market data {path} in ../shared/data, which is not part of the project.");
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
