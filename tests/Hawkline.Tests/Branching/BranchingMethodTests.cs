using Hawkline.Empirical;
using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.WienerHopf;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Tests.Branching;

public sealed class BranchingMethodTests
{
    private static readonly BranchingOptions WienerHopf = new() { Method = BranchingMethod.WienerHopf },
        Adm4 = new() { Method = BranchingMethod.Adm4, Decay = 1.5 };

    private static readonly Lazy<EventSeries> Short = new(() => Make.Path(Places.Model("exp-2d"), 1500));

    [Theory]
    [InlineData("rect10", 20, 0.015)]
    [InlineData("plaw10", 30, 0.045)]
    public void AMillionEventsOfThePapersDesignsGiveTheirMatrices(string name, double halfWidth, double most)
    {
        HawkesModel model = Places.Model(name);
        EventSeries series = Make.Path(model, 4_580_000);
        double Error(BranchingOptions options) => Flows.Errors(Flows.Matrix(model), Flows.Estimate(options, series).Branching).Average();
        Assert.InRange(Error(new() { HalfWidth = halfWidth, Replicates = 0 }), 0, most);
        Assert.InRange(Error(new() { Replicates = 0 }), 0, 2 * most);
        Assert.InRange(Error(WienerHopf), 0, most / 3);
    }

    [Fact]
    public void WienerHopfFindsTheKernelsShapes()
    {
        HawkesModel model = Places.Model("exp-2d");
        StepKernels kernels = Flows.Estimate(WienerHopf with { HalfWidth = 5 }, Make.Path(model, 60_000)).Kernels!;
        foreach ((int target, int source) in new[] { (0, 0), (0, 1), (1, 0), (1, 1) })
        {
            var term = model.Intensities[target].Kernels[source];
            double[] truth = [.. kernels.Edges.Skip(1).Select(lag => term.Weight * (1 - Math.Exp(-term.Decay() * lag)))];
            Assert.InRange(Flows.Errors([truth], [kernels.Integrals(target, source)]).Max(), 0, 0.03);
        }
    }

    [Fact]
    public void TheWienerHopfMatrixAgreesWithQuadrature()
    {
        double[] edges = [0, 0.1, 0.24, 0.7, 2];
        var density = CovarianceDensity.Of([Make.Awkward(2000, seed: 1)], edges, Check.Execution());
        var system = new WienerHopfSystem(density);
        const double step = 0.02;
        double[] Points(int bin) =>
            [.. Enumerable.Range(0, 100).Select(at => (at + 0.5) * step).Where(at => at > edges[bin] && at < edges[bin + 1])];
        double Side(int target, int source, double lag) =>
            lag > 0 ? density.Density(target, source, Array.FindLastIndex(edges, edge => edge < lag)) : 0;
        double Both(int k, int j, double lag) => Side(k, j, lag) + Side(j, k, -lag);
        for (int row = 0; row < 8; row++)
        {
            foreach ((int column, double entry) in system.Row(row).Index())
            {
                (int j, int t, int k, int s) = (row / 4, row % 4, column / 4, column % 4);
                double[] sources = Points(s);

                // A jump of the density runs along a square's diagonal, so each half of a square is taken apart.
                double sum =
                    Points(t).Sum(a => sources.Sum(b => Both(k, j, a - b + (step / 3)) + Both(k, j, a - b - (step / 3)))) * step * step / 2;
                Check.Close(sum + (s == t ? density.Instant(k, j) * (edges[t + 1] - edges[t]) : 0), entry, 1e-9);
            }
        }
    }

    [Fact]
    public void WithoutPenaltiesAdm4IsTheLikelihoodFit()
    {
        EventSeries series = Make.Awkward(3000, seed: 5);
        HawkesModel fit = Make.Fit("kernel=exp(decay=300)", series);
        BranchingResult result = Flows.Estimate(Adm4 with { Decay = 300 }, series);
        Assert.InRange(Flows.Errors(Flows.Matrix(fit), result.Branching).Max(), 0, 1e-4);
        Check.Close(fit.Fit!.LogLikelihood, result.Adm4!.LogLikelihood, 1e-8);
    }

