using Hawkline.Models;

namespace Hawkline.Estimation;

/// <summary>Asks a fit to go on from the maximum of the likelihood, through the penalised maxima at some strengths.</summary>
/// <param name="Kind">As the spec names it.</param>
/// <param name="Strengths">Rising. The fit's estimates are those at the last.</param>
/// <param name="Structure">That of the spec. The smaller models that a fit tries on its way have another, and get no penalty.</param>
internal sealed record PenaltyPlan(string Kind, double[] Strengths, ModelStructure Structure);
