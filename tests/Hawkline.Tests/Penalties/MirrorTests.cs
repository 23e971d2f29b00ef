using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Symmetry;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Penalties;

public sealed class MirrorTests
{
    private static readonly string[] States = ["sell++", "sell+", "neutral", "buy+", "buy++"],
        Kinds = ["T+", "La", "Lb", "T-"];

    /// <summary>News excites both sides alike, and they it.</summary>
    private static readonly HawkesModel Truth = new([
        new("buy", new ConstantBaseline(0.5), [Term("buy", 0.3), Term("news", 0.2), Term("sell", 0.15)]),
        new("news", new ConstantBaseline(0.3), [Term("buy", 0.1), Term("news", 0.25), Term("sell", 0.1)]),
        new("sell", new ConstantBaseline(0.5), [Term("buy", 0.15), Term("news", 0.2), Term("sell", 0.3)]),
    ]);

    [Theory]
    [InlineData("T+ T- L+ L- C+ C- Ta Tb La Lb Ca Cb P+ P-")]
    [InlineData("buy sell up down BUY SELL marketBuy marketSell limit_bid limit_ask buy_at_ask sell_at_bid")]
    [InlineData("bid offer B S 1 -1 + - A:buy A:sell UP:T+ UP:T- buy+ sell+ buy- sell-")]
    public void NamesPairUp(string list)
    {
        string[] names = list.Split(' ');
        Assert.All(names, (name, at) => Assert.Equal(names[at ^ 1], Sides.Opposite(name, names)));
        Assert.All(["news", "update", "basket", "0"], name => Assert.Null(Sides.Opposite(name, names)));
    }

    /// <summary>The image here is made by hand. A symmetric model gives it the likelihood that it gives the data.</summary>
    [Theory]
    [InlineData("kernel=2*exp factor=exp(imbalance,spread,log(bid_size),log(ask_size),abs(imbalance),spread*imbalance)", true)]
    [InlineData("kernel=exp(decay=shared) kernel-state=imbalance_state*spread_s1 baseline=state(side)", true)]
    [InlineData("kernel=exp(decay=5) factor=table(queue_state)", true)]
    [InlineData("kernel=exp(decay=5) factor=table(sign(imbalance))*exp(flow_signed) marks=categorical(kind)", true)]
    [InlineData("kernel=gamma(shape=2,rate=9) marks=perceptron(imbalance,heat_unsigned) cross=none baseline=linear", true)]
    [InlineData("kernel=exp(decay=5) factor=linear(imbalance,bid_size,ask_size)", true)]
    [InlineData("kernel=exp(decay=5) factor=bins(imbalance,bid_size,ask_size)", false)]
    [InlineData("kernel=exp(decay=5)+exp(decay=50) factor=exp(imbalance) link=softplus penalty=lasso(0.5)", true)]
    [InlineData("kernel=grid(exp,4,10ms,1s,log) factor=exp(imbalance) penalty=smooth(50)", true)]
    public void TheFitIsSymmetric(string spec, bool news)
    {
        (EventSeries series, EventSeries image) = (Book(news, mirrored: false), Book(news, mirrored: true));
        FitResult fit = Fit(spec + " symmetry=mirror", series);
        Assert.True(fit.Converged);
        Check.Close(fit.LogLikelihood, Make.Score(HawkesModel.FromJson(fit.Model.ToJson()), image).LogLikelihood, 1e-9);
        double[] Errors(string type) =>
            [.. fit.Parameters.Where(each => each.Target == type).Select(each => each.StandardError ?? 0).Order()];
        Check.AllClose(Errors("buy"), Errors("sell"), 1e-12);
    }

