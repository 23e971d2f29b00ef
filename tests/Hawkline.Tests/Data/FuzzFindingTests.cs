using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

/// <summary>What tests/Hawkline.Fuzz found, each cut down to its cause.</summary>
public sealed class FuzzFindingTests : IDisposable
{
    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("a;b\n\"b\n8;1", "line 2", "quote is not closed")]
    [InlineData("My events\n\"time\"\n1;a\n2.5;b\n", "line 3", "2 cells")]
    public void ALineThatIsAllInQuotesDoesNotUpsetTheSearchForTheSeparator(string table, params string[] parts) =>
        Run.Hawkline("events", _files.Write("t.csv", table)).IsRefused(parts);
}
