using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Hawkline.Cli;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Reports;

/// <summary>On thin, regular and degenerate inputs, a command gives finite figures or refuses with a message.</summary>
[Trait("Kind", "Tool")]
public sealed partial class DegenerateInputTests : IDisposable
{
    private const string Columns = "time,type,state,x,mid,spread,spread_bp";

    /// <summary>Made-up tables, as each row's time, type, state and covariate.</summary>
    private static readonly Dictionary<string, (int Rows, Func<int, (double, string, string, double)> Row)> Tables = new()
    {
        ["two events"] = (2, row => (row, Alternate(row), "a", row)),
        ["thin"] = (7, row => (row * row * 0.37, row == 3 ? "down" : "up", row < 6 ? "a" : "b", row % 3)),
        ["regular"] = (120, row => (row, Alternate(row), row % 3 == 0 ? "a" : "b", row % 5)),
        ["tied, with constant columns"] = (60, row => (row / 30 * 10, Alternate(row), "a", 1)),
        ["one burst"] = (60, row => (row < 58 ? row * 1e-7 : row * 1e3, Alternate(row / 2), row < 58 ? "a" : "b", row < 58 ? 1e6 : 0)),
        ["no events"] = (5, row => (row, "", "a", row)),
    };

    private static readonly string[] Specs =
    [
        "price-exp",
        "kernel=triangular",
        "kernel=exp kernel-state=state",
        "kernel=exp factor=exp(x)",
        "kernel=exp factor=bins(x) cross=none",
        "kernel=exp link=relu symmetry=mirror",
        "kernel=none factor=neural(x,state)",
        "auto",
    ];

    private readonly Scratch _scratch = new();
    private readonly List<string> _faults = [];
    private readonly HashSet<string> _commands = [];

    public static TheoryData<string> Inputs => [.. Tables.Keys];

    /// <summary>The framework's spellings of a number that is not finite, and the signs of a crash.</summary>
    [GeneratedRegex(@"\bNaN\b|∞|[Ii]nfinity|Exception|fault in Hawkline|\n\s+at \w+\.", RegexOptions.None, -1)]
    private static partial Regex Fault { get; }

    [GeneratedRegex(@"<script.*?</script>|href=""data:[^""]*""", RegexOptions.Singleline, matchTimeoutMilliseconds: -1)]
    private static partial Regex Embedded { get; }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Inputs))]
    public void EveryCommandGivesFiniteFiguresOrARefusal(string table)
    {
        string data = Write("events.csv", table),
            other = Write("other.csv", table == "regular" ? "one burst" : "regular"),
            model = _scratch["model.json"];
        Try("events", data);
        Try("describe", data, "--against", "x");
        Try("compare", data, "--model", "poisson", "std-1", "--test-from", "0.5");
        Try("branching", data);
        foreach (string spec in Specs)
        {
            // What cannot be fitted is still scored, with a model of other data.
            if (!Try("fit", data, "--model", spec, "--out", model))
            {
                Assert.Equal(0, Run.Hawkline("fit", other, "--model", spec, "--out", model).Code);
                Try("score", model, data);
            }

            Try(["score", model, other, .. spec == Specs[0] ? ["--measures"] : Array.Empty<string>()]);

            // A fit to two events can give one event a million offspring, so the paths are few.
            Try("forecast", model, data, "--horizon", "1s", "--paths", "2");
            Try("predict", model, data, "--horizon", "1ms", "--paths", "2", "--out", _scratch["files/signals.csv"]);
            Try("impact", model, "--paths", "2");
            Try("decluster", model, data, "--paths", "2", "--labels", "state", "--positive", "a");
            Try("simulate", model, "--to", "1", "--covariates", data, "--out", _scratch["path.csv"]);
        }

        // A table has no orders, so these can only refuse.
        Assert.False(Try("fit", data, "--model", "market") || Try("realism", model, data));
        Assert.False(Try("execute", model, data, "--side", "buy", "--quantity", "1", "--duration", "1s"));

        string study = _scratch.Write("study.toml", "inputs = \"events.csv\"\nmodels = [\"poisson\", \"std-1\"]\n");
        Try("study", "run", study, "--out", _scratch["files/study"]);

        Assert.True(_faults.Count == 0, string.Join('\n', _faults.Distinct()));
        Assert.Empty(App.Commands.Select(command => command.Name.Split(' ')[0]).Except([.. _commands, "demo", "models"]));
    }

    /// <summary>The simulated events leave a triangle's corners, and so its norm, without a standard error.</summary>
    [Fact]
    public void AnIntervalThatIsNotIdentifiedSaysSo()
    {
        Run.Json("fit", Places.Fixture("not-identified.csv"), "--model", "kernel=triangular", "--report", _scratch["a.html"]);

        string page = Embedded.Replace(File.ReadAllText(_scratch["a.html"]), "");
        Check.Mentions(page, "<td class=r>not identified");
        Assert.DoesNotMatch(Fault, page);
    }

    private static string Alternate(int row) => row % 2 == 0 ? "up" : "down";

    private string Write(string name, string table)
    {
        string Line(int row)
        {
            (double time, string type, string state, double x) = Tables[table].Row(row);
            double mid = 100 + (0.01 * (row % 2 == 0 ? 1 : 0));
            return string.Create(CultureInfo.InvariantCulture, $"{time},{type},{state},{x},{mid},2,{200 / mid}\n");
        }

        return _scratch.Write(name, $"{Columns}\n{string.Concat(Enumerable.Range(0, Tables[table].Rows).Select(Line))}");
    }

    /// <summary>Runs a command for its text and again for its JSON, page and plots, and returns whether it gave a result.</summary>
    private bool Try(params string[] arguments)
    {
        _commands.Add(arguments[0]);
        string folder = Directory.CreateDirectory(_scratch["files"]).FullName,
            line = string.Join(' ', arguments).Replace(_scratch.Folder, "", StringComparison.Ordinal);
        bool hasPage = App.Commands.Any(command => command.Name == arguments[0] && command.Options.Any(each => each.Name == "--report"));
        string[] page = hasPage ? ["--report", Path.Combine(folder, "page.html"), "--plots", folder] : [];
        Run text = Run.Hawkline([.. arguments, "--threads", "1"]),
            json = Run.Hawkline([.. arguments, "--threads", "1", "--json", .. page]);

        // A simulation that explodes ends with 1, as a crash does, so a crash is told by its message.
        if (text.Code != json.Code || text.Code is not (0 or 1 or 2) || (json.Code == 0 && JsonNode.Parse(json.Output) is null))
        {
            _faults.Add(FormattableString.Invariant($"{line}: exit codes {text.Code} and {json.Code}. {json.Error}"));
        }

        IEnumerable<string> files = Directory
            .EnumerateFiles(folder, "*", SearchOption.AllDirectories)
            .Select(path => Embedded.Replace(File.ReadAllText(path), ""));
        foreach (string shown in files.Concat([text.Output, text.Error, json.Output, json.Error]))
        {
            string Context(Match match) => shown[Math.Max(0, match.Index - 70)..(match.Index + match.Length)];
            _faults.AddRange(Fault.Matches(shown).Take(3).Select(match => $"{line}: {Context(match)}"));
        }

        Directory.Delete(folder, recursive: true);
        return json.Code == 0;
    }
}
