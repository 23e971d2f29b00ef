namespace Hawkline.Declustering;

/// <summary>How exogenous a group of events is.</summary>
/// <param name="Name">The group.</param>
/// <param name="Events">Its number of events.</param>
/// <param name="MeanProbability">The share that the model expects to be exogenous.</param>
/// <param name="Classified">The share whose probability reaches the threshold.</param>
internal sealed record ExogenousShare(string Name, int Events, double MeanProbability, double Classified)
{
    public static ExogenousShare Of(string name, IEnumerable<double> probabilities, double threshold) =>
        new(name, probabilities.Count(), probabilities.Average(), probabilities.Average(probability => probability >= threshold ? 1.0 : 0));
}
