using System.Runtime.InteropServices;

namespace Hawkline.Cli;

/// <summary>The signals that would end the process in the middle of a file. One that is ignored, as under nohup, stays so.</summary>
internal static class Signals
{
    // The framework has no names for these. The numbers of the two user signals are Linux's.
    private const PosixSignal User1 = (PosixSignal)10,
        User2 = (PosixSignal)12,
        Alarm = (PosixSignal)14,
        CpuLimit = (PosixSignal)24,
        FileSizeLimit = (PosixSignal)25;

    /// <summary>They last as long as the process, since a signal that finds its handler gone still kills.</summary>
    private static readonly List<PosixSignalRegistration> Handlers = [];

    /// <summary>Calls <paramref name="stop"/> in place of ending the process.</summary>
    public static void Handle(Action stop)
    {
        On([PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT], stop);
        if (OperatingSystem.IsLinux())
        {
            On([User1, User2], stop);
        }

        if (!OperatingSystem.IsWindows())
        {
            On([Alarm, CpuLimit], stop);

            // The write that passed the limit then fails, and its message names the file.
            On([FileSizeLimit], () => { });
        }
    }

    private static void On(PosixSignal[] signals, Action handle)
    {
        foreach (PosixSignal signal in signals)
        {
            Handlers.Add(
                PosixSignalRegistration.Create(signal, context =>
                {
                    context.Cancel = true;
                    handle();
                })
            );
        }
    }
}
