using System.Text.Json.Nodes;
using Hawkline.Tests.Support;
using nietras.SeparatedValues;

namespace Hawkline.Tests.Studies;

/// <summary>A study file with a few short simulated days beside it.</summary>
internal sealed class StudyScratch : IDisposable
{
    public const string Plain = "inputs = [\"data/*.csv\"]\nmodels = [\"poisson\", \"std-1\"]\n";

    private readonly Scratch _scratch = new();
    private readonly string _home;
    private int _seed;

    /// <param name="days">Names of the inputs, without the extension.</param>
    /// <param name="home">The folder that holds everything.</param>
    public StudyScratch(string[] days, string home = "study")
    {
        _home = _scratch[home];
        Directory.CreateDirectory(this["data"]);
        Array.ForEach(days, Simulate);
        Define(Plain);
    }

    public static string[] Five { get; } = ["AAA_2024-01-02", "AAA_2024-01-03", "AAA_2024-01-05", "BBB_2024-01-02", "BBB_2024-01-03"];

    public string File => this["study.toml"];

    public string this[string name] => Path.Combine(_home, name);

    public void Define(string toml) => System.IO.File.WriteAllText(File, toml);

    /// <summary>Writes a day, which differs from every one before it.</summary>
    public void Simulate(string name) =>
        Assert.Equal(
            0,
            Run.Hawkline(
                "simulate",
                Places.Fixture("models/exp-2d.json"),
                "--to",
                "100",
                "--seed",
                $"{++_seed}",
                "--out",
                this[$"data/{name}.csv"]
            ).Code
        );

    public string[] Arguments(string folder, params string[] more) => ["study", "run", File, "--out", this[folder], .. more];

    /// <summary>The command line that runs the study in a process of its own.</summary>
    public string[] Command(string folder, params string[] more) => [.. Run.Program, .. Arguments(folder, more)];

    public Run RunInto(string folder, params string[] more) => Run.Hawkline(Arguments(folder, more));

    /// <summary>Runs the study, which must succeed, and returns the number of tasks that had work.</summary>
    public int Complete(string folder, params string[] more) => (int)Run.Json(Arguments(folder, more))["ran"];

    public JsonNode Status(string folder) => Run.Json("study", "status", this[folder]);

    public List<Dictionary<string, string>> Table(string path)
    {
        using SepReader reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(this[path]);
        List<Dictionary<string, string>> rows = [];
        foreach (SepReader.Row row in reader)
        {
            string[] cells = row[..].ToStringsArray();
            rows.Add(reader.Header.ColNames.Zip(cells).ToDictionary());
        }

        return rows;
    }

    /// <summary>When each stored result and model file was written.</summary>
    public Dictionary<string, DateTime> Stamps(string folder) =>
        Files(folder)
            .Where(file => file.StartsWith("records", StringComparison.Ordinal) || file.StartsWith("models", StringComparison.Ordinal))
            .ToDictionary(file => file, file => System.IO.File.GetLastWriteTimeUtc(Path.Combine(this[folder], file)));

    /// <summary>The same files with the same bytes, but for timings and what Slurm was given.</summary>
    public void AssertSame(string expected, string actual)
    {
        Assert.Equal(Files(expected), Files(actual));
        Assert.All(Files(expected), file =>
            Assert.Equal(System.IO.File.ReadAllBytes(this[$"{expected}/{file}"]), System.IO.File.ReadAllBytes(this[$"{actual}/{file}"]))
        );
    }

    public void Dispose() => _scratch.Dispose();

    private string[] Files(string folder) =>
        [
            .. Directory
                .GetFiles(this[folder], "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(this[folder], file))
                .Where(file => file.Split(Path.DirectorySeparatorChar)[0] is not ("timings" or "jobs"))
                .Order(StringComparer.Ordinal),
        ];
}
