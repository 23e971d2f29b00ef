using Hawkline.Intensity;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Likelihood;

/// <summary>One target's share of a <see cref="FitProblem"/>: its likelihood, and the bounds of its parameters.</summary>
internal sealed class TargetPart
{
    /// <summary>A rate or a table value is never below what explains this many events, so that new data is never impossible.</summary>
    private const double FewestEvents = 1e-6;

    /// <summary>A weight is never above this many times the number of the target's events.</summary>
    private const double MostOffspring = 10;

    private readonly Lazy<TargetLikelihood> _likelihood;

    /// <summary>Without a timeline it covers all the data, which is laid out only if <see cref="Likelihood"/> is asked for.</summary>
    public TargetPart(FitData data, int type, Timeline? timeline, Execution execution)
    {
        (Type, Slots, Groups, Events) = (type, data.SlotsOf(type), data.GroupsOf(type), timeline?.Events ?? data.Counts[type]);
        Layout = new ParameterLayout(data.Book.Design.Rates, Groups.Length, data.Book.Design.Coefficients);
        bool freeDecays = data.Spec.Terms.Any(term => term.Decay is null);
        _likelihood = new(() => TargetLikelihood.Create(timeline ?? data.TimelineOf(type), Groups, data.Book.Design, freeDecays, execution));
        Point = new LikelihoodPoint(Layout);
        (Low, High) = (new double[Layout.Size], new double[Layout.Size]);
        for (int rate = 0; rate < Layout.Rates; rate++)
        {
            // A label that never holds gets the type's mean rate.
            double least = FewestEvents / data.Scales.ObservedTime,
                mean = Math.Max(least, data.Counts[type] / data.Scales.ObservedTime);
            (Low[rate], High[rate]) =
                data.Book.Rates?.Times[rate] == 0 ? (mean, mean) : (least, data.Counts[type] == 0 ? least : double.PositiveInfinity);
        }

        for (int term = 0; term < Layout.Terms; term++)
        {
            // Without a ceiling, a source just outside the window could explain one event with any weight and a decay to match.
            double most = data.HasEvents[Groups[term]] ? MostOffspring * data.Counts[type] : 0;
            (Low[Layout.Weight(term)], High[Layout.Weight(term)]) = Slots[term].Spec.Weight is { } weight ? (weight, weight) : (0, most);
            (Low[Layout.LogDecay(term)], High[Layout.LogDecay(term)]) = Slots[term].Spec.Decay is { } decay
                ? (Math.Log(decay), Math.Log(decay))
                : (data.Scales.Slowest, data.Scales.Fastest);
        }

        // A weight that the spec holds fixes the scale of a table, and otherwise one of its values must.
        int reference = data.Spec.FixesScale ? -1 : data.Book.Table?.Reference(type) ?? -1;
        for (int index = 0; index < Layout.Coefficients; index++)
        {
            (Low[Layout.Coefficient(index)], High[Layout.Coefficient(index)]) =
                data.Counts[type] == 0 || index == reference ? (0, 0) : CoefficientBounds(data, index);
        }
    }

    public int Type { get; }

    public TermSlot[] Slots { get; }

    /// <summary>Each term's source group.</summary>
    public int[] Groups { get; }

    public int Events { get; }

    public TargetLikelihood Likelihood => _likelihood.Value;

    public ParameterLayout Layout { get; }

    /// <summary>The result of the latest pass.</summary>
    public LikelihoodPoint Point { get; }

    public double[] Low { get; }

    public double[] High { get; }

    /// <summary>For each parameter, its variable in the problem.</summary>
    public int[] Variables { get; set; } = [];

    public int WeightVariable(int term) => Variables[Layout.Weight(term)];

    public int DecayVariable(int term) => Variables[Layout.LogDecay(term)];

    public double[] Parameters(double[] x) => Array.ConvertAll(Variables, variable => x[variable]);

    private (double Low, double High) CoefficientBounds(FitData data, int index)
    {
        if (data.Book.Table is not { } table)
        {
            return (-data.Book.LargestCoefficient(index), data.Book.LargestCoefficient(index));
        }

        double least = Math.Log(FewestEvents / data.Counts[Type]);
        return table.Times[index] == 0 ? (0, 0) : (least, table.Events[Type][index] == 0 ? least : FitBook.LargestEffect);
    }
}
