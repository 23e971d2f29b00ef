using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Papers.Running;

namespace Hawkline.Papers.Morariu;

/// <summary>The paper's two specifications: two types, five states, and an exponential for each source, state and target.</summary>
internal static class StateDesigns
{
    /// <summary>The paths of each of the paper's experiments.</summary>
    public const int Paths = 100;

    public const string Spec = "kernel=exp kernel-state=state";

    public static HawkesModel Intc { get; } = Designs.Load("state-kernels-intc");

    public static HawkesModel Multiscale { get; } = Designs.Load("state-kernels-multiscale");

    public static IEnumerable<(string Target, KernelTerm Term)> Terms(HawkesModel model) =>
        model.Intensities.SelectMany(intensity => intensity.Kernels.Select(term => (intensity.Type, term)));

    /// <summary>The model's term of the same target, source and state, if it has one.</summary>
    public static KernelTerm? Like(HawkesModel model, (string Target, KernelTerm Term) other) =>
        model
            .Intensities.Single(intensity => intensity.Type == other.Target)
            .Kernels.SingleOrDefault(term => (term.Source, term.State) == (other.Term.Source, other.Term.State));
}
