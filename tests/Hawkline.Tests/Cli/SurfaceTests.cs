using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Hawkline.Cli;
using Hawkline.Models;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

/// <summary>The tool has every name of <c>surface.txt</c>, and no other.</summary>
[Trait("Kind", "Tool")]
public sealed partial class SurfaceTests(ShortDay day) : IClassFixture<ShortDay>
{
    private const string Quick = "--from 13:59 --to 14:01";

    /// <summary>Lines that between them make a command print every key that it has.</summary>
    private static readonly Dictionary<string, string[]> Lines = new()
    {
        ["events"] = ["events day", "events day.itch --list-symbols", "events day.itch --out {symbol}.csv"],
        ["describe"] = ["describe day"],
        ["score"] = [$"score model.json day {Quick} --measures --reference model.json", $"score day/model.json day {Quick}"],
        ["compare"] = [$"compare day {Quick} --model poisson std-1 \"factor=exp(absent)\" --test-from 14:00 --rival spread_state"],
        ["branching"] = ["branching day --bootstrap 10", "branching day --method wiener-hopf", "branching day --method adm4"],
        ["simulate"] = ["simulate price.json --to 1m --out path.csv"],
        ["forecast"] = ["forecast price.json day --horizon 1s --paths 100"],
        ["execute"] = ["execute market.json day --from 14:00 --side buy --quantity 100 --duration 5s --paths 10"],
        ["realism"] = ["realism market.json day --from 14:00 --paths 2 --starts 4"],
        ["predict"] =
        [
            "predict price.json day --from 14:00 --to 14:01 --out signals.csv",
            "predict market.json day --from 14:04 --every 1s",
        ],
        ["impact"] = ["impact price.json --paths 1000"],
        ["decluster"] = ["decluster price.json day --paths 2 --labels spread_state --positive 1"],
        ["models"] = ["models"],
    };

    public static TheoryData<string> Commands => [.. Lines.Keys];

    [GeneratedRegex(@"(?<![\w-])--[a-z][a-z-]*[a-z]", RegexOptions.None, matchTimeoutMilliseconds: -1)]
    private static partial Regex Flag { get; }

    [Fact]
    public void CommandsAndFlagsAreListed()
    {
        var commands = App.Commands.Where(command => !command.IsHidden).ToDictionary(command => command.Name);

        Assert.Equal(Surface.Sections("command").Order(StringComparer.Ordinal), commands.Keys.Order(StringComparer.Ordinal));
        Assert.All(commands, command => Surface.Holds($"command {command.Key}", command.Value.Options.Select(option => option.Name)));
    }

    /// <summary>An option that is read under a wrong name would count as not given, and a message would point to nothing.</summary>
    [Fact]
    public void TheCodeNamesNoOtherFlag()
    {
        HashSet<string> known = [.. App.Commands.SelectMany(command => command.Options).Select(option => option.Name), "--help"];

        Assert.Empty(
            from file in Directory.EnumerateFiles(Path.Combine(Places.Root, "src"), "*.cs", SearchOption.AllDirectories)
            where !Path.GetRelativePath(Places.Root, file).Contains("Slurm", StringComparison.Ordinal)
            from line in File.ReadLines(file)
            where line.Contains('"')
            from flag in Flag.Matches(line)
            where !known.Contains(flag.Value)
            select $"{Path.GetFileName(file)}: {flag.Value}"
        );
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void JsonKeysAreListed(string command) => Surface.Holds($"json {command}", Lines[command].Select(Json));

    /// <summary>The stored models are saved again for their parts, and fresh fits give what only a method writes.</summary>
    [Fact]
    public void TheModelFilesKeysAreListed()
    {
        string[] fits =
        [
            "--model ksd-S-1 --method em --map price=px",
            "--model \"kernel=exp cross=none factor=exp(imbalance)\" --bootstrap 20",
            "--events trades --model \"kernel=exp kernel-state=kind\"",
            "--model poisson",
            "--model \"kernel=exp(decay=100) link=softplus penalty=ridge factor=exp(imbalance)*table(spread_state)\"",
            "--model \"kernel=none factor=neural(imbalance,spread_state)\"",
            "--model auto",
            "--model market",
            "--model std-1 --method aslsd --steps 100",
            "--model \"factor=bins(imbalance)\" --method alternating --max-coefficient auto",
            "--model \"factor=bins(imbalance)\" --method alternating --max-sum auto",
        ];
        JsonNode[] stored = Array.ConvertAll(StoredFileTests.ModelFiles, SavedAgain);

        Surface.Holds("json fit", stored.Concat(fits.Select(options => Json($"fit day {Quick} {options}"))));
    }

    [Fact]
    public void AStudysKeysAndColumnsAreListed()
    {
        day.Files.Write("failing.toml", "inputs = \"day\"\nmodels = [\"poisson\", \"factor=exp(absent)\"]\n");
        string[] study = [day.Files["failing.toml"], "--out", day.Files["failing"], "--json"];
        JsonNode[] Printed(params string[] arguments) => [JsonNode.Parse(Run.Hawkline(["study", .. arguments]).Output)];

        Surface.Holds("json study run", Printed(["run", .. study]));
        Surface.Holds("json study run", Printed("gather", day.Files["failing"], "--json"));
        Surface.Holds("json study plan", Printed(["plan", .. study]));
        Surface.Holds("json study status", Printed(["status", .. study]));

        string[] tables = [.. Directory.GetFiles(day.Files["failing"], "*.csv").Select(Path.GetFileNameWithoutExtension)];
        Assert.Equal(Surface.Sections("study table").Order(StringComparer.Ordinal), tables.Order(StringComparer.Ordinal));
        Assert.All(tables, table => Surface.Holds($"study table {table}", Header($"failing/{table}.csv")));
    }

    /// <summary>Scripts stand in for Slurm's commands, so that nothing is submitted.</summary>
    [Fact]
    public void ASubmissionsKeysAreListed()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a POSIX shell.");
        string tools = Directory.CreateDirectory(day.Files["tools"]).FullName;
        foreach (string tool in (string[])["sbatch", "scontrol", "squeue"])
        {
            Run.Finish(Run.Start("chmod", "+x", day.Files.Write($"tools/{tool}", "#!/bin/sh\necho 1\n")));
        }

        string[] study = ["study", "run", day.Files["queued.toml"], "--out", day.Files["queued"], "--json"];
        day.Files.Write("queued.toml", "inputs = \"day\"\nmodels = \"factor=exp(absent)\"\n");
        Run.Hawkline(study);
        day.Files.Write("queued.toml", "inputs = \"day\"\nmodels = [\"factor=exp(absent)\", \"poisson\"]\n");
        string path = $"PATH={tools}:{Environment.GetEnvironmentVariable("PATH")}";

        Run run = Run.Finish(Run.Start(["env", path, .. Run.Program, .. study, "--executor", "slurm"]));

        Assert.True(run.Code == 0, run.Error);
        Surface.Holds("json study run --executor slurm", new[] { JsonNode.Parse(run.Output) });
    }