    [Fact]
    public void Adm4ChoosesTheMostLikelyDecay() =>
        Assert.InRange(
            Flows.Estimate(Adm4 with { Decay = null }, Short.Value).Decay!.Value
                / Make.Fit("kernel=exp(decay=shared)", Short.Value).Terms()[0].Decay(),
            0.999,
            1.001
        );

    [Theory]
    [InlineData(0.02, 0)]
    [InlineData(0, 0.02)]
    [InlineData(0.01, 0.05)]
    public void NoSmallMoveImprovesAdm4sPenalisedLikelihood(double lasso, double nuclear)
    {
        BranchingResult result = Flows.Estimate(Adm4 with { Lasso = lasso, Nuclear = nuclear }, Short.Value);
        double[] best = [.. result.Baseline, .. result.Branching.SelectMany(row => row)];
        (double Time, int Type)[] events = Flows.Events(Short.Value, Short.Value.Intervals[0]);
        double Objective(double[] x)
        {
            (double[] sums, double last, double loss) = (new double[2], 0, (x[0] + x[1]) * 1500);
            foreach ((double time, int type) in events)
            {
                (sums, last) = (Array.ConvertAll(sums, sum => sum * Math.Exp(-1.5 * (time - last))), time);
                loss -= Math.Log(x[type] + (x[2 + (2 * type)] * sums[0]) + (x[3 + (2 * type)] * sums[1]));
                loss += (x[2 + type] + x[4 + type]) * (1 - Math.Exp(-1.5 * (1500 - time)));
                sums[type] += 1.5;
            }

            return (loss / events.Length) + (lasso * x[2..].Sum()) + (nuclear * Matrix<double>.Build.Dense(2, 2, x[2..]).Svd().S.Sum());
        }

        var random = new RandomStream(1);
        double least = Objective(best);
        for (int move = 0; move < 150; move++)
        {
            Assert.True(Objective([.. best.Select(value => Math.Max(0, value + (0.002 * (random.NextDouble() - 0.5))))]) > least - 1e-10);
        }

        Assert.True(result.Converged);
    }

    [Fact]
    public void TheLassoMakesZerosAndTheNuclearNormCutsTheRank()
    {
        Assert.All(Flows.Estimate(Adm4 with { Lasso = 0.02 }, Flows.Poisson(3000, 1, 1, 2)).Branching.SelectMany(row => row), entry =>
            Assert.Equal(0, entry)
        );
        Vector<double> values = Flows.Estimate(Adm4 with { Nuclear = 0.05 }, Short.Value).Offspring.Branching.Svd().S;
        Assert.InRange(values[0], 0.3, 1);
        Assert.InRange(values[1], 0, 1e-6);
    }

    [Fact]
    public void AWrongOptionIsNamed() =>
        Assert.All(
            [(Adm4 with { Decay = 0 }, "Decay"), (Adm4 with { Lasso = double.NaN }, "Lasso"), (Adm4 with { Replicates = 1 }, "Replicates")],
            wrong => Check.Mentions(Assert.Throws<ArgumentException>(() => Flows.Estimate(wrong.Item1, Short.Value)).Message, wrong.Item2)
        );

    [Fact]
    public void AShortEpisodeIsLeftOutWithAWarning() =>
        Check.Mentions(
            Flows.Estimate(new() { HalfWidth = 5, Replicates = 0 }, Short.Value, Flows.Poisson(30, 1, 1, 1)).Warnings[0],
            "1 unbroken span",
            "--half-width of 3 "
        );

    [Fact]
    public void ARadiusThatReachesOneIsSaid()
    {
        // The rate grows without end, as that of an explosive process does.
        var growing = EventSeries.Create(Flows.Poisson(5000, 1, 1).Times.ToArray().Select(time => Math.Log(20 + time)));
        Check.Mentions(string.Concat(Flows.Estimate(Adm4 with { Decay = 2 }, growing).Warnings), "spectral radius", "reaches 1");
    }
}
