namespace Hawkline.Cli.Studies.Running;

/// <summary>What some tasks cost, in seconds of one core. It is kept apart from their results, which do not vary from run to run.</summary>
/// <param name="Estimated">By the formula of <see cref="CostModel"/>.</param>
/// <param name="Measured">On the clock, times the threads in use.</param>
internal sealed record Timing(double Estimated, double Measured);
