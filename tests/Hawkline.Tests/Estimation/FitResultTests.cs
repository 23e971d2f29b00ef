using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Tests.Estimation;

public sealed class FitResultTests
{
    private static readonly EventSeries Path = Make.Path(Places.Model("exp-factor-1"), 500);

    /// <summary>
    /// The reference inverts the Hessian of the scorer's log-likelihood, by differences in the model file's own parameters.
    /// </summary>
    [Theory]
    [InlineData("kernel=exp cross=none factor=exp(x1,x2)")]
    [InlineData("kernel=exp(decay=shared) cross=none")]
    [InlineData("kernel=exp cross=none baseline=linear factor=exp(x1)")]
    public void TheCovarianceIsTheInverseOfTheScorersHessian(string spec)
    {
        FitResult fit = Estimator.Fit(ModelSpec.Parse(spec), [Path], cancellationToken: Check.Token);
        (ParameterEstimate[] all, double[][] covariance) = ([.. fit.Parameters], fit.Covariance());
        int[][] groups = [.. Enumerable.Range(0, all.Length).GroupBy(at => (all[at].Name, all[at].Value)).Select(same => same.ToArray())];
        double At(int one, int by, int other, int again)
        {
            double Moved(int at) =>
                all[at].Value
                + (0.02 * all[at].StandardError.Value * ((groups[one].Contains(at) ? by : 0) + (groups[other].Contains(at) ? again : 0)));
            ModelPart Rebuilt(ModelPart part) =>
                part.Rebuilt([
                    .. part.Parameters.Select(each =>
                        Array.FindIndex(all, row => row.Part == part && row.Name == each.Key) is >= 0 and int at ? Moved(at) : each.Value
                    ),
                ]);
            HawkesModel moved = fit.Model.With(
                fit.Model.Intensities.Select(each => TypeIntensity.Of(each.Type, [.. each.Parts.Select(Rebuilt)]))
            );
            return Scorer.Score(moved, [Path], full: false, Check.Execution()).LogLikelihood;
        }

        Matrix<double> correlations = Matrix<double>
            .Build.Dense(groups.Length, groups.Length, (i, j) =>
                -(At(i, 1, j, 1) - At(i, 1, j, -1) - At(i, -1, j, 1) + At(i, -1, j, -1)) / (4 * 0.02 * 0.02)
            )
            .Inverse();
        Assert.All(groups, (row, i) =>
            Assert.All(groups, (column, j) =>
                Assert.Equal(
                    correlations[i, j],
                    covariance[row[^1]][column[0]] / all[row[0]].StandardError.Value / all[column[0]].StandardError.Value,
                    0.01
                )
            )
        );
    }

    [Fact]
    public void TheTableHasEveryParameterWithItsIntervalOrItsNote()
    {
        FitResult fit = Estimator.Fit(
            ModelSpec.Parse("kernel=exp+exp(decay=1e-3,weight=0.01) cross=none"),
            [Path],
            cancellationToken: Check.Token
        );

        ParameterEstimate[] first = [.. fit.Parameters.Where(each => each.Target == fit.Model.Types[0])];
        Assert.Equal(["rate", "weight", "decay", "weight", "decay"], first.Select(each => each.Name));
        Assert.Equal(first[1].Value - (1.96 * first[1].StandardError.Value), first[1].Interval.Value.Low, 1e-4);
        Check.Close(first[2].Value * first[2].Value, first[2].Interval.Value.Low * first[2].Interval.Value.High, 1e-12);
        Assert.Equal((0.01, null, null), (first[3].Value, first[3].StandardError, first[3].Interval));
        Assert.Equal(double.NaN, fit.Covariance()[3][0]);
        Assert.Equal(fit.Model.Fit.LogLikelihood, fit.Score.LogLikelihood);
    }

    [Theory]
    [InlineData(FitMethod.Mle, "std-1")]
    [InlineData(FitMethod.Em, "std-1")]
    [InlineData(FitMethod.Ls, "std-1")]
    [InlineData(FitMethod.Aslsd, "std-1")]
    [InlineData(FitMethod.Alternating, "cross=none factor=bins(x1)")]
    public void EveryMethodTakesItsEpisodesOnceAndNamesItself(FitMethod method, string spec)
    {
        int passes = 0;
        IEnumerable<EventSeries> Episodes()
        {
            passes++;
            yield return Path;
        }

        FitResult fit = Estimator.Fit(
            ModelSpec.Parse(spec),
            Episodes(),
            new FitOptions { Method = method },
            cancellationToken: Check.Token
        );

        Assert.Equal((1, method.ToString().ToLowerInvariant()), (passes, fit.Model.Fit.Method));
        Assert.Equal(method is FitMethod.Mle or FitMethod.Em, fit.Parameters[0].StandardError is not null);
    }
}
