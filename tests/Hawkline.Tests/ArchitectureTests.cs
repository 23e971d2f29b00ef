using System.Reflection;
using System.Runtime.CompilerServices;
using Hawkline.Tests.Support;

namespace Hawkline.Tests;

/// <summary>Dependencies point one way: among folders and loose files side by side, no circle passes through a folder.</summary>
public sealed class ArchitectureTests
{
    [Theory]
    [InlineData("Hawkline")]
    [InlineData("Hawkline.Data")]
    [InlineData("Hawkline.Reports")]
    [InlineData("Hawkline.Studies")]
    [InlineData("Hawkline.Cli")]
    public void FoldersDependOneWay(string project)
    {
        string[] circles = [.. Circles(TypeUses.In(Assembly.Load(project)).Select(use => (use.User.FullName!, use.Used.FullName!)))];

        Assert.True(circles.Length == 0, string.Join('\n', circles));
    }

    [Theory]
    [InlineData("Hawkline")]
    [InlineData("Hawkline.Data")]
    [InlineData("Hawkline.Reports")]
    [InlineData("Hawkline.Studies")]
    public void TheCommandUsesThePublicApiAlone(string library) =>
        Assert.DoesNotContain(
            Assembly.Load(library).GetCustomAttributes<InternalsVisibleToAttribute>(),
            friend => friend.AssemblyName == "Hawkline.Cli"
        );

    [Fact]
    public void EachFilesNamespaceIsItsFolder()
    {
        string source = Path.Combine(Places.Root, "src");
        foreach (string file in Directory.EnumerateFiles(source, "*.cs", SearchOption.AllDirectories))
        {
            string[] folders = Path.GetRelativePath(source, file).Split(Path.DirectorySeparatorChar)[..^1];
            if (folders is not [_, "bin" or "obj", ..] && Path.GetFileName(file) != "Program.cs")
            {
                Assert.Contains($"namespace {string.Join('.', folders)};", File.ReadLines(file));
            }
        }
    }

    [Fact]
    public void TheCheckFindsACircleThroughAFolder()
    {
        Assert.Empty(Circles([("P.A.X", "P.B.Y"), ("P.One", "P.Two"), ("P.Two", "P.One"), ("P.One", "P.A.X")]));
        Assert.NotEmpty(Circles([("P.A.X", "P.B.Y"), ("P.B.Inner.Z", "P.A.W")]));
        Assert.NotEmpty(Circles([("P.A.X", "P.One"), ("P.One", "P.A.W")]));
    }

    [Fact]
    public void TheCheckSeesUsesInsideMethods() =>
        Assert.Contains(
            (typeof(Hawkline.Estimation.Estimator), typeof(Hawkline.Estimation.Methods.LikelihoodFit)),
            TypeUses.In(typeof(InputException).Assembly)
        );

    /// <summary>The shortest circle through each folder that is on one, with a use for each of its steps.</summary>
    private static IEnumerable<string> Circles(IEnumerable<(string User, string Used)> uses)
    {
        ILookup<string, (string To, string Use)> steps = uses.Where(use => use.User != use.Used)
            .ToLookup(use => Side(use.User, use.Used), use => (Side(use.Used, use.User), $"{use.User} uses {use.Used}"));
        foreach (string folder in steps.Select(group => group.Key).Where(side => side.EndsWith('/')))
        {
            Dictionary<string, string> ways = [];
            Queue<(string At, string Way)> open = new([(folder, $"{folder} depends on itself:")]);
            while (!ways.ContainsKey(folder) && open.TryDequeue(out (string At, string Way) here))
            {
                foreach ((string to, string use) in steps[here.At].Where(step => !ways.ContainsKey(step.To)))
                {
                    open.Enqueue((to, ways[to] = $"{here.Way}\n  {use}"));
                }
            }

            if (ways.TryGetValue(folder, out string? way))
            {
                yield return way;
            }
        }
    }

    /// <summary>The folder that holds a type, or the type itself, at the level where it parts from the other.</summary>
    private static string Side(string type, string other)
    {
        string[] names = type.Split('.');
        int shared = names.AsSpan().CommonPrefixLength(other.Split('.'));
        return string.Join('/', names.Take(shared + 1)) + (shared + 1 < names.Length ? "/" : "");
    }
}
