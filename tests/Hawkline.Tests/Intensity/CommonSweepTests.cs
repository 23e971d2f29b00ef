using Hawkline.Estimation;
using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Intensity.Exponential;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Intensity;

/// <summary>The reference is each target's own pass, which <see cref="TargetLikelihoodTests"/> checks against plain sums.</summary>
public sealed class CommonSweepTests
{
    private const string Spec = "kernel=exp(decay=0.05)+exp(decay=30)+exp(decay=200000)";

    [Theory]
    [InlineData(128, 6)]
    [InlineData(256, 8)]
    [InlineData(512, 5)]
    [InlineData(512, 11)]
    public void OnePassGivesWhatEachTargetsOwnDoes(int bits, int types)
    {
        var data = new FitData(ModelSpec.Parse(Spec), [Awkward(2500, 1, types), Awkward(700, 2, types)]);
        var random = new RandomStream(3);
        ExponentialLikelihood[] parts =
        [
            .. Enumerable.Range(1, types - 1).Select(type => new ExponentialLikelihood(new(data, type), null, Check.Execution())),
        ];
        double[][] points = Array.ConvertAll(parts, part =>
            part.Dense.Expand([.. part.Map.Coordinates.Select(_ => 0.01 + random.NextDouble())])
        );
        new CommonSweep(data.Episodes, [0.05, 30, 200000], Check.Execution(bits)).Evaluate(
            [.. parts.Select((part, at) => (part.Map.Target, points[at], part.Point))],
            Derivatives.Second
        );
        Assert.All(parts, (part, at) =>
        {
            var own = new LikelihoodPoint(part.Layout);
            part.Loop.Evaluate(points[at], Derivatives.Second, own);
            double[] Numbers(LikelihoodPoint point) =>
                [point.Value, .. point.Gradient[..part.Layout.Linear], .. point.Information, .. point.Scale, .. point.Exposures];
            Check.AllClose(Numbers(own), Numbers(part.Point), 1e-10);
        });
    }

    [Theory]
    [InlineData(StandardErrors.Observed)]
    [InlineData(StandardErrors.Sandwich)]
    public void AFitInStepIsThatOfTheTargetsApartOnAnyNumberOfThreads(StandardErrors errors)
    {
        EventSeries path = Awkward(3000, 4, 7);
        HawkesModel Fit(int threads, bool em) =>
            Estimator
                .Run(
                    ModelSpec.Parse(Spec),
                    [path],
                    new() { Errors = errors, Method = em ? FitMethod.Em : FitMethod.Mle },
                    Check.Execution(256, threads)
                )
                .Model;
        (HawkesModel inStep, HawkesModel perTerm) = (Fit(1, em: false), Fit(1, em: true));
        Assert.True(inStep.Fit.Converged && CommonLikelihoods.Covers(new FitData(ModelSpec.Parse(Spec), [path])));
        Assert.Equal(inStep.ToJson(), Fit(3, em: false).ToJson());
        Assert.InRange(inStep.Fit.LogLikelihood - perTerm.Fit.LogLikelihood, -1e-6, 1e-2);
    }

    /// <summary>Ties, rows of no type, a halt and history, with more types.</summary>
    private static EventSeries Awkward(int rows, long seed, int types)
    {
        (EventSeries series, RandomStream random) = (Make.Awkward(rows, seed), new RandomStream(seed, 1));
        var names = series.RowTypes().Select(type => string.IsNullOrEmpty(type) ? "" : $"{(char)('a' + random.Next(types))}");
        return EventSeries.Create(series.Times.ToArray(), [.. names], series.Columns).WithWindow((decimal)series.From, (decimal)series.To);
    }
}
