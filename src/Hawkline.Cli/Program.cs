using Hawkline;
using Hawkline.Cli;

var interrupt = new CancellationTokenSource();
StandardWriter output = new(() => Console.Out, descriptor: 1),
    error = new(() => Console.Error, descriptor: 2);
var terminal = new Terminal(output, error, interrupt.Token) { Bar = ProgressBar.OnConsole(error) };

// A command stops by itself and removes what it had half written. One that is held up, as in a long sort or at a pipe, is ended from here.
void End(bool patient)
{
    Thread.Sleep(patient ? 600 : 0);
    FrontEnd.RemoveUnfinishedFiles(() =>
    {
        var message = new Thread(() => terminal.Tell("error", "interrupted.")) { IsBackground = true };
        message.Start();
        message.Join(100);
        Environment.Exit(App.Interrupted);
    });
}

Signals.Handle(() =>
{
    bool first = !interrupt.IsCancellationRequested;
    new Thread(() => End(patient: first)) { IsBackground = true }.Start();
    interrupt.Cancel();
});
int code = App.Run(args, terminal);
terminal.EraseBar();

// A lost result fails the command. A lost note does not.
if (output.Failure is { } cause)
{
    terminal.Tell("error", $"the result was not printed to standard output: {cause}. Send it elsewhere, or to /dev/null.");
    return code == App.Done ? App.Failed : code;
}

return code;
