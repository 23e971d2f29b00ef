using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Tests.Support;
using MathNet.Numerics.Statistics;
using static Hawkline.Tests.Estimation.Alternating.FactorFits;

namespace Hawkline.Tests.Estimation.Alternating;

public sealed class AlternatingFitTests
{
    private static readonly AlternatingOptions Maximum = AlternatingOptions.MaximumOnly;

    [Fact]
    public void BothRoutesRecoverTheTruthAndTheLikelihoodGoesHigher()
    {
        // With the number of its true bin in place of each value, the learnt bins are the true ones.
        var truth = (BinsFactor)Truth.Intensities[0].Factor!;
        Column Numbered(string name) =>
            new NumberColumn(name, Day.Rows, row => truth.ByColumn[name].IndexOf(Day.GetColumn(name).NumberAt(row)));
        EventSeries day = Day.With(Numbered("x1")).With(Numbered("x2"));
        double mean = TrueMean;
        FitResult squares = Fitted(TwoColumns, new(), [day]),
            carried = Fitted(TwoColumns, new() { ToMaximum = true }, [day]),
            direct = Fitted(TwoColumns, Maximum, [day]);
        foreach (FitResult fit in new[] { squares, carried })
        {
            BinsFactor bins = BinsOf(fit);
            Assert.True(fit.Model.Fit!.Converged);
            Assert.InRange(fit.Model.Terms()[0].Weight / mean, 0.27, 0.33);
            Assert.InRange(fit.Model.Terms()[0].Decay(), 4.4, 5.6);
            Assert.InRange(mean * (bins.ByColumn["x1"].At(3) - bins.ByColumn["x1"].At(0)), 0.88, 1.12);
            Assert.InRange(mean * (bins.ByColumn["x2"].At(2) - bins.ByColumn["x2"].At(1)), 0.38, 0.62);
        }

        Assert.True(carried.Score.LogLikelihood > squares.Score.LogLikelihood);
        Assert.Equal(carried.Score.LogLikelihood, direct.Score.LogLikelihood, 1e-3);
        Assert.Equal(("alternating", "mle", 8), (carried.Model.Fit!.Method, direct.Model.Fit!.Method, direct.Model.Fit.Parameters));
    }

    [Theory]
    [InlineData(TwoColumns)]
    [InlineData("kernel=exp factor=linear(x1,x2)")]
    public void NoSmallChangeRaisesTheScorersLikelihood(string spec)
    {
        EventSeries day = Day.WithWindow(to: 1500);
        FitResult fit = Fitted(spec, Maximum, [day]);
        IReadOnlyList<ModelPart> parts = fit.Model.Intensities[0].Parts;
        foreach ((int index, ModelPart part) in parts.Index())
        {
            foreach (
                (int at, double shift) in Enumerable
                    .Range(0, part.ParameterValues.Count)
                    .SelectMany(at => new[] { (at, 2e-3), (at, -2e-3) })
            )
            {
                double[] values = [.. part.ParameterValues];
                if (part.ParameterNames[at] != "delay" && ((values[at] += shift) >= 0 || part is LinearFactor))
                {
                    TypeIntensity moved = TypeIntensity.Of(
                        "a",
                        [.. parts.Select((old, each) => each == index ? old.WithValues(values) : old)]
                    );
                    Assert.True(Make.Score(fit.Model.With([moved]), day).LogLikelihood < fit.Score.LogLikelihood + 1e-5);
                }
            }
        }
    }

    [Fact]
    public void ALinearFactorConvergesWhereItLiesOnItsFloor()
    {
        var factor = new LinearFactor(0.3, [new("x1", 2), new("x2", -1)]);
        EventSeries day = Make.Path(new([new("a", new ConstantBaseline(1), [new("a", 0.2, new ExpKernel(5))], factor)]), 2400);
        FitResult fit = Fitted("kernel=exp factor=linear(x1,x2)", Maximum, [day]);
        var found = (LinearFactor)fit.Model.Intensities[0].Factor!;
        Assert.True(fit.Model.Fit!.Converged);
        Assert.InRange(found.Coefficients["x1"] / found.Coefficients["x2"], -2.2, -1.8);
        Assert.Equal(fit.Score.Events, fit.Score.Types[0].Compensator, 0.05);
    }

