using Hawkline.Models.Kernels;

namespace Hawkline.Tests.Squares;

/// <summary>Two shapes of every kind, and of a user's own.</summary>
internal static class Shapes
{
    public static Kernel[] All { get; } =
    [
        new ExpKernel(4),
        new GaussKernel(0.6, 0.2),
        new GammaKernel(2.4, 5),
        new UniformKernel(0.2, 0.5),
        new TriangularKernel(0.1, 0.4, 0.2),
        new RayleighKernel(0.4),
        new PowerLawKernel(0.6, 8),
        new TruncatedPowerLawKernel(0.2, 0.01, 3),
        new Arch(0.9),
        new ExpKernel(300),
        new GaussKernel(-0.5, 2),
        new GammaKernel(0.8, 2),
        new UniformKernel(0, 0.003),
        new TriangularKernel(0.3493, 0.002, 0.001),
        new RayleighKernel(0.01),
        new PowerLawKernel(1, 3),
        new PowerLawKernel(1, 3.1),
    ];

    public static TheoryData<int> Indexes => [.. Enumerable.Range(0, All.Length)];

    /// <summary>A parabola from zero to its length, with only what a user must write.</summary>
    private sealed class Arch(double length) : Kernel(Definition, length)
    {
        private static readonly KernelKind Definition = new(
            "arch",
            [new("length", ParameterRole.Duration)],
            values => new Arch(values[0]),
            (_, at, _) => [2 * at]
        );

        public override IReadOnlyList<double> Modes => [Values[0] / 2];

        public override IReadOnlyList<double> Breaks => [Values[0]];

        public override double Density(double lag) => lag / Values[0] is > 0 and < 1 and double x ? 6 * x * (1 - x) / Values[0] : 0;

        public override double Integral(double lag) => Math.Clamp(lag / Values[0], 0, 1) is var x ? x * x * (3 - (2 * x)) : 0;
    }
}
