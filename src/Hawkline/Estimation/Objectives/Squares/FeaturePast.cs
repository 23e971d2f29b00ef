using Hawkline.Intensity.General;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// The past events that still contribute to a feature after a given time, with their times counted from it. A box of events over which the
/// density stays smooth from then on is replaced by its Chebyshev nodes.
/// </summary>
internal sealed class FeaturePast
{
    private readonly List<double> _weights = [];

    /// <param name="events">The feature's channel.</param>
    /// <param name="density">Its density.</param>
    /// <param name="time">The time.</param>
    /// <param name="limit">Only events before this count.</param>
    /// <param name="widest">No wider box gives its nodes.</param>
    public FeaturePast(SourceEvents events, LagFunction density, double time, double limit, double widest)
    {
        List<double> times = [];
        if (events.Tree.Boxes.Length > 0)
        {
            Visit(0);
        }

        Times = [.. times];

        void Visit(int index)
        {
            TimeBox box = events.Tree.Boxes[index];
            double lag = time - box.High - density.Delay;
            if (box.Low >= limit || lag >= density.End)
            {
                return;
            }

            if (box.High < limit && box.HasNodes && box.Width <= Math.Min(widest, density.SmoothWidth(lag, double.PositiveInfinity)))
            {
                times.AddRange(Enumerable.Range(0, TimeTree.Nodes).Select(node => box.Low - time + box.Node(node)));
                _weights.AddRange(events.NodeWeights(index));
            }
            else if (!box.IsLeaf)
            {
                Visit(box.Halves);
                Visit(box.Halves + 1);
            }
            else
            {
                for (int at = box.First; at < box.End && events.Tree.Times[at] < limit; at++)
                {
                    times.Add(events.Tree.Times[at] - time);
                    _weights.Add(events.Weights[at]);
                }
            }
        }
    }

    /// <summary>In rising order, and none above zero.</summary>
    public double[] Times { get; }

    /// <summary>Their contribution to the feature some time later.</summary>
    public double Value(Feature feature, double time)
    {
        (double sum, double shifted, double onset) = (0, time - feature.Delay, feature.Shape.Onset);
        for (int at = Sorted.CountBelow(Times, shifted - feature.Shape.Reach); at < Times.Length && shifted - Times[at] >= onset; at++)
        {
            sum += _weights[at] * feature.Shape.Density(shifted - Times[at]);
        }

        return sum;
    }

    /// <summary>The integral of their remaining contribution times the baseline's wave.</summary>
    public Wave Against(ShapeWaves waves) =>
        Times.Zip(_weights).Aggregate(default(Wave), (sum, point) => sum + (point.Second * waves.After(-point.First)));
}
