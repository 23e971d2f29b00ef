using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation;

public sealed class LinkLikelihoodTests
{
    private static readonly string[] Forms =
    [
        "kernel=2*exp",
        "kernel=exp+exp(decay=per-target) kernel-state=state baseline=state(lot) factor=exp(u,v)",
        "kernel=exp(decay=3,weight=-0.02)+exp factor=table(state)",
        "kernel=exp(decay=25)+exp(decay=70) factor=exp(v)",
        "kernel=2*exp baseline=steps(5) marks=perceptron(v) factor=exp(u)",
        "kernel=exp+gauss baseline=linear",
        "kernel=gamma+powerlaw factor=exp(v)",
    ];

    public static MatrixTheoryData<string, string> FormsAndLinks => new(Forms, ["relu", "softplus"]);

    [Theory]
    [MemberData(nameof(FormsAndLinks))]
    public void TheValueIsTheScorersAndTheDerivativesAreItsDifferences(string form, string link)
    {
        (GeneralLikelihood likelihood, Evaluation point, EventSeries[] episodes) = Clipped($"{form} link={link}", 256);
        ParameterMap map = likelihood.Map;
        var other = new ParameterMap(map.Data, 1 - map.Target);
        var states = map.Data.States is null ? null : Make.Fit("kernel=none kernel-state=state", episodes).States;
        TypeIntensity[] intensities = [map.BuildForFile(point.X), other.Build(other.Start())];
        Check.Close(Make.Score(new HawkesModel(intensities, states), episodes).Types[0].LogLikelihood, point.Value, 1e-8);
        foreach (int index in Enumerable.Range(0, map.Size).Where(index => map.Coordinates[index].IsInterior(point.X[index])))
        {
            double unit = 1 / Math.Sqrt(point.Scale[index]),
                step = 1e-4 * Math.Min(unit, 0.3);
            (Evaluation above, Evaluation below) = (Moved(likelihood, point, index, step), Moved(likelihood, point, index, -step));
            Check.Close(unit * (above.Value - below.Value) / (2 * step), unit * point.Gradient[index], 1e-3, $"gradient {index}");
            foreach (int row in Enumerable.Range(0, map.Size).Where(row => point.Scale[row] > 0 && map.Coordinates[row].IsFree))
            {
                double units = unit / Math.Sqrt(point.Scale[row]),
                    difference = (below.Gradient[row] - above.Gradient[row]) / (2 * step);
                Check.Close(units * difference, units * point.Information[(row * map.Size) + index], 5e-3, $"information {row}, {index}");
            }
        }
    }

    [Theory]
    [InlineData(128)]
    [InlineData(512)]
    public void EveryVectorWidthAgrees(int bits)
    {
        static double[] Figures(int bits) =>
            Clipped($"{Forms[1]} link=softplus", bits).Point is var point ? [point.Value, .. point.Gradient, .. point.Information] : [];
        Check.AllClose(Figures(256), Figures(bits), 1e-8);
    }

    /// <summary>A single step of the baseline changes nothing, but sends the same model through the general pass.</summary>
    [Theory]
    [InlineData("relu")]
    [InlineData("softplus")]
    public void BothPassesGiveTheSameSandwich(string link)
    {
        static double[] Products(string spec) =>
            Clipped(spec, 256) is var (likelihood, point, _) ? likelihood.GradientProducts(point.X)() : [];
        Check.AllClose(Products($"kernel=2*exp link={link}"), Products($"kernel=2*exp baseline=steps(1000) link={link}"), 1e-6);
    }

    [Fact]
    public void APointThatForbidsAnEventIsMendedByShrinkingItsInhibition()
    {
        (GeneralLikelihood likelihood, Evaluation point, _) = Clipped("kernel=2*exp link=relu", 256);
        double[] x = Array.ConvertAll(point.X, value => value);
        x[likelihood.Map.CoordinateOf(2, 0)] = -20;
        Assert.Equal(double.NegativeInfinity, likelihood.Value(x));
        Assert.True(likelihood.Maximise(x, 0.01, 60).Value > point.Value);
    }

    private static Evaluation Moved(GeneralLikelihood likelihood, Evaluation point, int index, double step)
    {
        var moved = new Evaluation(point.X.Length);
        point.X.CopyTo(moved.X, 0);
        moved.X[index] += step;
        likelihood.QuasiNewton()(moved);
        return moved;
    }

    /// <summary>
    /// A point at which b inhibits a so strongly that the link often clips, on data from which the forbidden events are gone.
    /// </summary>
    private static (GeneralLikelihood Likelihood, Evaluation Point, EventSeries[] Episodes) Clipped(string spec, int bits)
    {
        EventSeries[] episodes = [Thinned(Make.Awkward(150, 1)), Thinned(Make.Awkward(60, 2, halt: false))];
        var data = new FitData(ModelSpec.Parse(spec), episodes);
        var map = new ParameterMap(data, Array.IndexOf(data.Types, "a"));
        (var likelihood, var point) = (new GeneralLikelihood(map, 1, Check.Execution(bits)), new Evaluation(map.Size));
        double[] x = map.Start();
        foreach ((int slot, TermSlot term) in map.Slots.Index())
        {
            double lag = term.Index == 0 ? 0.04 : 0.015,
                weight = (data.Types[term.Source], term.Index) is ("b", 0) ? -0.5 : 0.1;
            map.Set(1 + slot, [weight, .. term.Spec.Place(0, lag, 2 * lag).Values, 0], x);
        }

        foreach ((int index, Coordinate each) in map.Coordinates.Index().Where(each => each.Item.Part > map.Slots.Length))
        {
            x[index] = each.Clamp(index == map.ScaleCoordinate ? 0.4 : x[index] + 0.1);
        }

        x.CopyTo(point.X, 0);
        likelihood.Evaluate(point);
        Assert.True(double.IsFinite(point.Value));
        return (likelihood, point, episodes);
    }

    private static EventSeries Thinned(EventSeries series)
    {
        (double[] times, string[] types, double latest) = (series.Times.ToArray(), series.RowTypes(), double.NegativeInfinity);
        short[] codes = series.Codes.ToArray();
        for (int row = 0; row < codes.Length; row++)
        {
            latest = types[row] == "b" ? times[row] : latest;
            codes[row] = types[row] == "a" && times[row] < latest + 0.2 ? EventSeries.NoType : codes[row];
        }

        return series.With(codes: codes);
    }
}
