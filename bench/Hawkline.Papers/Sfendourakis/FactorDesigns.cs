using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Papers.Running;

namespace Hawkline.Papers.Sfendourakis;

/// <summary>The designs of section 2.4 and appendix C: two types, and an exponential factor of two covariates.</summary>
internal static class FactorDesigns
{
    /// <summary>The paths of each of the paper's experiments.</summary>
    public const int Paths = 120;

    public static HawkesModel OneTerm { get; } = Designs.Load("exp-factor-1");

    public static HawkesModel ThreeTerms { get; } = Designs.Load("exp-factor-3");

    /// <summary>(C.3) and (C.4). The paper's α (1 + t / τ)^(−1−β) has the weight α τ / β.</summary>
    public static HawkesModel PowerLaws { get; } = new([PowerLaw("a", "b", sign: 1), PowerLaw("b", "a", sign: -1)]);

    public static string Spec(int terms) => $"kernel={terms}*exp factor=exp(x1,x2)";

    /// <summary>In the paper's terms and order: for each type ν, the jumps α, the decays β, and θ.</summary>
    public static (string Name, double Value)[] Parameters(HawkesModel model) =>
        [.. model.Intensities.OrderBy(intensity => intensity.Type, StringComparer.Ordinal).SelectMany(Parameters)];

    private static IEnumerable<(string, double)> Parameters(TypeIntensity intensity, int target)
    {
        (string Place, KernelTerm Term)[] terms =
        [
            .. intensity
                .Kernels.GroupBy(term => term.Source)
                .OrderBy(kernel => kernel.Key, StringComparer.Ordinal)
                .SelectMany((kernel, source) =>
                    kernel
                        .OrderByDescending(term => term.Decay())
                        .Select((term, at) => ($"{target + 1}{source + 1}{(kernel.Skip(1).Any() ? $".{at + 1}" : "")}", term))
                ),
        ];
        return
        [
            ($"ν{target + 1}", intensity.Rate()),
            .. terms.Select(each => ($"α{each.Place}", each.Term.Jump())),
            .. terms.Select(each => ($"β{each.Place}", each.Term.Decay())),
            .. ((ExpFactor)intensity.Factor!).Coefficients.Values.Select((theta, column) => ($"θ{target + 1}{column + 1}", theta)),
        ];
    }

    private static TypeIntensity PowerLaw(string type, string other, int sign) =>
        new(
            type,
            new ConstantBaseline(0.5),
            [new(type, 0.5, new PowerLawKernel(exponent: 1, rate: 1)), new(other, 0.125, new PowerLawKernel(exponent: 2, rate: 1))],
            new ExpFactor([new("x1", 0.25 * sign), new("x2", -0.5 * sign)])
        );
}