    /// <summary>The plain score of the real data, as a function of the eight shared parameters, is level at the fit.</summary>
    [Fact]
    public void TheEstimatesAndTheirCovarianceAreThoseOfTheSharedParameters()
    {
        EventSeries series = Book(news: true, mirrored: false, length: 120);
        FitResult fit = Fit("kernel=exp(decay=5) factor=exp(imbalance) symmetry=mirror", series);
        ParameterEstimate[] all = [.. fit.Parameters];
        int[] estimated = [.. all.Index().Where(each => each.Item.StandardError is not null).Select(each => each.Index)],
            shared = estimated[..8];
        double Likelihood(double[] x)
        {
            TypeIntensity Of(string type, double rate, double buy, double news, double sell, double theta) =>
                new(
                    type,
                    new ConstantBaseline(rate),
                    [Term("buy", buy), Term("news", news), Term("sell", sell)],
                    new ExpFactor([new("imbalance", theta)])
                );
            HawkesModel model = new([
                Of("buy", x[0], x[1], x[2], x[3], x[4]),
                Of("news", x[5], x[6], x[7], x[6], 0),
                Of("sell", x[0], x[3], x[2], x[1], -x[4]),
            ]);
            return Enumerable.Range(0, 3).Sum(type => new PlainScore(model, type, series).LogLikelihood);
        }

        const double Step = 1e-4;
        double At(int one, int oneWay, int other, int otherWay) =>
            Likelihood([
                .. shared.Select((place, at) => all[place].Value + (Step * ((at == one ? oneWay : 0) + (at == other ? otherWay : 0)))),
            ]);
        double Information(int one, int other) =>
            (At(one, 1, other, -1) + At(one, -1, other, 1) - At(one, 1, other, 1) - At(one, -1, other, -1)) / (4 * Step * Step);
        Assert.Equal(8, fit.Model.Fit.Parameters);
        Check.Close(fit.LogLikelihood, At(0, 0, 0, 0), 1e-10);
        Assert.All(shared, (place, at) =>
            Assert.Equal(0, (At(at, 1, 0, 0) - At(at, -1, 0, 0)) / (2 * Step) * all[place].StandardError.Value, 2e-3)
        );
        double[][] covariance = fit.Covariance();
        foreach (int row in (int[])[1, 4, 6])
        {
            double[] information = [.. shared.Select((_, at) => Information(row, at))];
            Assert.All(shared, (column, at) =>
                Assert.Equal(at == row ? 1 : 0, shared.Zip(information, (place, entry) => entry * covariance[place][column]).Sum(), 1e-3)
            );
        }

        // The two sides' coefficients are one parameter and its negative.
        Check.Close(-covariance[shared[4]][shared[4]], covariance[shared[4]][estimated[^1]], 1e-12);
    }

    [Theory]
    [InlineData(StandardErrors.Observed)]
    [InlineData(StandardErrors.Sandwich)]
    public void IntervalsCoverTheTruthOfSymmetricData(StandardErrors errors)
    {
        double[] truth = [.. Truth.Terms().Select(term => term.Weight)];
        double[][] scores =
        [
            .. Enumerable.Range(1, 100).Select(seed =>
                Fit("kernel=exp(decay=5) symmetry=mirror", Make.Path(Truth, 800, seed), new() { Errors = errors })
                    .Model.Terms()
                    .Zip(truth, (term, weight) => (term.Weight - weight) / term.StandardErrors["weight"].Value)
                    .ToArray()
            ),
        ];

        // Errors off by √2, as from counting the images as data, would give a mean square of 2 or ½.
        Assert.All(truth, (_, at) => Assert.InRange(scores.Average(each => each[at] * each[at]), 0.65, 1.45));
    }

    [Theory]
    [InlineData(FitMethod.Em)]
    [InlineData(FitMethod.Ls)]
    public void EmAndLeastSquaresTakeIt(FitMethod method)
    {
        EventSeries series = Book(news: false, mirrored: false);
        FitResult fit = Fit("std-1 symmetry=mirror", series, new() { Method = method });
        Assert.Equal(5, fit.Model.Fit.Parameters);
        Check.Close(fit.LogLikelihood, Make.Score(fit.Model, Book(news: false, mirrored: true)).LogLikelihood, 1e-10);
        Check.Close(
            method == FitMethod.Ls ? Make.Score(fit.Model, series).LeastSquares : Fit("std-1 symmetry=mirror", series).LogLikelihood,
            fit.Model.Fit.LeastSquares ?? fit.LogLikelihood,
            1e-6
        );
    }

