using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Intensity;
using Hawkline.Intensity.Links;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Intensity;

public sealed class LinkScoreTests
{
    public static MatrixTheoryData<int, double> ShapesAndScales => new(Enumerable.Range(0, Shapes.All.Length), [0, 0.05]);

    /// <summary>With y = exp(−u), a polynomial in y with chosen roots is a sum of exponentials with those roots.</summary>
    [Theory]
    [InlineData(0.9, 0.6, 0.5, 0.2, 0.1, 0.05, 0.01)]
    [InlineData(0.7, 0.50001, 0.5)]
    public void EveryRootOfASumOfExponentialsIsFound(params double[] roots)
    {
        double[] powers = roots.Aggregate((double[])[1], (product, root) =>
            [.. product.Prepend(0).Zip(product.Append(0), (raised, kept) => raised - (root * kept))]
        );
        var sum = new ExponentialSum([.. roots.Select((_, power) => power + 1.0)]);
        sum.Set(powers[0], powers.AsSpan(1), 500);
        List<double> found = [];
        Assert.False(sum.Crossings(0, found));
        Check.AllClose(roots.Select(root => -Math.Log(root)), found, 1e-8);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.003)]
    [InlineData(0.3)]
    [InlineData(30)]
    public void RandomSumsOverManyDecadesMatchQuadrature(double scale)
    {
        (var random, Link link) = (new RandomStream(3), LinkOf(scale));
        for (int trial = 0; trial < 60; trial++)
        {
            double[] decays = [.. Enumerable.Range(0, 1 + (trial % 12)).Select(_ => Math.Pow(10, (5 * random.NextDouble()) - 1))],
                levels = Array.ConvertAll(decays, decay => Math.Sqrt(decay) * (random.NextDouble() - 0.5));
            (double constant, double length) = (trial % 5 == 0 ? 0 : random.NextDouble(), Math.Pow(10, (3 * random.NextDouble()) - 2));
            var sum = new ExponentialSum(decays);
            sum.Set(constant, levels, length);
            double Rate(double u) => link.Apply(constant + levels.Zip(decays, (level, decay) => level * Math.Exp(-decay * u)).Sum());
            Check.Close(PlainLinkScore.Integrate(Rate, 0, length), new LinkRule(link).Integral(sum), 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(ShapesAndScales))]
    public void EveryKindOfKernelCanInhibit(int shape, double scale) =>
        MatchesThePlainScore(
            new(
                "a",
                new ConstantBaseline(0.6),
                [new("a", 0.4, new ExpKernel(4)), new("b", -0.7, Shapes.All[shape], delay: 0.1 * (shape % 2))]
            )
            {
                Link = LinkOf(scale),
            }
        );

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void ALinkCombinesWithBaselinesMarksAndAFactor(double scale)
    {
        Baseline[] baselines =
        [
            new ConstantBaseline(0),
            new StateBaseline("lot", [new("odd", 0.2), new("round", 1)]),
            new StepsBaseline([2.5, 4.25], [0.3, 1.5, 0.1]),
            new CosineBaseline(0.1, 0.6, 5, 1),
        ];
        KernelTerm[] terms = [new("a", -0.3, new ExpKernel(30)), new("a", 0.8, new ExpKernel(4)), new("b", -0.6, new ExpKernel(1))];
        Assert.All(baselines, baseline =>
            MatchesThePlainScore(
                new("a", baseline, terms, new ExpFactor([new("v", 0.8)]), [new PerceptronImpact("b", 0.2, [new("v", 1)])])
                {
                    Link = LinkOf(scale),
                }
            )
        );
    }

    private static Link LinkOf(double scale) => scale > 0 ? Link.Softplus(scale) : Link.Relu;

    private static void MatchesThePlainScore(TypeIntensity intensity)
    {
        double[] times = [0.1, 0.5, 0.5, 0.93, 1.7, 1.75, 2.6, 2.61, 2.9, 5.2, 5.5, 7];
        string[] types = ["b", "a", "b", "a", "a", "", "b", "b", "a", "a", "b", "a"];
        Column[] columns =
        [
            Column.OfNumbers("v", times.Select(Math.Sin)),
            Column.OfLabels("lot", times.Select((_, row) => row % 3 == 0 ? "odd" : "round")),
        ];
        var model = new HawkesModel([intensity, new("b", new ConstantBaseline(1), [])]);
        EventSeries series = model.Prepare([EventSeries.Create(times, types, columns).WithWindow(0.3m, 8)])[0];
        (var plain, var tracer) = (new PlainLinkScore(model, 0, series), new PathTracer(model, [series], null));
        Assert.All([false, true], rows =>
        {
            IntensityPath path = tracer.Trace(0, full: true, Check.Execution(), rows);
            Check.AllClose([plain.Compensator, .. plain.Residuals], [path.Compensator, .. path.Residuals], 1e-7);
            Check.AllClose(plain.Intensities, path.Intensities, 1e-8);
            Check.Close(plain.SquareIntegral, path.SquareIntegral, 1e-6);
            Assert.Equal(plain.Intensities.Count(rate => rate == 0), path.Forbidden.Count);
        });
    }
}
