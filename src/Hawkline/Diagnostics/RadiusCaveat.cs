using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Diagnostics;

/// <summary>How to read the spectral radius of a model that is not linear, or why it has none.</summary>
internal static class RadiusCaveat
{
    /// <summary>Null for a linear model.</summary>
    public static string? Of(HawkesModel model, Regime average) =>
        model.Structure.HasHistory
            ? "There is no branching matrix, spectral radius or exogenous share, since earlier events act through the history factor, "
                + "which multiplies the intensity, and not by having offspring."
        : average.SignedRadius is { } signed
            ? "With inhibition, the radius is that of the kernels' positive parts. Below 1 the process is stable, and above 1 it may still "
                + $"be. The signed matrix has the radius {Words.Fixed(signed, 3)}, which proves nothing either way: it holds only "
                + "while the link leaves the intensities linear. No event has one parent, so there is no exogenous share."
        : model.Structure.HasLink
            ? "The link lets an event add less than its kernel, so the weights and the radius are upper bounds on its offspring, "
                + "and there is no exogenous share."
        : null;
}