    /// <summary>The refusal of an unknown key lists the known ones.</summary>
    [Theory]
    [InlineData("file", "models = \"poisson\"")]
    [InlineData("models", "[[models]]\nspec = \"poisson\"")]
    [InlineData("branching", "[[branching]]")]
    [InlineData("slurm", "models = \"poisson\"\n[slurm]")]
    public void AStudyFilesKeysAreListed(string table, string start)
    {
        Run run = Run.Hawkline("study", "plan", day.Files.Write("keys.toml", $"inputs = \"day\"\n{start}\nunknown = 1\n"));

        Surface.Holds($"toml {table}", run.Error.Split("Here the keys are ")[1].Trim().TrimEnd('.').Split(", "));
    }

    [Fact]
    public void TheColumnsOfEventTablesAreListed()
    {
        string stored = Places.Fixture("files-1/events.csv");
        string[] Written(params string[] arguments)
        {
            Run.Json([.. arguments, day.Files["table.csv"]]);
            return Header("table.csv");
        }

        using var scratch = new Scratch();
        string[] rows = DeepBook.Rows(1);
        string halt = $"{rows[^1].Split(',')[0]},7,0,0,-1,-1|{rows[^1].Split('|')[1]}";
        DeepBook.Write(scratch, "A", [.. rows, halt]);
        DeepBook.Write(scratch, "A", DeepBook.Rows(2), date: "2020-01-03");

        Surface.Holds("table events", Written("events", scratch.Folder, "--out"));
        Surface.Holds("table simulate", Written("simulate", day.Files["price.json"], "--to", "1m", "--parents", "--out"));
        Surface.Holds("table score", Written("score", Places.Fixture("files-1/states.json"), stored, "--residuals"));
        Surface.Holds("table decluster", Written("decluster", Places.Fixture("files-1/choices.json"), stored, "--paths", "2", "--out"));
    }

    /// <summary>Without its fit block, which is only copied, and with a note on a standard error of every part that has one.</summary>
    private JsonNode SavedAgain(string file)
    {
        JsonObject model = JsonNode.Parse(File.ReadAllText(file)).AsObject();
        model.Remove("fit");
        IEnumerable<JsonNode> members = model["intensities"].AsArray().SelectMany(each => each.AsObject().Select(member => member.Value));
        foreach (JsonObject part in members.SelectMany(member => member as IEnumerable<JsonNode> ?? [member]).OfType<JsonObject>())
        {
            if (part["se"]?.AsObject().First().Key is { } name)
            {
                (part["se"][name], part["seNotes"]) = (null, new JsonObject { [name] = "not identified" });
            }
        }

        return JsonNode.Parse(HawkesModel.Load(day.Files.Write("noted.json", model.ToJsonString())).ToJson());
    }

    private JsonNode Json(string line) => JsonNode.Parse(day.Do($"{line} --json"));

    private string[] Header(string file) => File.ReadLines(day.Files[file]).First().Split(',');
}
