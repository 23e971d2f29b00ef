using Hawkline.Models.Kernels;

namespace Hawkline.Tests.Support;

/// <summary>A user's own kernel, as the manual gives it.</summary>
public sealed class WeibullKernel(double shape, double scale) : Kernel(Weibull, shape, scale)
{
    public static readonly KernelKind Weibull = new(
        "weibull",
        [new("shape", ParameterRole.Positive), new("scale", ParameterRole.Duration)],
        create: values => new WeibullKernel(values[0], values[1]),
        place: (before, at, after) => [2, at]
    );

    public override IReadOnlyList<double> Modes => [shape > 1 ? scale * Math.Pow(1 - (1 / shape), 1 / shape) : 0];

    public override double Density(double lag) =>
        lag > 0 ? shape / lag * Math.Exp((shape * Math.Log(lag / scale)) - Math.Pow(lag / scale, shape)) : 0;

    public override double Integral(double lag) => lag > 0 ? 1 - Math.Exp(-Math.Pow(lag / scale, shape)) : 0;
}
