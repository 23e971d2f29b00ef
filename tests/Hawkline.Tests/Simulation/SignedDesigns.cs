using Hawkline.Models;
using Hawkline.Models.Kernels;

namespace Hawkline.Tests.Simulation;

/// <summary>The models of <see cref="Designs"/> under a link, with inhibition strong enough to take the predictor below zero.</summary>
internal static class SignedDesigns
{
    public static HawkesModel Model(int design)
    {
        HawkesModel linear = Designs.Model(design);
        return linear.With(
            linear.Intensities.Select(
                (each, target) =>
                    new TypeIntensity(
                        each.Type,
                        each.Baseline,
                        each.Kernels.Select((term, at) => Scaled(term, (at + target + design) % 3 == 0 ? -5 : 1.5)),
                        each.Factor,
                        each.Impacts
                    )
                    {
                        Link = (design / 3) + target is int turn && turn % 3 == 0 ? Link.Softplus(0.4) : Link.Relu,
                    }
            )
        );
    }

    private static KernelTerm Scaled(KernelTerm term, double times) =>
        new(term.Source, times * term.Weight, term.Shape, term.State, term.Delay);
}
