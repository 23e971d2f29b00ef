using System.Runtime.InteropServices;
using Hawkline.Cli;
using Hawkline.Text;

using var interrupt = new CancellationTokenSource();
var terminal = new Terminal(Console.Out, Console.Error, interrupt.Token) { Bar = ProgressBar.OnConsole() };

// A command stops by itself and removes what it had half written. One that is held up, as in a long sort or at a pipe, is ended from here.
void End(bool patient)
{
    Thread.Sleep(patient ? 600 : 0);
    Unfinished.RemoveAll(() =>
    {
        var message = new Thread(() => terminal.Tell("error", "interrupted.")) { IsBackground = true };
        message.Start();
        message.Join(100);
        Environment.Exit(App.Interrupted);
    });
}

void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    bool first = !interrupt.IsCancellationRequested;
    new Thread(() => End(patient: first)) { IsBackground = true }.Start();
    interrupt.Cancel();
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
int code = App.Run(args, terminal);
terminal.EraseBar();
return code;