    [Fact]
    public void TheFactorAveragesOneOverTheUpdatesAndEachLowestBinIsZero()
    {
        BinsFactor bins = BinsOf(Fitted(TwoColumns, Maximum, [Day]));
        Assert.Equal(1, MeanOf(bins, Day), 1e-3);
        Assert.All(bins.ByColumn.Values, column => Assert.Equal(0, column.Values.Min()));
    }

    [Theory]
    [InlineData(StandardErrors.Observed)]
    [InlineData(StandardErrors.Sandwich)]
    public void StandardErrorsMatchTheScatterOfTheEstimates(StandardErrors kind)
    {
        var options = new FitOptions
        {
            Errors = kind,
            Search = Search.Local,
            Start = Truth,
        };
        TypeIntensity[] fits =
        [
            .. Enumerable
                .Range(1, 60)
                .Select(seed =>
                    Fitted("kernel=exp factor=positive(*)", Maximum, [PaperDesign(3, 3000, seed)], options).Model.Intensities[0]
                ),
        ];
        foreach ((int part, string name) in new[] { (0, "rate"), (1, "weight"), (1, "decay"), (2, "x1") })
        {
            int at = fits[0].Parts[part].ParameterNames.ToList().IndexOf(name);
            double scatter = fits.Select(fit => fit.Parts[part].ParameterValues[at]).StandardDeviation();
            Assert.InRange(fits.Average(fit => fit.Parts[part].StandardErrors[name]!.Value) / scatter, 0.75, 1.3);
        }
    }

    [Fact]
    public void AStreamThroughAFileGivesTheSameModelAndFitBlockOnAnyThreads()
    {
        EventSeries[] days = [Make.Awkward(3000, 1), Make.Awkward(2000, 2), Make.Awkward(1000, 3)];
        var spec = ModelSpec.Parse("kernel=exp cross=none factor=bins(u,v)");
        int reads = 0;
        IEnumerable<EventSeries> stream = days.Select(day => days[reads++]);
        var small = new AlternatingOptions { MostInMemory = 0, MostValuesKept = 0 };
        HawkesModel whole =
                Estimator
                    .Run(
                        spec,
                        days,
                        new FitOptions() with
                        {
                            Method = FitMethod.Alternating,
                            Alternating = new(),
                        },
                        Check.Execution(threads: 1)
                    )
                    .Model,
            streamed =
                Estimator
                    .Run(
                        spec,
                        stream,
                        new FitOptions() with
                        {
                            Method = FitMethod.Alternating,
                            Alternating = small,
                        },
                        Check.Execution(threads: 2)
                    )
                    .Model;
        Assert.Equal(days.Length, reads);
        Assert.Equal(Values(whole), Values(streamed));
        (FitSummary expected, FitSummary actual) = (whole.Fit!, streamed.Fit!);
        Assert.Equal((expected.Events, expected.Window, expected.TiedShare), (actual.Events, actual.Window, actual.TiedShare));
        Check.Close(expected.LogLikelihood, actual.LogLikelihood, 1e-9);
        Check.Close(expected.LeastSquares!.Value, actual.LeastSquares!.Value, 1e-9);
        Check.Mentions(string.Concat(actual.Warnings), "cover all 3 episodes");
        Assert.Equal(Episodes.ObservedTime(days), Episodes.ObservedTime([.. days.Select(EpisodeOutline.Of)]));
    }

