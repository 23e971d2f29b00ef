namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>Some of a group's events that lie together in one stretch of observed time, or together before one.</summary>
/// <param name="Episode">Their episode.</param>
/// <param name="Interval">The episode's first stretch that they can excite.</param>
/// <param name="First">The position in the group of the first of them.</param>
/// <param name="Before">How many events the earlier runs of the same list hold.</param>
internal sealed record EventRun(int Episode, int Interval, int First, int Before);
