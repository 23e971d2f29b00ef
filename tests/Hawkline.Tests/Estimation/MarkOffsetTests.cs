using Hawkline.Estimation;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Starts;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Tests.Squares;
using Hawkline.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Tests.Estimation;

public sealed class MarkOffsetTests
{
    private const string Spec = "kernel=exp marks=perceptron(x)";

    private static readonly PerceptronImpact Sigmoid = new("a", -3, [new("x", 6)]);

    private static readonly EventSeries Path = Make.Path(
        new([new("a", new ConstantBaseline(0.3), [new("a", 0.05, new ExpKernel(5))], impacts: [Sigmoid])]),
        6000
    );

    [Theory]
    [InlineData("mle", 5, 5000)]
    [InlineData("mle", -1e-4, 0.3)]
    [InlineData("mle", 1000, -500)]
    [InlineData("ls", 5, 5000)]
    [InlineData("aslsd", 5, 5000)]
    public void AFitDoesNotDependOnAMarksOffsetAndScale(string method, double scale, double offset)
    {
        HawkesModel Fit(EventSeries series) =>
            method switch
            {
                "mle" => Make.Fit(Spec, series),
                "ls" => Fits.Exact(Spec, [series]),
                _ => Fits.Stochastic(Spec, [series], new StochasticOptions { Steps = 100 }),
            };
        EventSeries moved = Moved(scale, offset);
        (HawkesModel one, HawkesModel other) = (Fit(Path), Fit(moved));

        Assert.Equal(one.Fit.LogLikelihood, other.Fit.LogLikelihood, 1e-4);
        Assert.Equal(1, scale * Impact(other).Coefficients["x"] / Impact(one).Coefficients["x"], 1e-3);
        Assert.Equal(other.Fit.LogLikelihood, Make.Score(HawkesModel.FromJson(other.ToJson()), moved).LogLikelihood, 1e-8);
    }

    [Fact]
    public void CentresAreKeptOnlyFarFromZeroAndServeAsAStart()
    {
        EventSeries moved = Moved(5, 5000);
        (HawkesModel near, HawkesModel far) = (Make.Fit(Spec, Path), Make.Fit(Spec, moved));

        Assert.DoesNotContain("centres", near.ToJson(), StringComparison.Ordinal);
        Assert.Equal(5002.5, Impact(far).Centres["x"], 0.2);
        Assert.All([(near, Path), (far, moved)], each =>
        {
            var map = new ParameterMap(new FitData(ModelSpec.Parse(Spec), [each.Item2]), 0);
            var start = new HawkesModel([map.Build(SavedStart.Of(map, each.Item1))]);
            Assert.Equal(each.Item1.Fit.LogLikelihood, Make.Score(start, each.Item2).LogLikelihood, 1e-8);
        });
    }

    /// <summary>The reference inverts the Hessian of the scorer's log-likelihood, by differences in the file's own parameters.</summary>
    [Fact]
    public void StandardErrorsAreThoseOfTheParametersInTheFile()
    {
        TypeIntensity fit = Make.Fit(Spec, Path).Intensities[0];
        double[] values = [.. fit.Baseline.ParameterValues, .. fit.Kernels[0].ParameterValues.Take(2), .. fit.Impacts[0].ParameterValues];
        double Value(int one, double first, int other, double second)
        {
            double[] x = [.. values.Select((value, at) => value * (1 + (at == one ? first : 0) + (at == other ? second : 0)))];
            PerceptronImpact impact = new("a", x[3], [new("x", x[4])]);
            TypeIntensity moved = new("a", new ConstantBaseline(x[0]), [new("a", x[1], new ExpKernel(x[2]))], impacts: [impact]);
            return Make.Score(new HawkesModel([moved]), Path).LogLikelihood;
        }

        const double Step = 1e-4;
        double Change(int row, int column, double by) => Value(row, Step, column, by) - Value(row, -Step, column, by);
        Matrix<double> covariance = CreateMatrix
            .Dense(5, 5, (row, column) =>
                (Change(row, column, -Step) - Change(row, column, Step)) / (4 * Step * Step * values[row] * values[column])
            )
            .Inverse();
        Assert.All(fit.Parts.SelectMany(part => part.StandardErrors.Values), (error, at) =>
            Assert.Equal(1, error.Value / Math.Sqrt(covariance[at, at]), 0.01)
        );
    }

    private static PerceptronImpact Impact(HawkesModel model) => (PerceptronImpact)model.Intensities[0].Impacts[0];

    private static EventSeries Moved(double scale, double offset) =>
        Path.With(
            Column.OfNumbers("x", Enumerable.Range(0, Path.Rows).Select(Path.GetColumn("x").NumberAt).Select(x => offset + (scale * x)))
        );
}
