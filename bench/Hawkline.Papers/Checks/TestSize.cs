using Hawkline.Estimation;
using Hawkline.Models.Specs;
using Hawkline.Papers.Running;
using Hawkline.Papers.Sfendourakis;
using Hawkline.Papers.Writing;
using Hawkline.Selection;
using Hawkline.Text;
using MathNet.Numerics.Statistics;

namespace Hawkline.Papers.Checks;

/// <summary>How often the out-of-sample test tells apart two models that are equally far from the truth.</summary>
internal static class TestSize
{
    private const int Paths = 200;

    public static void Run(Lab lab, Sheet sheet)
    {
        // The truth depends on x1 and x2 alike.
        ModelSpec[] specs = [ModelSpec.Parse("kernel=exp factor=exp(x1)"), ModelSpec.Parse("kernel=exp factor=exp(x2)")];
        int half = lab.Length(2000);
        double[] z = lab.Repeat("z", lab.Count(Paths, Paths), (seed, machine) =>
        {
            Samples samples = Samples.At([FactorDesigns.OneTerm.Simulate(2 * half, seed)], half);
            Ranking ranking = Contest.Run(specs, samples, MaximumLikelihood.Run, Fits.Plain, machine);
            Evidence Of(ModelSpec spec) => ranking.Models.Single(model => model.Spec == spec).Test!.Evidence;
            return Of(specs[0]).ZAgainst(Of(specs[1]));
        });
        double[] shares =
        [
            z.Average(each => each > Ranking.Critical ? 1.0 : 0),
            z.Average(each => each < -Ranking.Critical ? 1.0 : 0),
            z.Average(each => Math.Abs(each) > 1.96 ? 1.0 : 0),
        ];
        double error = Math.Sqrt(0.05 * 0.95 / z.Length);
        sheet.Repetitions([z.Length], "");
        sheet.Say(
            $"On {z.Length} paths of exp-factor-1, a model of either covariate alone is fitted to T = {half:N0}, and tested for as long. "
                + $"z has a mean of {z.Mean():F2} and a deviation of {z.StandardDeviation():F2}."
        );
        sheet.Judge(
            "The test at 5% holds its size, to 2 standard errors",
            $"it rejects {Words.Percent(shares[0])} one way, {Words.Percent(shares[1])} the other, "
                + $"and {Words.Percent(shares[2])} two-sided",
            shares.All(share => Math.Abs(share - 0.05) <= 2 * error)
        );
    }
}
