using Hawkline.Intensity;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Likelihood;

/// <summary>Climbs several targets' likelihoods in step, so that one <see cref="CommonSweep"/> serves a step of each.</summary>
internal sealed class CommonClimb(FitData data, int[] types, Execution execution)
{
    /// <summary>With fewer types, their own passes are about as quick, and can use more threads.</summary>
    private const int FewestTypes = 6;

    /// <summary>Each target in hand holds several matrices of its parameters' size.</summary>
    private const int MostInStep = 16;

    private readonly CommonSweep _sweep = new(data.Episodes, [.. data.Spec.Terms.Select(term => term.Decay!.Value)], execution);

    /// <summary>One for each of the types.</summary>
    public FitProblem[] Problems { get; } =
        Array.ConvertAll(types, type => new FitProblem(data, [new(data, type, timeline: null, execution)]));

    public static bool Covers(FitData data, FitOptions options) =>
        !options.Em
        && data is { Types.Length: >= FewestTypes, States: null, Book.Design.IsSteady: true, Spec: { Cross: true, Terms.Count: > 0 } }
        && data.Spec.Terms.All(term => term is { Decay: not null, Sharing: DecaySharing.None });

    /// <summary>The types, dealt into sets that climb together.</summary>
    public static int[][] Sets(int types, int threads)
    {
        int sets = Math.Clamp(threads, (types + MostInStep - 1) / MostInStep, types);
        return [.. Enumerable.Range(0, types).GroupBy(type => type % sets).Select(set => set.ToArray())];
    }

    /// <summary>Climbs from each problem's start to full accuracy, and gives the point at each top.</summary>
    public (Summit Summit, SmoothPoint Top)[] Run(double[][] starts, Action<double> report)
    {
        NewtonAscent[] ascents = Array.ConvertAll(Problems, problem => new NewtonAscent(problem.Size, problem.Evaluate));
        List<(FitProblem Problem, IEnumerator<SmoothPoint> Trials)> climbing =
        [
            .. Problems.Select(
                (problem, at) =>
                    (problem, ascents[at].Trials(problem.Within(starts[at]), problem.FullAccuracy, FitProblem.MostPasses).GetEnumerator())
            ),
        ];
        for (int pass = 0; (climbing = climbing.FindAll(climb => climb.Trials.MoveNext())).Count > 0; pass++)
        {
            Evaluate([.. climbing.Select(climb => (climb.Problem, climb.Trials.Current))], Derivatives.Second);
            report(pass / (pass + 5.0));
        }

        return Array.ConvertAll(ascents, ascent => (ascent.Summit, ascent.Current));
    }

    /// <summary>One pass, which fills each point from its <see cref="SmoothPoint.X"/>.</summary>
    public void Evaluate((FitProblem Problem, SmoothPoint Point)[] points, Derivatives derivatives)
    {
        _sweep.Evaluate(
            [.. points.SelectMany(each => each.Problem.Parts.Select(part => (part.Type, part.Parameters(each.Point.X), part.Point)))],
            derivatives
        );
        Array.ForEach(points, each => each.Problem.Gather(each.Point));
    }
}
