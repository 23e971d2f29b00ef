using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// Thinning under a link, for any kernels. With P and N the sums of the positive and of the negative terms, link(baseline + P + N) is at
/// most link(0) + baseline + P. That bound is a linear intensity, so a <see cref="BranchingSource"/> draws the candidates, and each costs
/// one evaluation of its own type. Only a candidate that is accepted has children.
/// </summary>
internal sealed class ThinnedBranching(SimulationPlan plan, RandomStream random) : EventSource(random, plan.Start)
{
    private readonly BranchingSource _candidates = new(plan, random);
    private readonly LinearPredictor _predictor = new(plan.Predictor);
    private readonly Link[] _links = [.. plan.Model.Intensities.Select(intensity => intensity.Link)];

    public override void SetBook(int type, double baseline, double factor)
    {
        _candidates.SetBook(type, baseline, factor);
        _predictor.SetBaseline(type, baseline);
    }

    public override int Next(double limit)
    {
        while (_candidates.Next(limit) is >= 0 and int type)
        {
            (double baseline, double positive, double negative) = _predictor.At(type, _candidates.Time);
            Link link = _links[type];
            if (Random.NextDouble() * (link.Apply(0) + baseline + positive) < link.Apply(baseline + positive + negative))
            {
                (Time, Number) = (_candidates.Time, Number + 1);
                Immigrants += _candidates.Ancestry.Generation == 0 ? 1 : 0;
                return type;
            }
        }

        Time = limit;
        return -1;
    }

    public override void Excite(int type, int state, ReadOnlySpan<double> impacts = default)
    {
        _candidates.Excite(type, state, impacts);
        _predictor.Add(Time, type, state, impacts);
    }
}
