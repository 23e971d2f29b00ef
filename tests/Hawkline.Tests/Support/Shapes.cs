using Hawkline.Models.Kernels;

namespace Hawkline.Tests.Support;

/// <summary>Kernels of every kind, with the awkward corners of each.</summary>
internal static class Shapes
{
    public static readonly Kernel[] All =
    [
        new ExpKernel(3),
        new GaussKernel(1.5, 0.5),
        new GaussKernel(0.1, 0.4),
        new GaussKernel(-1, 0.5),
        new GaussKernel(2, 0.02),
        new GammaKernel(2.7, 4),
        new GammaKernel(0.6, 1),
        new GammaKernel(80, 50),
        new UniformKernel(0.2, 0.7),
        new UniformKernel(0, 2),
        new TriangularKernel(0.3, 0.2, 0.9),
        new RayleighKernel(0.6),
        new PowerLawKernel(0.3, 20),
        new PowerLawKernel(12, 0.2),
        new TruncatedPowerLawKernel(0.4, 0.01, 5),
        new TruncatedPowerLawKernel(0, 0.001, 2),
        new TruncatedPowerLawKernel(-1.7, 0.5, 3),
        new WeibullKernel(1.8, 0.7),
    ];

    public static TheoryData<int> Indexes => [.. Enumerable.Range(0, All.Length)];
}
