using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Intensity.General;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Online;
using Hawkline.Tests.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Online;

public sealed class EventFilterTests
{
    [Theory]
    [MemberData(nameof(Designs.All), MemberType = typeof(Designs))]
    public void EveryModelGivesTheScorersIntensities(int design)
    {
        HawkesModel model = Designs.Model(design);
        AssertSameAsScore(model, Designs.Path(model, 25, design), new EventFilter(model), 1e-7);
    }

    [Theory]
    [MemberData(nameof(HistorySimulationTests.Some), MemberType = typeof(HistorySimulationTests))]
    public void SoDoesEveryModelWithALinkOrAHistoryFactor(int design)
    {
        (HawkesModel signed, HawkesModel history) = (SignedDesigns.Model(design), HistoryDesigns.Model(design));
        AssertSameAsScore(signed, Designs.Path(signed, 25, design), new EventFilter(signed), 1e-7);

        // The network works in single precision.
        AssertSameAsScore(history, Episodes.WithTypes(HistoryDesigns.Covariates(100), history.Types), new EventFilter(history), 1e-6);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void TiesHaltsAndProductStatesGiveThemTooAtEachWidth(int bits)
    {
        EventSeries series = Make.Awkward(600, 2);
        HawkesModel model = Make.Fit(
            "kernel=exp(decay=30)+exp(decay=9000) kernel-state=state*lot baseline=state(u) factor=exp(u,v)",
            series
        );
        AssertSameAsScore(model, series, new EventFilter(model, (VectorWidth)bits), 1e-11);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(500)]
    public void APowerLawKeepsItsStatedErrorAtEveryLag(double exponent)
    {
        var law = new PowerLawKernel(exponent, 3);
        var term = new TermState(new("a", 1, law));
        term.Add(0, 1);
        term.Add(1e-12, 0);
        Assert.All(Enumerable.Range(-80, 240).Select(step => Math.Pow(10, step / 10.0)), lag =>
            Assert.Equal(law.Density(lag), term.At(lag), (1e-11 * law.Density(lag)) + (1e-24 * 3 * exponent))
        );
    }

    [Fact]
    public void ExponentialUpdatesAllocateNothing()
    {
        double[] read = new double[2];
        void Feed(EventFilter filter, int from)
        {
            for (int step = from; step < from + 2000; step++)
            {
                filter.Set("state", step % 3 == 0 ? "tight" : "wide");
                filter.Set("x1", Math.Sin(step));
                filter.Set("size", 0.5);
                filter.Add(0.01 * step, step % 2 == 0 ? "up" : "down");
                filter.GetNextTypeProbabilities(read);
                filter.GetIntensities((0.01 * step) + 0.005, read);
            }
        }

        Assert.Equal(0, Allocations.Fewest(() =>
        {
            var filter = new EventFilter(Designs.Model(24));
            Feed(filter, 0);
            return () => Feed(filter, 2000);
        }));
    }

    [Fact]
    public void ReadingsAreJustAfterTheUpdateOrAtATimeOnTheClock()
    {
        var model = new HawkesModel([
            new("a", new StepsBaseline([1_700_000_002], [1, 5]), [new("a", 0.5, new ExpKernel(4))]),
            new("b", new ConstantBaseline(1), []),
        ]);
        (EventFilter filter, double[] read) = (new(model, origin: 1_700_000_000), new double[2]);
        Assert.Throws<InvalidOperationException>(() => filter.GetIntensities(read));
        filter.Add(1, "a");
        filter.GetNextTypeProbabilities(read);
        Assert.Equal([0.75, 0.25], read);
        filter.GetIntensities(2.5, read);
        Assert.Equal(5 + (2 * Math.Exp(-6)), read[0], 1e-12);
    }

    [Fact]
    public void ARefusedUpdateChangesNothing()
    {
        (EventFilter filter, double[] before, double[] after) = (new(Designs.Model(0)), new double[2], new double[2]);
        Check.Mentions(Assert.Throws<InputException>(() => filter.Add(1, "up")).Message, "'state'", "no value yet");
        filter.Set("state", "wide");
        filter.Add(1, "up");
        filter.GetIntensities(2, before);
        Assert.Throws<ArgumentOutOfRangeException>(() => filter.Add(0.5, "up"));
        Assert.Throws<ArgumentOutOfRangeException>(() => filter.Add(double.NaN, "up"));
        Assert.Throws<ArgumentException>(() => filter.Add(1.5, "sideways"));
        Assert.Throws<ArgumentException>(() => filter.Set("spread", 1));
        filter.Set("state", "crossed");
        Check.Mentions(Assert.Throws<InputException>(() => filter.Add(1.5, "up")).Message, "'crossed'", "tight, wide");
        filter.GetIntensities(2, after);
        Assert.Equal(before, after);
    }

    private static void AssertSameAsScore(HawkesModel model, EventSeries series, EventFilter filter, double tolerance)
    {
        (double[] ahead, double[] met) = (new double[2], new double[2]);
        List<double>[] seen =
        [
            [],
            [],
        ];
        for (int row = 0; row < series.Rows; row++)
        {
            foreach (string column in filter.Columns.Append("halted").Where(series.HasColumn))
            {
                filter.Set(column, series.GetColumn(column).TextAt(row));
            }

            if (row > 0)
            {
                filter.GetIntensities(series.Times[row], ahead);
            }

            filter.Add(series.Times[row], series.TypeAt(row));
            filter.GetIntensities(series.Times[row], met);
            Assert.True(row == 0 || ahead.Zip(met).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-10 * pair.Second + 1e-80));
            if (series.Codes[row] >= 0 && series.Intervals.Any(interval => row >= interval.FirstRow && row < interval.EndRow))
            {
                seen[series.Codes[row]].Add(met[series.Codes[row]]);
            }
        }

        ModelScore score = Make.Score(model, series);
        Assert.All(score.Types.Zip(seen), pair =>
        {
            Assert.NotEmpty(pair.Second);
            Assert.Equal(pair.First.Intensities.ToArray(), pair.Second, (a, b) => Math.Abs(a - b) <= tolerance * Math.Max(1, a));
        });
    }
}
