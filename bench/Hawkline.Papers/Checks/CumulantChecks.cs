using Hawkline.Estimation.Branching;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Papers.Checks;

/// <summary>The two halves of NPHC apart: the cumulants of short Poisson days, and the match to exact cumulants.</summary>
internal static class CumulantChecks
{
    private const int Rate = 10,
        Day = 10,
        Batches = 100;

    private static readonly (int Types, int Count)[] Matrices = [(2, 200), (3, 200), (5, 200), (8, 100), (12, 50), (30, 7)];

    public static void Run(Lab lab, Sheet sheet)
    {
        int days = lab.Length(1000);
        double[][] batches = lab.Repeat("poisson", lab.Count(Batches, Batches), (batch, _) => PoissonMeans(batch, days));
        Mean[] means = Mean.OfColumns(batches);
        sheet.Judge(
            $"On Poisson days only 50 H long, the estimates of C = K = {Rate} are unbiased, to 3 standard errors",
            $"over {days * batches.Length:N0} days they are {means[0]} and {means[1]}",
            means.All(mean => Math.Abs(mean.Value - Rate) <= 3 * mean.Error)
        );

        Match[][] matches = Array.ConvertAll(Matrices, size =>
            lab.Repeat($"exact-{size.Types}", lab.Count(size.Count, size.Count), (seed, _) => MatchRandom(size.Types, seed))
        );
        sheet.Repetitions(matches.Select(each => each.Length), "");
        sheet.Table(
            "G from the exact cumulants of random matrices, with half of the entries off the diagonal filled",
            ["types>", "matrices>", "found to 1e-6>", "missed, and said so>", "largest error>"],
            Matrices.Zip(matches, string[] (size, each) =>
                [
                    $"{size.Types}",
                    $"{each.Length}",
                    $"{each.Count(match => match.Found)}",
                    $"{each.Count(match => !match.Found && !match.Converged)}",
                    $"{each.Max(match => match.Error):G1}",
                ]
            )
        );
        Match[] all = [.. matches.SelectMany(each => each)];
        int found = all.Count(match => match.Found);
        sheet.Judge("Exact cumulants give G to 1e-6", $"for {found} of {all.Length}", found == all.Length);
    }

    private static double[] PoissonMeans(int batch, int days)
    {
        var poisson = new HawkesModel([new TypeIntensity("a", new ConstantBaseline(Rate), [])]);
        IntegratedCumulants[] all =
        [
            .. Enumerable
                .Range(batch * days, days)
                .Select(seed => IntegratedCumulants.Estimate([poisson.Simulate(Day, seed)], halfWidth: Day / 50.0, threads: 1)),
        ];
        return [all.Average(day => day.Covariance[0][0]), all.Average(day => day.Skewness[0][0])];
    }

    /// <summary>The matrix has a spectral radius from 0.3 to 0.9.</summary>
    private static Match MatchRandom(int types, int seed)
    {
        var random = new RandomStream(seed, types);
        var truth = CreateMatrix.Dense(types, types, (i, j) => i == j || random.Next(2) == 0 ? random.NextDouble() : 0);
        truth *= (0.3 + (0.6 * random.NextDouble())) / truth.Evd().EigenValues.Max(value => value.Magnitude);
        string[] names = [.. Enumerable.Range(0, types).Select(type => $"t{type}")];
        BranchingResult result = BranchingEstimator.Match(
            IntegratedCumulants.Of(names, truth.ToRowArrays(), [.. names.Select(_ => 1 + random.NextDouble())])
        );
        return new Match((CreateMatrix.DenseOfRows(result.Branching) - truth).Enumerate().Max(Math.Abs), result.Converged);
    }

    private sealed record Match(double Error, bool Converged)
    {
        public bool Found => Error < 1e-6;
    }
}
