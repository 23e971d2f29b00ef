using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Results;
using Hawkline.Events;
using Hawkline.Intensity.Exponential;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Intensity;

public sealed class TargetLikelihoodTests
{
    private static readonly string[] Specs =
    [
        "poisson",
        "std-1",
        "std-5",
        "kernel=2*exp kernel-state=state",
        "kernel=2*exp factor=exp(u,v)",
        "kernel=exp factor=table(state)",
        "kernel=exp baseline=state(lot)",
        "kernel=exp kernel-state=state*lot baseline=state(state) factor=table(lot)",
        "kernel=3*exp baseline=state(lot) factor=exp(v) cross=none",
        "kernel=exp(decay=3)+exp(decay=500) factor=exp(u)",
        "kernel=grid(exp,5,1ms,1s,log)",
        "kernel=none factor=exp(u,v)",
    ];

    public static MatrixTheoryData<string, int> SpecsAtEachWidth => new(Specs, [128, 256, 512]);

    [Theory]
    [MemberData(nameof(SpecsAtEachWidth))]
    public void TheValueIsThatOfThePlainSums(string spec, int bits)
    {
        EventSeries[] episodes = [Make.Awkward(500, 1), Make.Awkward(60, 2)];
        (FitData data, ExponentialLikelihood part, double[] x) = Prepare(spec, bits, 1, episodes);
        TargetEstimate[] estimates =
        [
            .. data.Types.Select((_, type) => new TargetEstimate(new(data, type), Coordinates(part, x), Converged: true)),
        ];
        HawkesModel model = UnscoredFit.Of(estimates, new DataSettings()).Model;
        Check.Close(new PlainScore(model, 0, episodes).LogLikelihood, At(part, x).Value, 1e-10);
    }

    [Theory]
    [MemberData(nameof(SpecsAtEachWidth))]
    public void GradientAndInformationMatchCentralDifferences(string spec, int bits)
    {
        // Long enough for several segments, so that the carries' derivatives count too.
        (_, ExponentialLikelihood part, double[] x) = Prepare(spec, bits, 1, Make.Awkward(24_000, 3), Make.Awkward(80, 4));
        LikelihoodPoint point = At(part, x);
        int[] free =
        [
            .. Enumerable
                .Range(0, x.Length)
                .Where(index => part.Loop.FreeDecays || index < part.Layout.Linear || index >= part.Layout.Coefficient(0)),
        ];
        foreach (int index in free)
        {
            const double Step = 1e-6;
            LikelihoodPoint up = At(part, [.. x.Select((value, at) => at == index ? value + Step : value)]),
                down = At(part, [.. x.Select((value, at) => at == index ? value - Step : value)]);
            Assert.Equal((up.Value - down.Value) / (2 * Step), point.Gradient[index], 1e-3 + (1e-6 * Math.Abs(point.Gradient[index])));
            Assert.All(free, other =>
                Check.Close((down.Gradient[other] - up.Gradient[other]) / (2 * Step), point.Information[(index * x.Length) + other], 1e-4)
            );
        }
    }

    [Fact]
    public void ThreadsChangeNoBit()
    {
        LikelihoodPoint With(int threads)
        {
            (_, ExponentialLikelihood part, double[] x) = Prepare("kernel=2*exp factor=exp(u,v)", 512, threads, Make.Awkward(40_000, 5));
            Assert.True(part.Loop.Timeline.Segments.Length > 5);
            return At(part, x);
        }

        (LikelihoodPoint one, LikelihoodPoint three) = (With(1), With(3));
        Assert.Equal([one.Value, .. one.Gradient, .. one.Information], (double[])[three.Value, .. three.Gradient, .. three.Information]);
    }

    [Fact]
    public void SampledSegmentsAddUpToTheWhole()
    {
        (FitData data, ExponentialLikelihood part, double[] x) = Prepare("std-3", 256, 1, Make.Awkward(50_000, 6), Make.Awkward(9000, 7));
        Timeline timeline = part.Loop.Timeline;
        double Of(int first) =>
            At(
                new ExponentialLikelihood(
                    new(data, 0),
                    timeline with
                    {
                        Segments = [.. timeline.Segments.Where((_, index) => index % 3 == first)],
                    },
                    Check.Execution()
                ),
                x
            ).Value;
        Check.Close(At(part, x).Value, Of(0) + Of(1) + Of(2), 1e-12);
    }

    [Theory]
    [InlineData("std-2", 128)]
    [InlineData("kernel=exp factor=exp(u)", 256)]
    [InlineData("kernel=2*exp kernel-state=lot", 512)]
    public void AProfileMatchesTheLikelihoodAtTheWeightsThatItProposes(string spec, int bits)
    {
        (_, ExponentialLikelihood part, double[] x) = Prepare(spec, bits, 1, Make.Awkward(3000, 8));
        double[] grid = [30, 3000, 300_000];
        double Moved(int term, double decay, double weight, double scale) =>
            At(
                part,
                [
                    .. x.Select(
                        (value, at) =>
                            at == part.Layout.Weight(term) ? weight
                            : at == part.Layout.LogDecay(term) ? Math.Log(decay)
                            : at < part.Layout.Linear ? scale * value
                            : value
                    ),
                ]
            ).Value;
        Assert.All(part.Loop.Profile(x, grid), (profile, term) =>
        {
            double[] exposures = At(part, x).Exposures;
            double without = Moved(
                term,
                1,
                0,
                part.Loop.Events / exposures.Select((exposure, at) => at == part.Layout.Weight(term) ? 0 : exposure * x[at]).Sum()
            );
            Assert.True(profile.Gains.Max() > 10);

            // The ladder of weights is coarse, so a gain is good to a few percent.
            Assert.All(grid, (decay, at) =>
                Assert.Equal(
                    Moved(term, decay, profile.Weights[at], profile.Scales[at]) - without,
                    profile.Gains[at],
                    0.5 + (0.05 * profile.Gains[at])
                )
            );
        });
    }

    private static double[] Coordinates(ExponentialLikelihood part, double[] dense) =>
        [.. Enumerable.Range(0, part.Map.Size).Select(index => dense[Array.IndexOf(part.Dense.Coordinates, index)])];

    private static LikelihoodPoint At(ExponentialLikelihood part, double[] x)
    {
        var point = new LikelihoodPoint(part.Layout);
        part.Loop.Evaluate(x, Derivatives.Second, point);
        return point;
    }

    private static (FitData Data, ExponentialLikelihood Part, double[] X) Prepare(
        string spec,
        int bits,
        int threads,
        params EventSeries[] episodes
    )
    {
        var data = new FitData(ModelSpec.Parse(spec), episodes);
        var part = new ExponentialLikelihood(new(data, 0), data.TimelineOf(0), Check.Execution(bits, threads));
        var random = new RandomStream(11);
        double Draw(int index) =>
            index < part.Layout.Rates ? 1 + random.NextDouble()
            : index < part.Layout.Linear ? 0.05 + (0.2 * random.NextDouble())
            : index >= part.Layout.Coefficient(0) ? random.NextDouble() - 0.5
            : part.Dense.Coordinates[index] < 0 ? part.Dense.Expand(part.Map.Start())[index]
            : (14 * random.NextDouble()) - 5;
        return (data, part, [.. Enumerable.Range(0, part.Layout.Size).Select(Draw)]);
    }
}
