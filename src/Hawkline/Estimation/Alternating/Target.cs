using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Alternating;

/// <summary>One event type whose intensity is fitted, with its kernel terms and the range of their values.</summary>
/// <param name="Type">Its code in the blocks.</param>
/// <param name="Slots">Its terms, whose sources are codes in the blocks.</param>
/// <param name="Events">Its scored events.</param>
/// <param name="Scales">The time scales that the data shows.</param>
internal sealed record Target(int Type, TermSlot[] Slots, long Events, TimeScales Scales)
{
    /// <summary>How far a log-decay may move in one Newton step.</summary>
    private const double Trust = 1.5;

    /// <summary>The seconds observed in all the data, of which the scales may have seen a sample.</summary>
    public required double ObservedTime { get; init; }

    /// <summary>The lowest log-decay: a time scale as long as the longest window.</summary>
    public required double Slowest { get; init; }

    public double Rate => Events / ObservedTime;

    public bool IsFree(int term) => Slots[term].Spec.Decay is null;

    /// <summary>The term's held log-decay, or else the nearest one in range.</summary>
    public double LogDecay(int term, double wanted) =>
        Slots[term].Spec.Decay is { } held ? Math.Log(held) : Math.Clamp(wanted, Slowest, Math.Max(Slowest, Scales.Fastest));

    public bool IsSlowest(int term, double logDecay) => IsFree(term) && logDecay <= Slowest + 1e-6;

    public bool IsFastest(int term, double logDecay) => IsFree(term) && logDecay >= Scales.Fastest - 1e-6;

    public bool IsAtEnd(int term, double logDecay) => IsSlowest(term, logDecay) || IsFastest(term, logDecay);

    /// <summary>No excitation, with the free time scales spread over the gaps between events.</summary>
    public HawkesTerm Unexcited()
    {
        int count = Slots.Length == 0 ? 0 : Slots.Max(slot => slot.Index) + 1;
        double[] logDecays = [.. Slots.Select((slot, term) => LogDecay(term, Scales.OfGap((slot.Index + 0.5) / count)))];
        return new HawkesTerm(Rate, new double[Slots.Length], logDecays);
    }

    /// <summary>A start from the exponential terms that a model has for this type, scaled to give its rate where the factor is 1.</summary>
    public HawkesTerm StartFrom(HawkesModel model, IReadOnlyList<string> types)
    {
        HawkesTerm start = Unexcited();
        IReadOnlyList<KernelTerm> given = model.Intensities.FirstOrDefault(each => each.Type == types[Type])?.Kernels ?? [];
        foreach ((int term, TermSlot slot) in Slots.Index())
        {
            if (given.Where(each => each.Source == types[slot.Source]).ElementAtOrDefault(slot.Index) is { Shape: ExpKernel shape } found)
            {
                (start.Weights[term], start.LogDecays[term]) = (found.Weight, LogDecay(term, Math.Log(shape.Decay)));
            }
        }

        return start with
        {
            Baseline = Rate * Math.Max(0.05, 1 - start.Weights.Sum()),
        };
    }

    /// <summary>Sets the box for the next step of a Hawkes term that starts at this place in the point.</summary>
    public void Bound(SmoothPoint point, int first, double leastBaseline)
    {
        (point.Low[first], point.High[first]) = (Math.Max(leastBaseline, point.X[first] / 20), double.PositiveInfinity);
        for (int term = 0; term < Slots.Length; term++)
        {
            (int weight, int decay) = (first + 1 + term, first + 1 + Slots.Length + term);
            (point.Low[weight], point.High[weight]) = (0, double.PositiveInfinity);
            (point.Low[decay], point.High[decay]) = (LogDecay(term, point.X[decay] - Trust), LogDecay(term, point.X[decay] + Trust));
            point.Scale[decay] = IsFree(term) ? point.Scale[decay] : 0;
        }
    }
}
