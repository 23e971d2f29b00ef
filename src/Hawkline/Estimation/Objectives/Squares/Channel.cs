using Hawkline.Estimation.Parameters;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>The events of one source group, each with a weight: its impact, or that impact's derivative in one parameter.</summary>
/// <param name="Type">The events' type.</param>
/// <param name="Group">Their group in <see cref="FitData.Sources"/>.</param>
/// <param name="Weights">One for each event of the group. Null for ones: such a channel also counts the events of its type.</param>
internal sealed record Channel(int Type, int Group, double[]? Weights = null);
