using System.Runtime.InteropServices;

namespace Hawkline.Estimation.Objectives.Streamed.Steps;

/// <summary>Where a block of steps lies, and the sizes of its parts.</summary>
/// <param name="Episode">The episode's index.</param>
/// <param name="Observed">False for history and halts, whose events excite but are not scored, and which have no columns.</param>
/// <param name="Steps">The number of steps.</param>
/// <param name="Events">The number of events.</param>
/// <param name="Columns">The number of columns.</param>
/// <param name="Runs">The number of runs, over all columns.</param>
/// <param name="Binned">Whether a run holds a bin, and not a value.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct BlockShape(int Episode, bool Observed, int Steps, int Events, int Columns, int Runs, bool Binned)
{
    public const int MostSteps = 8192;

    public int ValuesAt => sizeof(double) * Steps;

    public int FirstRunsAt => ValuesAt + (Binned ? 0 : sizeof(double) * Runs);

    public int EventStepsAt => FirstRunsAt + (sizeof(int) * (Columns + 1));

    public int EventTypesAt => EventStepsAt + (sizeof(ushort) * Events);

    public int RunEndsAt => EventTypesAt + (sizeof(short) * Events);

    public int BinsAt => RunEndsAt + (sizeof(ushort) * Runs);

    public int Bytes => BinsAt + (Binned ? Runs : 0);
}
