using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Simulation;

/// <summary>Models of the types up and down that between them have each kind of part beside each other kind.</summary>
internal static class Designs
{
    public const int Count = 40;

    private static readonly string[] Types = ["up", "down"];

    private static readonly Kernel[] Shapes =
    [
        new ExpKernel(4),
        new GaussKernel(0.6, 0.2),
        new GammaKernel(0.7, 2),
        new UniformKernel(0.2, 0.5),
        new TriangularKernel(0.1, 0.4, 0.2),
        new RayleighKernel(0.4),
        new PowerLawKernel(0.6, 8),
        new TruncatedPowerLawKernel(0.2, 0.01, 3),
    ];

    public static TheoryData<int> All => [.. Enumerable.Range(0, Count)];

    public static HawkesModel Model(int design)
    {
        (int round, bool states) = (design / Shapes.Length, design / 2 % 3 == 0);
        TypeIntensity Of(string type, int target) =>
            new(
                type,
                Baseline((design + (2 * round)) % 5, 1 + target, states),
                Types.SelectMany(
                    (source, at) =>
                        new KernelTerm[]
                        {
                            new(source, 0.1 + (0.12 * (at ^ target)), Shapes[design % 8], null, (design + round) % 3 == 0 ? 0.3 : 0),
                            new(source, 0.15, Shapes[(design + (round * at)) % 8], states ? "wide" : null),
                        }
                ),
                Factor(design % 5, target, states),
                Types.Select((source, at) => Impact(design % 7, source, at + target, states)).OfType<Impact>()
            );
        return new HawkesModel(
            Types.Select(Of),
            states
                ? new StateProcess(
                    "state",
                    ["tight", "wide"],
                    Types.Select(
                        (type, at) =>
                            KeyValuePair.Create<string, double[][]>(
                                type,
                                [
                                    [0.7, 0.3],
                                    [0.2 + (0.5 * at), 0.8 - (0.5 * at)],
                                ]
                            )
                    )
                )
                : null
        );
    }

    /// <summary>Changes about once a second, with events whose marks depend on their type.</summary>
    public static EventSeries Covariates(double length)
    {
        EventSeries book = Make.Covariates(length, 3);
        var random = new RandomStream(4);
        int[] rows = [.. Enumerable.Range(0, book.Rows)];
        return EventSeries.Create(
            book.Times.ToArray(),
            rows.Select(row => Types[row % 2]),
            [
                .. book.Columns,
                Column.OfLabels("mode", rows.Select(_ => random.Next(3) == 0 ? "wide" : "tight")),
                Column.OfLabels("lot", rows.Select(row => random.Next(2 + (row % 2)) == 0 ? "round" : "odd")),
                Column.OfNumbers("size", rows.Select(row => random.NextDouble() * (1 + (row % 2)))),
            ]
        );
    }

    public static EventSeries Path(HawkesModel model, int length, long seed, bool parents = false) =>
        Simulator.Simulate(
            model,
            new SimulationOptions
            {
                To = length,
                Seed = seed,
                Covariates = Covariates(length),
                Parents = parents,
            },
            Check.Token
        );

    private static Baseline Baseline(int kind, double rate, bool states) =>
        kind switch
        {
            0 => new ConstantBaseline(rate),
            1 => new StepsBaseline([20, 50, 51], [rate, 0.1, 40, 2 * rate]),
            2 => new CosineBaseline(0.1, rate, 0.5, rate),
            3 => new LinearBaseline(rate / 2, 0.005),
            _ => new StateBaseline(states ? "state" : "mode", [new("tight", rate / 2), new("wide", 2 * rate)]),
        };

    private static Factor Factor(int kind, int target, bool states) =>
        kind switch
        {
            0 => null,
            1 => new ExpFactor([new("x1", target - 0.5), new("x2", 0.4)]),
            2 => new TableFactor(states ? "state" : "mode", [new("tight", 1.3 - target), new("wide", 0.3 + target)]),
            3 => new BinsFactor(0.2, [new("x1", new Bins([-0.5, 0.4], [0, 0.6, 1.2]))]),
            _ => new LinearFactor(0.8, [new("x1", 0.9 - target)]),
        };

    private static Impact Impact(int kind, string source, int twist, bool states) =>
        kind switch
        {
            1 => new CategoricalImpact(source, "lot", [new("odd", 0.4), new("round", 1.2 + (0.3 * twist))]),
            3 => new PerceptronImpact(source, 0, [new("size", (2.0 * twist) - 3)]),
            4 => new PerceptronImpact(source, 0.5, [new("size", -1), new("x1", 2)]),
            6 when twist == 1 => new CategoricalImpact(source, states ? "state" : "mode", [new("tight", 1.5), new("wide", 0.2)]),
            _ => null,
        };
}
