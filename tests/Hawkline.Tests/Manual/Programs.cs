using System.ComponentModel;
using System.Reflection;
using System.Runtime.InteropServices;
using Hawkline.Cli;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Manual;

/// <summary>Runs several blocks as one program at a <see cref="Desk"/>, and checks the output that is shown for each.</summary>
internal static class Programs
{
    private const string Divider = "<end of block>";

    private static readonly string Tool = typeof(App).Assembly.Location;

    /// <summary>As a new console project would, in an assembly of its own, so that only public members compile.</summary>
    public static void RunCSharp(Block[] blocks)
    {
        static bool IsUsing(string line) => line.StartsWith("using Hawkline", StringComparison.Ordinal);
        ILookup<bool, Block> isType = blocks.ToLookup(block => block.Text.StartsWith("public ", StringComparison.Ordinal));
        string[] source =
        [
            "using System; using System.Collections.Generic; using System.IO; using System.Linq; using System.Threading;",
            .. blocks.SelectMany(block => block.Lines).Where(IsUsing),
            .. isType[false].SelectMany(block => block.Lines.Where(line => !IsUsing(line)).Append($"Console.WriteLine(\"{Divider}\");")),
            .. isType[true].Select(block => block.Text),
        ];
        Desk.Copy(Path.GetDirectoryName(Tool), "*.dll", "bin");
        File.Copy(Path.ChangeExtension(Tool, "runtimeconfig.json"), "bin/Example.runtimeconfig.json");
        File.WriteAllLines("Example.cs", source);
        IEnumerable<string> references = Directory
            .GetFiles(RuntimeEnvironment.GetRuntimeDirectory(), "System.*.dll")
            .Where(path => !path.Contains("Native", StringComparison.Ordinal))
            .Concat(["bin/Hawkline.dll", "bin/Hawkline.Data.dll", "bin/Hawkline.Reports.dll", "bin/Hawkline.Studies.dll"]);
        File.WriteAllLines("references", references.Select(path => $"-r:\"{path}\""));

        string compiler = typeof(Programs).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(a => a.Key == "Compiler").Value;
        Run built = Desk.Start("dotnet", compiler, "-nullable", "-warnaserror", "-out:bin/Example.dll", "@references", "Example.cs");
        Assert.True(built.Code == 0, built.Output + built.Error);
        Compare([.. isType[false]], Desk.Start("dotnet", "bin/Example.dll"));
    }

    /// <summary>With <c>hawkline</c> on the path. The test is skipped unless a Python has every package that the blocks import.</summary>
    public static void RunPython(Block[] blocks)
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Needs a POSIX shell, to put hawkline on the path.");
            return;
        }

        string[] packages =
        [
            .. blocks
                .SelectMany(block => block.Lines)
                .Select(line => line.Split(' ', '.'))
                .Where(words => words is ["import" or "from", _, ..])
                .Select(words => words[1]),
        ];
        string? python = FindPython(packages);
        Assert.SkipWhen(python is null, $"Needs python3 with {string.Join(", ", packages)}.");

        File.WriteAllText("hawkline", $"#!/bin/sh\nexec '{string.Join("' '", Run.Program)}' \"$@\"\n");
        File.SetUnixFileMode("hawkline", UnixFileMode.UserRead | UnixFileMode.UserExecute);
        File.WriteAllLines("example.py", blocks.Select(block => $"{block.Text}print('{Divider}')"));
        Compare(blocks, Desk.Start(python, "example.py"));
    }

    /// <summary>The python3 on the path may be a version manager's, which does not see the system's packages.</summary>
    private static string? FindPython(string[] packages)
    {
        const string Probe = "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))";
        foreach (string python in (string[])["python3", "/usr/bin/python3"])
        {
            try
            {
                if (Desk.Start(python, ["-c", Probe, .. packages]).Code == 0)
                {
                    return python;
                }
            }
            catch (Win32Exception)
            {
                // It is not installed.
            }
        }

        return null;
    }

    private static void Compare(Block[] blocks, Run run)
    {
        Assert.True(run.Code == 0, run.Error);
        string[] outputs = run.Output.Split(Divider);
        Assert.Equal(blocks.Length + 1, outputs.Length);
        Assert.Multiple([.. blocks.Select<Block, Action>((block, index) => () => Excerpt.Check(block.Shown, outputs[index]))]);
    }
}
