using Hawkline.Estimation;
using Hawkline.Estimation.Objectives.Streamed;
using Hawkline.Estimation.Solvers.Alternating;
using Hawkline.Events;
using Hawkline.Models.Factors;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;
using static Hawkline.Tests.Estimation.Alternating.FactorFits;

namespace Hawkline.Tests.Estimation.Alternating;

/// <summary>Bounds on the coefficients, their choice, and monotone columns.</summary>
public sealed class BoundedFactorTests
{
    [Theory]
    [InlineData(0.35, double.PositiveInfinity, false)]
    [InlineData(double.PositiveInfinity, 2, false)]
    [InlineData(0.35, 3, true)]
    public void BoundsHoldAndBind(double each, double sum, bool monotone)
    {
        var choices = new AlternatingOptions
        {
            MaxCoefficient = CoefficientBound.Of(each),
            MaxSum = CoefficientBound.Of(sum),
            Increasing = monotone ? ["x1"] : [],
        };
        IReadOnlyList<double> values = BinsOf(Fitted(TwoColumns, choices, [Day])).ParameterValues;
        Assert.Equal(1, Math.Max(values.Max() / each, values.Sum() / sum), 1e-8);
    }

    [Fact]
    public void ABoundedSumMeetsTheConditionsOfAMinimum()
    {
        var spec = ModelSpec.Parse(TwoColumns);
        using var problem = new StreamedEpisodes(spec, [Day], new(), Check.Execution());
        double[] ratios = new FactorSquaresPass(problem.Design, problem.TargetOf(new(problem.Data, 0)), Check.Execution()).Ratios(
            new HawkesTerm(1, [0.3], [1.6])
        );
        double[] b = new CoefficientStep(problem.Design, Check.Token)
            .Minimise(ratios, CoefficientBounds.None with { Sum = 2 }, start: null)
            .X;
        double[] pulls =
        [
            .. ratios.Select((ratio, row) => ratio - b.Select((value, at) => value * problem.Design.Gram[(row * b.Length) + at]).Sum()),
        ];
        Assert.True(pulls.Max() > 1);
        Assert.All(pulls.Where((_, at) => b[at] > 1e-5), pull => Check.Close(pulls.Max(), pull, 1e-5));
    }

    [Fact]
    public void ThePenalisedLikelihoodChoosesABoundThatScreensOutIdleColumns()
    {
        EventSeries day = PaperDesign(30, 3000, 1);
        const string Spec = "kernel=exp factor=positive(*)";
        static double Penalised(FitResult fit) =>
            fit.Model.Intensities[0].Factor!.ParameterValues.Count(value => value > 0) - fit.Score.LogLikelihood;
        FitResult loose = Fitted(Spec, new(), [day]);
        CoefficientBound automatic = CoefficientBound.Automatic;
        foreach (bool onSum in new[] { true, false })
        {
            FitResult chosen = Fitted(Spec, onSum ? new() { MaxSum = automatic } : new() { MaxCoefficient = automatic }, [day]);
            Assert.True(Penalised(chosen) <= Penalised(loose) + 1e-9);
            Check.Mentions(chosen.Model.ToJson(), onSum ? "maxSum" : "maxCoefficient");
        }

        EventSeries thin = Day.WithWindow(to: 150);
        Assert.True(Penalised(Fitted(TwoColumns, new() { MaxSum = automatic }, [thin])) < Penalised(Fitted(TwoColumns, new(), [thin])));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void MonotoneColumnsStaySo(bool toMaximum)
    {
        BinsFactor bins = BinsOf(
            Fitted(
                TwoColumns,
                new()
                {
                    Increasing = ["x1"],
                    Decreasing = ["X2"],
                    ToMaximum = toMaximum,
                },
                [Day]
            )
        );
        Assert.Equal(bins.ByColumn["x1"].Values.Order(), bins.ByColumn["x1"].Values);
        Assert.Equal(bins.ByColumn["x2"].Values.OrderDescending(), bins.ByColumn["x2"].Values);
        Assert.InRange(TrueMean * bins.ByColumn["x1"].At(0.7), 0.85, 1.15);
    }
}
