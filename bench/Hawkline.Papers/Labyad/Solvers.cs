using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;

namespace Hawkline.Papers.Labyad;

/// <summary>Figures 5.1 to 5.4: where each solver of ASLSD ends on one exponential, and its loss in and out of sample.</summary>
internal static class Solvers
{
    public static void Run(Lab lab, Sheet sheet)
    {
        HawkesModel truth = Designs.Load("exp-1d");
        int length = lab.Length(1e5);
        End[] ends = lab.InTurn<End[]>("fits", 1, (seed, execution) =>
        {
            EventSeries path = truth.Simulate(length, seed);
            (EventSeries training, EventSeries test) = (path.WithWindow(to: 0.75m * length), path.WithWindow(from: 0.75m * length));
            End Scored(string name, HawkesModel model) =>
                new(name, model, Scorer.Score(model, [training]).LeastSquares, Scorer.Score(model, [test]).LeastSquares);
            HawkesModel Descend(StochasticSolver solver) =>
                StochasticLeastSquares.Fit(ModelSpec.Parse("kernel=exp"), [training], Fits.Plain, new() { Solver = solver });
            return
            [
                Scored("the truth", truth),
                Scored("ls", Fits.By("ls", "kernel=exp", [training], execution)),
                .. Enum.GetValues<StochasticSolver>().Select(solver => Scored($"aslsd, {solver}", Descend(solver))),
            ];
        })[0];

        sheet.Repetitions([1], "1");
        sheet.Table(
            $"One path of exp-1d to T = {length:N0}, fitted on its first three quarters and tested on the last",
            ["model", "rate>", "weight>", "decay>", "least squares>", "in the test>"],
            ends.Select(string[] (end) =>
                [end.Name, .. end.Parameters().Select(value => $"{value:F3}"), $"{end.Training:F5}", $"{end.Test:F5}"]
            )
        );
        double miss = ends[2..].Max(end => end.Parameters().Zip(ends[0].Parameters(), (own, real) => Math.Abs((own / real) - 1)).Max());
        sheet.Judge("Each solver ends near the truth: within 5% in every parameter", $"the farthest is {100 * miss:F1}% off", miss < 0.05);
    }

    private sealed record End(string Name, HawkesModel Model, double Training, double Test)
    {
        public double[] Parameters() =>
            [Model.Intensities[0].Rate(), Model.Intensities[0].Kernels[0].Weight, Model.Intensities[0].Kernels[0].Decay()];
    }
}
