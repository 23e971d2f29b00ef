using System.Diagnostics;

namespace Hawkline.Fuzz;

/// <summary>Mutates the inputs of a corpus, and adds to it those that reach new code. Any fault but a clear refusal is a finding.</summary>
internal sealed class FuzzLoop(Target target, int seed, string folder)
{
    private readonly Coverage _coverage = new();
    private readonly List<byte[]> _corpus = [];
    private readonly HashSet<string> _findings = [];
    private long _accepted;

    public int Run(TimeSpan duration)
    {
        byte[][] seeds = [.. target.Seeds()];
        using var current = new CurrentInput(folder, target.Name);
        foreach (byte[] input in seeds)
        {
            Try(input, current);
        }

        Console.WriteLine($"{target.Name}: {seeds.Length} seeds, of which {_accepted} are accepted, reach {_coverage.Edges} edges");
        var mutator = new Mutator(new Random(seed), _corpus, Tokens.For(seeds), binary: seeds[0].Contains((byte)0));
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < duration)
        {
            Try(mutator.Next(), current);
        }

        Console.WriteLine(
            $"{target.Name}: {clock.Elapsed.TotalMinutes:F1} minutes, {Environment.CpuUsage.TotalTime.TotalMinutes:F1} of them on the "
                + $"processor, {current.Execution:N0} executions, {_accepted:N0} accepted, {_coverage.Edges} edges, "
                + $"{_corpus.Count} inputs kept, {_findings.Count} findings"
        );
        return _findings.Count == 0 ? 0 : 1;
    }

    private void Try(byte[] input, CurrentInput current)
    {
        current.Start(input);
        try
        {
            _accepted += target.Run(input) ? 1 : 0;
        }
        catch (InputException)
        {
            // A refusal with a message is what a wrong input should get.
        }
        catch (Exception fault)
        {
            Keep(input, fault);
        }

        if (_coverage.TakeNews())
        {
            _corpus.Add(input);
        }
    }

    /// <summary>Faults of one type from one method count once.</summary>
    private void Keep(byte[] input, Exception fault)
    {
        string place = fault.StackTrace!.Split('\n').First(frame => frame.Contains(" Hawkline.", StringComparison.Ordinal)).Trim();
        if (_findings.Add($"{fault.GetType().Name} {place}"))
        {
            string path = Path.Combine(folder, $"{target.Name}-{_findings.Count}");
            File.WriteAllBytes(path, input);
            File.WriteAllText(path + ".txt", fault.ToString());
            Console.WriteLine($"{path}: {fault.GetType().Name} {place}");
        }
    }
}
