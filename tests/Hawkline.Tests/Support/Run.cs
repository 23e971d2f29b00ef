using System.Diagnostics;
using System.Text.Json.Nodes;
using Hawkline.Cli;
using Hawkline.Cli.Studies;

namespace Hawkline.Tests.Support;

/// <summary>One run of the command: in this process, unless HAWKLINE_TEST_COMMAND names an installed one to test.</summary>
internal sealed record Run(int Code, string Output, string Error)
{
    private static readonly string? Installed = Environment.GetEnvironmentVariable("HAWKLINE_TEST_COMMAND");

    /// <summary>What starts the command in a process of its own.</summary>
    public static string[] Program => string.IsNullOrEmpty(Installed) ? RunCommand.Program() : [Installed];

    public static Run Hawkline(params string[] arguments) => With(TestContext.Current.CancellationToken, arguments);

    public static Run With(CancellationToken cancellation, params string[] arguments)
    {
        if (!string.IsNullOrEmpty(Installed) && !cancellation.IsCancellationRequested)
        {
            return Finish(Start([Installed, .. arguments]));
        }

        using StringWriter output = new(),
            error = new();
        int code = App.Run(arguments, new Terminal(output, error, cancellation));
        return new Run(code, output.ToString(), error.ToString());
    }

    public static JsonNode Json(params string[] arguments)
    {
        Run run = Hawkline([.. arguments, "--json"]);
        Assert.True(run.Code == 0, run.Error);
        return JsonNode.Parse(run.Output);
    }

    /// <summary>Starts any program, with its output kept from the tests' own.</summary>
    public static Process Start(params string[] command) =>
        Process.Start(
            new ProcessStartInfo(command[0], command[1..])
            {
                UseShellExecute = false,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );

    public static Run Finish(Process process)
    {
        using (process)
        {
            process.StandardInput.Close();
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new Run(process.ExitCode, output, error.GetAwaiter().GetResult());
        }
    }

    /// <summary>Exit code 2, nothing on standard output, no stack trace, and a message with all these parts.</summary>
    public void IsRefused(params string[] parts)
    {
        Assert.Equal((2, ""), (Code, Output));
        Assert.DoesNotContain("Exception", Error, StringComparison.Ordinal);
        Check.Mentions(Error, parts);
    }
}
