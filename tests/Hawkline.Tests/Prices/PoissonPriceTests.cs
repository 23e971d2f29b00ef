using Hawkline.Events;
using Hawkline.Forecasting;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Prices;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;
using Hawkline.Reports.Prices;
using Hawkline.Tests.Support;
using MathNet.Numerics;

namespace Hawkline.Tests.Prices;

/// <summary>Propositions 9.1.1 to 9.1.3 of Labyad's thesis, on fits of a simulated two hours whose trend turns.</summary>
public sealed class PoissonPriceTests
{
    private const int Length = 7200;

    private static readonly EventSeries Day = Make.Path(
        new HawkesModel([
            new("up", new StepsBaseline([1800, 5400], [0.1, 0.01, 0.03]), []),
            new("down", new StepsBaseline([1800, 5400], [0.02, 0.04, 0.01]), []),
        ]),
        Length
    );

    [Theory]
    [InlineData("price-poisson", Length)]
    [InlineData("price-poisson-steps", 1800)]
    public void TheMeanJoinsThePriceAndTheVarianceJoinsItsQuadraticVariation(string spec, int step)
    {
        PriceCheck check = Checked(Make.Fit(spec, Day));
        foreach ((double time, Draws prices) in check.Times.Zip(check.SimulatedPrices).Where((_, at) => at % 39 == 0))
        {
            int start = Math.Min((int)(time / step) * step, Length - step);
            double Joined(Func<int, int, double> of) =>
                double.Lerp(
                    of(Moves("up", start), Moves("down", start)),
                    of(Moves("up", start + step), Moves("down", start + step)),
                    (time - start) / step
                );
            double variance = Joined((up, down) => (up + down) / 4.0);
            Assert.Equal(Joined((up, down) => (up - down) / 2.0), prices.Mean.Value, 4 * prices.Mean.StandardError);
            Assert.Equal(variance, prices.StandardDeviation * prices.StandardDeviation, 4 * variance * Math.Sqrt(2.0 / check.Paths));
        }

        Assert.Equal((Moves("up", Length) - Moves("down", Length)) / 2.0, check.ObservedPrices[^1]);
    }

    [Fact]
    public void ReturnsAreUncorrelatedSoTheSignatureIsFlat()
    {
        PriceCheck check = Checked(Make.Fit("price-poisson", Day));
        (double variation, double drift) = (Day.Rows / 4.0 / Length, (Moves("up", Length) - Moves("down", Length)) / 2.0 / Length);
        Assert.All(check.Lags.Zip(check.Simulated.Signature), point =>
            Assert.Equal(1, point.Second / (variation + (drift * drift * point.First)), 0.05 + Math.Sqrt(2 * point.First / Length))
        );
    }

    [Fact]
    public void ThePriceHasTheBesselDistribution()
    {
        const int Horizon = 90;
        (double up, double down) = ((double)Moves("up", Length) * Horizon / Length, (double)Moves("down", Length) * Horizon / Length);
        Draws price = new Forecast(
            Make.Fit("price-poisson", Day),
            Day,
            new() { Horizon = Horizon, Paths = 20_000 },
            Check.Execution()
        ).Price;
        Assert.All(Enumerable.Range(-6, 15), moves =>
        {
            double chance =
                Math.Pow(up / down, moves / 2.0)
                * Math.Exp(-up - down)
                * SpecialFunctions.BesselI(Math.Abs(moves), 2 * Math.Sqrt(up * down));
            Assert.Equal(chance, price.Share(ticks => 2 * ticks == moves).Value, 4 * Math.Sqrt(chance / price.Count));
        });
    }

    [Fact]
    public void ARevertingPriceHasASignatureThatFallsAsTheFormulaSays()
    {
        // The variance falls from ½ / (1 − w) by the factor κ² + (1 − κ²) (1 − exp(−γ h)) / γ h, with κ = 1 / (1 + w) and γ = β / κ.
        HawkesModel model = PriceImpactTests.Reverting(0.6, new ExpKernel(20));
        var path = new PricePath(Make.Path(model, 20_000));
        Assert.All([0.001, 0.03, 1], period =>
            Assert.Equal(
                1,
                path.RealisedVariance(period) / 1.25 / (0.390625 + (0.609375 * (1 - Math.Exp(-32 * period)) / (32 * period))),
                0.04
            )
        );
    }

    [Fact]
    public void OnlyAModelOfThePriceGetsItsSection()
    {
        (Report price, Report other) = (new("price"), new("other"));
        PriceSection.AddTo(price, Make.Fit("price-exp", Day), [Day], Axis.Clock(), Check.Execution());
        PriceSection.AddTo(other, Places.Model("exp-2d"), [Day], Axis.Clock(), Check.Execution());
        Assert.Equal(["price", "price-moments"], price.Figures.Select(figure => figure.Name).Take(2));
        Assert.Empty(other.Sections);
    }

    private static PriceCheck Checked(HawkesModel model) => new(model, PriceSigns.ByName(model.Types), Day, 1, Check.Execution());

    private static int Moves(string type, double before) =>
        Enumerable.Range(0, Day.RowsBefore(before)).Count(row => Day.TypeAt(row) == type);
}