    [Theory]
    [InlineData("factor=exp(heat)", "column 'heat'", "heat_signed", "heat_unsigned")]
    [InlineData("factor=exp(abs(heat))", "column 'heat'")]
    [InlineData("kernel-state=mood", "column 'mood'")]
    [InlineData("factor=exp(log(bid_size))", "needs 'log(ask_size)' beside 'log(bid_size)'")]
    [InlineData("factor=table(bid_size)", "cannot use 'bid_size' as labels")]
    [InlineData("factor=exp(log1p(imbalance))", "log1p(abs(imbalance))")]
    [InlineData("factor=bins(imbalance)", "'news' as its own mirror image")]
    public void AColumnWithNoKnownImageIsRefused(string words, params string[] parts) =>
        Check.Refuses(() => Fit($"kernel=exp(decay=5) symmetry=mirror {words}", Book(news: true, mirrored: false)), parts);

    [Theory]
    [InlineData("a b", "the names a, b have no sides")]
    [InlineData("buy sell up", "no type 'down' to pair with 'up'")]
    [InlineData("ask bid offer", "two of them have the opposite 'bid'")]
    public void TypesWithNoKnownPairsAreRefused(string types, string cause) =>
        Check.Refuses(
            () => Fit("std-1 symmetry=mirror", EventSeries.Create(types.Split(' ').Select((_, at) => (double)at), types.Split(' '))),
            cause,
            "Name opposite types"
        );

    [Fact]
    public void ATypeWithNoSideIsNamedAndNeedsTheLikelihood()
    {
        EventSeries series = Book(news: true, mirrored: false);
        Check.Mentions(string.Join(' ', Fit("poisson symmetry=mirror", series).Warnings), "news", "its own mirror image");
        Check.Refuses(() => Fit("std-1 symmetry=mirror", series, new() { Method = FitMethod.Ls }), "its own mirror image");
        Check.Refuses(() => Fit("std-1 symmetry=mirror", series, new() { Method = FitMethod.Aslsd }), "it has symmetry=mirror");
    }

    internal static FitResult Fit(string spec, EventSeries series, FitOptions options = null) =>
        Estimator.Fit(ModelSpec.Parse(spec), [series], options ?? new() { Threads = 1 }, progress: null, Check.Token);

    private static KernelTerm Term(string source, double weight) => new(source, weight, new ExpKernel(5));

    /// <summary>A simulated path with columns that lean to one side, so that no fit is symmetric by chance.</summary>
    private static EventSeries Book(bool news, bool mirrored, int length = 500)
    {
        (EventSeries path, var random) = (Make.Path(Truth, length, seed: 3), new RandomStream(5));
        double[] Draw(int most) => [.. path.RowTypes().Select(_ => 1.0 + random.Next(most))];
        (double[] bids, double[] asks, double[] spreads, double[] heat, double[] kinds) = (Draw(9), Draw(6), Draw(3), Draw(7), Draw(4));
        (bids, asks) = mirrored ? (asks, bids) : (bids, asks);
        double[] imbalance = [.. bids.Zip(asks, (bid, ask) => (bid - ask) / (bid + ask))];
        int sign = mirrored ? -1 : 1;
        string Side(bool buys) => buys != mirrored ? "buy" : "sell";
        return EventSeries.Create(
            path.Times.ToArray(),
            path.RowTypes().Select(type => type != "news" ? Side(type == "buy") : news ? type : null),
            [
                Column.OfNumbers("bid_size", bids),
                Column.OfNumbers("ask_size", asks),
                Column.OfNumbers("imbalance", imbalance),
                Column.OfLabels("imbalance_state", imbalance.Select(each => States[2 + (int)Math.Round(2.4 * each)])),
                Column.OfNumbers("spread", spreads),
                Column.OfLabels("kind", kinds.Select(kind => Kinds[mirrored ? 4 - (int)kind : (int)kind - 1])),
                Column.OfLabels("side", heat.Select(each => each == 1 ? "none" : Side(each > 3))),
                Column.OfLabels("mood", heat.Select(each => each > 3 ? "calm" : "busy")),
                Column.OfNumbers("heat", heat),
                Column.OfNumbers("heat_unsigned", heat),
                Column.OfNumbers("flow_signed", heat.Select(each => sign * (each - 3))),
            ]
        );
    }
}