    [Fact]
    public void TheUnitsOfColumnsDoNotMatter()
    {
        EventSeries day = Day.WithWindow(to: 2000);
        Column Moved(string name) =>
            Column.OfNumbers(name, Enumerable.Range(0, day.Rows).Select(row => 1e6 + (1e3 * day.GetColumn(name).NumberAt(row))));
        EventSeries other = day.With(Moved("x1")).With(Moved("x2"));
        foreach (string spec in new[] { TwoColumns, "kernel=exp factor=linear(x1,x2)" })
        {
            Assert.Equal(Fitted(spec, new(), [day]).Model.Terms()[0].Weight, Fitted(spec, new(), [other]).Model.Terms()[0].Weight, 1e-4);
        }
    }

    [Theory]
    [InlineData("bins")]
    [InlineData("linear")]
    public void RepeatedAndConstantColumnsChangeNothing(string kind)
    {
        EventSeries day = Day.WithWindow(to: 2000);
        day = day.With(new NumberColumn("copy", day.Rows, day.GetColumn("x1").NumberAt)).With(new NumberColumn("flat", day.Rows, _ => 0.1));
        foreach (AlternatingOptions choices in new[] { new(), Maximum })
        {
            FitResult fit = Fitted($"kernel=exp factor={kind}(x1,x2,copy,flat)", choices, [day]);
            Assert.Equal(Fitted($"kernel=exp factor={kind}(x1,x2)", choices, [day]).Score.LogLikelihood, fit.Score.LogLikelihood, 0.01);
            Assert.True(fit.Model.Fit!.Converged);
            Check.Mentions(string.Concat(fit.Model.Fit.Warnings), "constant in the window", ": flat.");
        }
    }

    [Fact]
    public void EdgesComeFromTheWindowAndOtherValuesFallInTheEndBins()
    {
        EventSeries day = Day.With(new NumberColumn("clock", Day.Rows, row => Day.Times[row]));
        FitResult fit = Fitted("kernel=exp factor=bins(clock)", Maximum, [day.WithWindow(2000, 3000)]);
        Bins bins = BinsOf(fit).ByColumn["clock"];
        Assert.All(bins.Edges, edge => Assert.InRange(edge, 2000, 3000));
        RowValues along = BinsOf(fit).Along(day);
        Assert.Equal([BinsOf(fit).Constant + bins.Values[0], BinsOf(fit).Constant + bins.Values[^1]], [along[0], along[day.Rows - 1]]);
        Assert.True(double.IsFinite(Make.Score(fit.Model, day).LogLikelihood));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(12)]
    [InlineData(60)]
    public void ThinDataGivesAWarningAndAFiniteLikelihood(int rows)
    {
        EventSeries day = EventSeries.Create(
            Enumerable.Range(0, rows).Select(row => row * row / 7.0),
            Enumerable.Range(0, rows).Select(row => row == 0 ? "b" : "a"),
            [Column.OfNumbers("v", Enumerable.Range(0, rows).Select(row => 1 + Math.Sin(row)))]
        );
        foreach (string kind in new[] { "bins", "linear", "positive" })
        {
            foreach (AlternatingOptions choices in new[] { new(), Maximum })
            {
                FitSummary fit = Fitted($"kernel=2*exp factor={kind}(v)", choices, [day, day.WithWindow(from: 0.01m)]).Model.Fit!;
                Assert.True(double.IsFinite(fit.LogLikelihood));
                Check.Mentions(string.Concat(fit.Warnings), "too few events");
            }
        }
    }

    [Fact]
    public void AFitThatRunsOutOfIterationsSaysSo()
    {
        FitSummary fit = Fitted(TwoColumns, new() { Iterations = 1 }, [Day.WithWindow(to: 1000)]).Model.Fit!;
        Assert.False(fit.Converged);
        Check.Mentions(string.Concat(fit.Warnings), "did not converge", "--iterations");
    }

    private static double[] Values(HawkesModel model) =>
        [.. model.Intensities.SelectMany(type => type.Parts).SelectMany(part => part.ParameterValues)];
}
