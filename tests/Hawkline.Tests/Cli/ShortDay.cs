using System.Globalization;
using Hawkline.Data.Demo;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

/// <summary>The files that the examples of help name, for ten minutes of the demo's simulated day.</summary>
public sealed class ShortDay : IDisposable
{
    private const int From = (14 * 3600) - 300,
        To = From + 600;

    public ShortDay()
    {
        DemoDay.Write(Directory.CreateDirectory(Files["day"]).FullName, 1, CancellationToken.None);
        string[] pair = [.. Directory.GetFiles(Files["day"]).Order(StringComparer.Ordinal)];
        double[] times = [.. File.ReadLines(pair[0]).Select(line => double.Parse(line.Split(',')[0], CultureInfo.InvariantCulture))];
        foreach (string file in pair)
        {
            File.WriteAllLines(file, [.. File.ReadLines(file).Where((_, row) => times[row] is >= From and < To)]);
        }

        File.WriteAllBytes(Files["day.itch"], Data.ItchTests.Day);
        DemoDay.Truth.Save(Files["day/model.json"]);
        Files.Write("study.toml", "inputs = [\"day\"]\nmodels = [\"poisson\"]\n");
        Do("fit day --model ksd-I-1 --search local --out model.json");
        Do("fit day --model price-exp --out price.json");
        Do("fit day --model market --out market.json");
        Do("study run study.toml --out results");
    }

    internal Scratch Files { get; } = new();

    public void Dispose() => Files.Dispose();

    /// <summary>The words of a line, with those that name files taken to be in the folder. A quoted word may hold spaces.</summary>
    internal string[] Words(string line) =>
        [
            .. line.Split('"')
                .SelectMany((part, at) => at % 2 == 1 ? [part] : part.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Select(word =>
                    word is "day" or "results" || Path.GetExtension(word) is ".json" or ".csv" or ".html" or ".toml" or ".itch"
                        ? Files[word]
                        : word
                ),
        ];

    /// <summary>Runs a line, which must succeed, and returns its standard output.</summary>
    internal string Do(string line)
    {
        Run run = Run.With(CancellationToken.None, Words(line));
        Assert.True(run.Code == 0, $"{line}: {run.Error}");
        return run.Output;
    }
}
