namespace Hawkline.Cli.Studies.Storage;

/// <summary>What some tasks cost, in seconds of one core. It is kept apart from their results, which do not vary from run to run.</summary>
/// <param name="Estimated">By the formula for a task's cost.</param>
/// <param name="Measured">On the clock, times the threads in use.</param>
internal sealed record Timing(double Estimated, double Measured);
