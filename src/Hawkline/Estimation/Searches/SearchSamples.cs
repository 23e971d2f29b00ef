using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers;
using Hawkline.Intensity.Exponential;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Searches;

/// <summary>The likelihood of some targets, and the sample of it that a search for time scales looks at. The last runs use all.</summary>
internal sealed class SearchSamples
{
    /// <summary>The fewest events of a sample, and of one that has been shown to stand for the rest.</summary>
    private const int Large = 100_000,
        Small = 20_000;

    /// <summary>
    /// How many times the gain expected by chance a small sample may leave. On simulated paths it leaves 0.3 to 2.3 times that, and
    /// on real days, whose flow changes by the minute, 3 to 50 times.
    /// </summary>
    private const double Chance = 2.5;

    private readonly Func<int, ExponentialSolver> _every;
    private readonly int _segments;

    public SearchSamples(ParameterMap[] maps, bool em, Execution execution)
    {
        Timeline[] timelines = Array.ConvertAll(maps, map => map.Data.TimelineOf(map.Target));
        _every = stride =>
            new(new([.. maps.Zip(timelines, (map, all) => new ExponentialLikelihood(map, all.Every(stride), execution))], execution), em);
        (Whole, _segments) = (_every(1), timelines.Min(timeline => timeline.Segments.Length));
    }

    public ExponentialSolver Whole { get; }

    /// <summary>The small sample if a run from the start shows that it will do, and otherwise the large one, which may be all.</summary>
    public ExponentialSolver ToSearch(double[] start, Search effort)
    {
        (int wide, int narrow) = (Stride(Small), Stride(Large));
        ExponentialSolver large = narrow > 1 ? _every(narrow) : Whole;
        if (effort == Search.Thorough || wide < 3 * narrow)
        {
            return large;
        }

        ExponentialSolver small = _every(wide);
        return 2 * small.Problem.Events >= Small && StandsFor(small, large, start) ? small : large;
    }

    /// <summary>With k times the events, the maximum is on average (k − 1) / 2 for each variable above the sample's estimate.</summary>
    private static bool StandsFor(ExponentialSolver small, ExponentialSolver large, double[] start)
    {
        const int MostPasses = 30;
        double allowed = Chance * (((double)large.Problem.Events / small.Problem.Events) - 1) * large.Problem.Size / 2;
        double? first = null;
        Optimum optimum = large.Maximise(small.Maximise(start, 0.01, MostPasses).X, allowed / 20, MostPasses, (point, _) =>
            point.Value - (first ??= point.Value) > allowed
        );
        return optimum.Value - (first ?? optimum.Value) <= allowed;
    }

    private int Stride(int events) => Math.Max(1, Math.Min(Whole.Problem.Events / events, _segments));
}
