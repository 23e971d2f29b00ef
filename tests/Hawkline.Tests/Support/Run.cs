using System.Text.Json.Nodes;
using Hawkline.Cli;

namespace Hawkline.Tests.Support;

/// <summary>One run of the command, in this process.</summary>
internal sealed record Run(int Code, string Output, string Error)
{
    public static Run Hawkline(params string[] arguments) => With(TestContext.Current.CancellationToken, arguments);

    public static Run With(CancellationToken cancellation, params string[] arguments)
    {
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

    /// <summary>Exit code 2, nothing on standard output, no stack trace, and a message with all these parts.</summary>
    public void IsRefused(params string[] parts)
    {
        Assert.Equal((2, ""), (Code, Output));
        Assert.DoesNotContain("Exception", Error, StringComparison.Ordinal);
        Check.Mentions(Error, parts);
    }
}
