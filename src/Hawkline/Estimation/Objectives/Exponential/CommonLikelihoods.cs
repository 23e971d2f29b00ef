using Hawkline.Estimation.Parameters;
using Hawkline.Intensity.Exponential;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Exponential;

/// <summary>
/// The likelihoods of several targets with the same fixed decays, which one <see cref="CommonSweep"/> evaluates together.
/// </summary>
internal sealed class CommonLikelihoods(ParameterMap[] maps, Execution execution)
{
    /// <summary>With fewer types, their own passes are about as quick, and can use more threads.</summary>
    private const int FewestTypes = 6;

    /// <summary>Each target that is being fitted holds several matrices of its parameters' size.</summary>
    private const int MostTogether = 16;

    private readonly CommonSweep _sweep = new(
        maps[0].Data.Episodes,
        [.. maps[0].Data.Spec.Terms.Select(term => term.Decay!.Value)],
        execution
    );

    /// <summary>One for each target.</summary>
    public ExponentialProblem[] Problems { get; } =
        Array.ConvertAll(maps, map => new ExponentialProblem([new(map, timeline: null, execution)], execution));

    public static bool Covers(FitData data) =>
        data is { Types.Length: >= FewestTypes, States: null, Design.IsSteady: true, Spec: { Cross: true, Terms.Count: > 0 } }
        && data.Spec.Terms.All(term => term is { Decay: not null, Sharing: DecaySharing.None });

    /// <summary>The types, partitioned into sets that are evaluated together.</summary>
    public static int[][] Sets(int types, int threads)
    {
        int sets = Math.Clamp(threads, (types + MostTogether - 1) / MostTogether, types);
        return [.. Enumerable.Range(0, types).GroupBy(type => type % sets).Select(set => set.ToArray())];
    }

    /// <summary>One pass, which fills each point from its <see cref="Evaluation.X"/>.</summary>
    public void Evaluate((ExponentialProblem Problem, Evaluation Point)[] points, Derivatives derivatives)
    {
        _sweep.Evaluate([.. points.Select(each => Request(each.Problem.Targets[0], each.Problem.Split(each.Point.X)[0]))], derivatives);
        foreach ((ExponentialProblem problem, Evaluation point) in points)
        {
            problem.Evaluate(point, (target, own) => problem.Targets[target].Collect(own));
        }

        static (int, double[], LikelihoodPoint) Request(ExponentialLikelihood target, double[] x) =>
            (target.Map.Target, target.Dense.Expand(x), target.Point);
    }
}
