using System.Runtime.InteropServices;
using Hawkline.Cli;

using var interrupt = new CancellationTokenSource();

// The first signal lets the command remove a half-written file. A second one ends the process at once.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
var terminal = new Terminal(Console.Out, Console.Error, interrupt.Token) { Bar = ProgressBar.OnConsole() };
int code = App.Run(args, terminal);
terminal.EraseBar();
return code;
