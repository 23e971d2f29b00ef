namespace Hawkline.Estimation.Branching;

/// <summary>How an ADM4 fit came out.</summary>
/// <param name="LogLikelihood">Without the penalties.</param>
/// <param name="DecayChosen">Whether the decay was chosen from the data.</param>
internal sealed record Adm4Detail(double LogLikelihood, bool DecayChosen);
