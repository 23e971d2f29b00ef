using Hawkline.Cli;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Cli;

public sealed class TerminalTests : IDisposable
{
    private readonly StringWriter _screen = new() { NewLine = "\n" };
    private double _seconds;

    public void Dispose() => _screen.Dispose();

    [Fact]
    public void ALogGetsAPlainLineEveryFewSeconds()
    {
        Work(Make(bar: null), 0.6, 2.9, 3, 4, 6.5);

        Assert.Equal("fitting: 30%\nfitting: 65%\n", _screen.ToString());
    }

    [Fact]
    public void ATerminalGetsOneBarThatIsErasedBeforeAnyText()
    {
        Terminal terminal = Make(new ProgressBar(_screen, () => 31));

        Work(terminal, 0.4, 5, 5.01, 10);
        terminal.Print("result\n");
        terminal.Tell("note", "done");

        Assert.Equal(
            "\rfitting [#####.....]  50%  5 s\e[K\rfitting [#########] 100%  10 s\e[K\r\e[Kresult\nnote: done\n",
            _screen.ToString()
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    [InlineData(60)]
    [InlineData(200)]
    public void TheBarNeverWrapsNorPassesOnAControlCharacter(int columns)
    {
        new ProgressBar(_screen, () => columns).Show(new WorkProgress("reading a\e[2J\nlong name", double.NaN), TimeSpan.FromHours(1));

        string line = _screen.ToString()[1..^3];
        Assert.InRange(line.Length, 1, Math.Max(1, columns - 1));
        Assert.DoesNotContain(line, char.IsControl);
    }

    private Terminal Make(ProgressBar bar) =>
        new(_screen, _screen, Check.Token) { Bar = bar, Clock = () => TimeSpan.FromSeconds(_seconds) };

    private void Work(Terminal terminal, params double[] times)
    {
        foreach (double time in times)
        {
            _seconds = time;
            terminal.Report(new WorkProgress("fitting", time / 10));
        }
    }
}
