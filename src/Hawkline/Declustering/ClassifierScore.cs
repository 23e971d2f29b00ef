using Hawkline.Numerics;

namespace Hawkline.Declustering;

/// <summary>Exogenous probabilities against known labels, at every threshold: section 3.3.3.1 of Labyad's thesis.</summary>
internal sealed class ClassifierScore
{
    /// <summary>In rising order.</summary>
    private readonly double[] _probabilities;

    /// <summary>For each place, the positives before it.</summary>
    private readonly int[] _positivesBelow;

    public ClassifierScore(IEnumerable<double> probabilities, IEnumerable<bool> exogenous)
    {
        (_probabilities, bool[] labels, int sum) = ([.. probabilities], [.. exogenous], 0);
        Array.Sort(_probabilities, labels);
        _positivesBelow = [0, .. labels.Select(label => sum += label ? 1 : 0)];
        (Confusion previous, double area) = (At(Events), 0);
        foreach (Confusion point in Thresholds())
        {
            area += (point.FalsePositives - previous.FalsePositives) * ((double)point.TruePositives + previous.TruePositives) / 2;
            previous = point;
        }

        (double positives, double negatives) = (Positives, Events - Positives);
        area /= positives * negatives;
        double variance =
            (area * (1 - area))
            + ((positives - 1) * ((area / (2 - area)) - (area * area)))
            + ((negatives - 1) * ((2 * area * area / (1 + area)) - (area * area)));
        RocArea = new(area, Math.Sqrt(variance / positives / negatives));
    }

    public int Events => _probabilities.Length;

    public int Positives => _positivesBelow[^1];

    /// <summary>
    /// The chance that a positive has a higher probability than a negative, a tie counting half. NaN without both.
    /// Its error is by Hanley and McNeil's formula, which takes the events to be independent.
    /// </summary>
    public Estimate RocArea { get; }

    public Confusion AtThreshold(double threshold) => At(Below(threshold)) with { Threshold = threshold };

    /// <summary>The threshold with the highest F-beta, half way down to the next probability so that rounding cannot cross it.</summary>
    public double BestThreshold(double beta)
    {
        double best = Thresholds().MaxBy(point => point.FBeta(beta)).Threshold;
        return (best + (Below(best) is > 0 and int below ? _probabilities[below - 1] : 0)) / 2;
    }

    /// <summary>About this many points of the ROC curve, from no event called exogenous to all.</summary>
    public IEnumerable<Confusion> Curve(int points) =>
        Enumerable
            .Range(1, points)
            .Select(point => At(Below(_probabilities[(int)((long)Events * (points - point) / points)])))
            .Prepend(At(Events))
            .Distinct();

    /// <summary>For each equal bin of probability that holds events: their mean probability, and the share that is exogenous.</summary>
    public IEnumerable<(int Events, double Probability, double Share)> Reliability(int bins)
    {
        for (int bin = 0; bin < bins; bin++)
        {
            (int first, int end) = (Below((double)bin / bins), bin + 1 == bins ? Events : Below((bin + 1.0) / bins));
            if (end > first)
            {
                yield return (
                    end - first,
                    new ArraySegment<double>(_probabilities, first, end - first).Average(),
                    (double)(_positivesBelow[end] - _positivesBelow[first]) / (end - first)
                );
            }
        }
    }

    /// <summary>One point for each different probability, the highest first.</summary>
    private IEnumerable<Confusion> Thresholds()
    {
        for (int first = Events - 1; first >= 0; first--)
        {
            if (first == 0 || _probabilities[first - 1] != _probabilities[first])
            {
                yield return At(first);
            }
        }
    }

    /// <summary>The rule that calls exogenous the events from this place on.</summary>
    private Confusion At(int first)
    {
        int hits = Positives - _positivesBelow[first];
        return new(
            first < Events ? _probabilities[first] : double.PositiveInfinity,
            hits,
            Events - first - hits,
            Positives,
            Events - Positives
        );
    }

    private int Below(double threshold) => Sorted.CountBelow(_probabilities, threshold);
}
