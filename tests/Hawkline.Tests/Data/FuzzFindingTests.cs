using Hawkline.Data;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Data;

/// <summary>What tests/Hawkline.Fuzz found, each cut down to its cause.</summary>
public sealed class FuzzFindingTests : IDisposable
{
    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void AHeaderThatIsAllInQuotesMayFollowATitle()
    {
        EventData data = EventReader.Read(_files.Write("t.csv", "My events\n\"time\"\n1\n2.5\n"), cancellationToken: Check.Token);
        Assert.Equal([1, 2.5], data.Episodes[0].Times.ToArray());
    }
}
