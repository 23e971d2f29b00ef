using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Estimation.Objectives;
using Hawkline.Estimation.Objectives.Streamed;
using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers.Alternating;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Estimation.Alternating;

/// <summary>The passes over runs of steps against the scorer and against differences, on data with ties, history and a halt.</summary>
public sealed class FactorPassTests
{
    public static TheoryData<string, bool, int> Cases { get; } =
        new()
        {
            { "kernel=2*exp factor=bins(u,v)", false, 512 },
            { "kernel=exp+exp(decay=30) cross=none factor=bins(u,v)", true, 256 },
            { "kernel=exp factor=linear(u,v)", false, 128 },
            { "kernel=exp cross=none factor=positive(v)", false, 256 },
            { "kernel=none factor=bins(v)", false, 256 },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void BothLossesAreTheScorers(string spec, bool monotone, int bits)
    {
        // The first episode is longer than a block, and nothing is kept in memory.
        using var sample = new Sample(spec, monotone, bits, [Make.Awkward(12_000, 1), Make.Awkward(300, 2, halt: false)]);
        HawkesModel model = new(sample.Intensities);
        ModelScore score = Make.Score(model, sample.Episodes);
        Check.Close(score.LogLikelihood, sample.Targets.Sum(target => sample.Likelihood(target).Value(sample.Point)), 1e-10);
        Check.Close(
            score.LeastSquares,
            sample.Targets.Sum(target => new Alternation(sample.Design, target, new(), sample.Execution).LeastSquares(sample.Point)),
            1e-9
        );
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void DerivativesMatchDifferences(string spec, bool monotone, int bits)
    {
        using var sample = new Sample(spec, monotone, bits, [Make.Awkward(400, 3), Make.Awkward(200, 4)]);
        Target target = sample.Targets[0];
        int[] held =
        [
            .. Enumerable.Range(0, target.Slots.Length).Where(term => !target.IsFree(term)).Select(term => 1 + target.Slots.Length + term),
        ];
        CheckDerivatives(sample.Point.ToVector(), sample.Likelihood(target).Evaluate, [.. held.Select(at => at + sample.Design.Size)]);
        (var step, double unit) = (new KernelStep(sample.Design, target, sample.Execution), 0);
        CheckDerivatives(sample.Point.Hawkes.ToVector(), point => step.Evaluate(point, sample.Point.Variables, ref unit), held);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheSufficientStatisticsArePlainSumsOverRows(string spec, bool monotone, int bits)
    {
        EventSeries episode = Make.Awkward(10_000, 5);
        using var sample = new Sample(spec, monotone, bits, [episode]);
        (FactorDesign design, double[] b) = (sample.Design, sample.Point.Variables);
        RowValues factor = design.ToFactor(b).Along(episode);
        double square = 0;
        foreach (Interval interval in episode.Intervals)
        {
            for (int row = interval.FirstRow - 1; row < interval.EndRow; row++)
            {
                square +=
                    factor[row]
                    * factor[row]
                    * (Math.Min(episode.Times[row + 1], interval.To) - Math.Max(episode.Times[row], interval.From));
            }
        }

        Check.Close(square, design.Square(b), 1e-10);

        // Σ g / h is Σ g² / λ.
        Target target = sample.Targets[0];
        HawkesModel model = new(sample.Intensities);
        IEnumerable<double> atEvents = episode
            .Intervals.SelectMany(interval => Enumerable.Range(interval.FirstRow, interval.EndRow - interval.FirstRow))
            .Where(row => episode.TypeAt(row) == model.Types[0])
            .Select(row => factor[episode.RowSeenBy(row)]);
        Check.Close(
            atEvents.Zip(Make.Score(model, episode).Types[0].Intensities.ToArray(), (g, intensity) => g * g / intensity).Sum(),
            Spans.Dot(b, new FactorSquaresPass(design, target, sample.Execution).Ratios(sample.Point.Hawkes)),
            1e-10
        );
    }

    [Fact]
    public void DerivativesMatchDifferencesOnARoundedCorner()
    {
        // Events see a factor above the corner, and the other rows spread across it.
        EventSeries day = Make.Awkward(400, 3);
        bool SeenByEvent(int row) => Enumerable.Range(0, day.Rows).Any(at => day.TypeAt(at) is not null && day.RowSeenBy(at) == row);
        day = day.With(Column.OfNumbers("w", Enumerable.Range(0, day.Rows).Select(row => SeenByEvent(row) ? 1 : Math.Sin(row) - 1)));
        using var sample = new Sample("kernel=exp factor=linear(w)", monotone: false, 256, [day]);
        FactorLikelihood likelihood = sample.Likelihood(sample.Targets[0]);
        likelihood.Factor.Rounding = 0.5;
        CheckDerivatives((sample.Point with { Variables = [1, 1] }).ToVector(), likelihood.Evaluate, []);
        Assert.False(likelihood.Factor.Rounded.IsEmpty);
    }

    private static void CheckDerivatives(double[] x, Action<Evaluation> evaluate, int[] held)
    {
        const double Step = 1e-5;
        Evaluation At(int variable, double shift)
        {
            var point = new Evaluation(x.Length);
            x.CopyTo(point.X, 0);
            point.X[variable] += shift;
            evaluate(point);
            return point;
        }

        Evaluation centre = At(0, 0);
        int[] free = [.. Enumerable.Range(0, x.Length).Except(held)];
        foreach (int row in free)
        {
            (Evaluation up, Evaluation down) = (At(row, Step), At(row, -Step));
            Check.Close((up.Value - down.Value) / (2 * Step), centre.Gradient[row], 1e-5, $"gradient {row}");
            foreach (int column in free)
            {
                double difference = (down.Gradient[column] - up.Gradient[column]) / (2 * Step);
                Check.Close(difference, centre.Information[(row * x.Length) + column], 1e-5, $"information {row}, {column}");
            }
        }
    }

    /// <summary>A problem, and a seeded point of it at which the factor is positive.</summary>
    private sealed class Sample : IDisposable
    {
        private readonly StreamedEpisodes _source;
        private readonly ParameterMap[] _maps;

        public Sample(string text, bool monotone, int bits, EventSeries[] episodes)
        {
            var choices = new AlternatingOptions
            {
                MostInMemory = 0,
                Increasing = monotone ? ["u"] : [],
                Decreasing = monotone ? ["v"] : [],
            };
            (ModelSpec spec, var random, Execution, Episodes) = (
                ModelSpec.Parse(text),
                new RandomStream(9),
                Check.Execution(bits),
                episodes
            );
            _source = new StreamedEpisodes(spec, episodes, choices, Execution);
            _maps = [.. _source.Data.Types.Select((_, type) => new ParameterMap(_source.Data, type))];
            Targets = Array.ConvertAll(_maps, _source.TargetOf);
            TermSlot[] slots = Targets[0].Slots;
            Point = new FactorPoint(
                [.. Design.Flat.Select((flat, at) => Design.Held[at] ? 0 : flat + (0.2 * random.NextDouble()))],
                new HawkesTerm(
                    2,
                    [.. slots.Select(_ => 0.1 + (0.2 * random.NextDouble()))],
                    [.. slots.Select(slot => slot.Spec.Decay is { } decay ? Math.Log(decay) : 9 * random.NextDouble())]
                )
            );
        }

        public EventSeries[] Episodes { get; }

        public Execution Execution { get; }

        public Target[] Targets { get; }

        public FactorDesign Design => _source.Design;

        public IEnumerable<TypeIntensity> Intensities =>
            _maps.Select(map => map.Build(new DenseLayout(map, factorFirst: true).Compress(Point.ToVector())));

        public FactorPoint Point { get; }

        public FactorLikelihood Likelihood(Target target) => new(Design, target, Execution);

        public void Dispose() => _source.Dispose();
    }
}
