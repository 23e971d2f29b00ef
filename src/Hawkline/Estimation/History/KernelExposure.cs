using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Intensity;
using Hawkline.Intensity.History;
using Hawkline.Models;
using Hawkline.Models.History;
using Hawkline.Numerics;

namespace Hawkline.Estimation.History;

/// <summary>Where a history factor multiplies more than a constant, the integral of the rest takes the place of time in each bin.</summary>
internal static class KernelExposure
{
    /// <summary>Whether a model with no history factor has constant intensities.</summary>
    public static bool IsConstant(HawkesModel rest) =>
        rest.Structure is { ConstantBaselines: true, HasFactor: false } && rest.Intensities.All(intensity => intensity.Kernels.Count == 0);

    /// <summary>Makes the exposures the integrals of such a model's intensities, unless they are constant.</summary>
    public static void Set(TrainingSet data, HawkesModel rest, Execution execution)
    {
        if (IsConstant(rest))
        {
            return;
        }

        HistoryNetwork flat = data.Network with
        {
            Members = [[new(data.Network.Inputs.Count + 1, data.Network.Knots * data.Network.Outputs.Length)]],
        };
        EventSeries[] expanded = Array.ConvertAll(data.Episodes, episode => new HistoryExpansion(flat, episode).Series);
        short[][]? states = rest.States is { } process ? TransitionCounts.States(expanded, process.Column, process.Names) : null;
        var tracer = new PathTracer(rest, expanded, states);
        data.ClearIntegrals();
        for (int type = 0; type < rest.Types.Count; type++)
        {
            (double[][] integrals, int wait) = (tracer.Trace(type, full: false, execution, rows: true).RowIntegrals!, 0);
            foreach ((int episode, EventSeries series) in expanded.Index())
            {
                for (int row = 1; row < series.Rows; row++)
                {
                    if (integrals[episode][row] > 0)
                    {
                        while (data[wait].Episode < episode || data[wait].End < series.Times[row])
                        {
                            wait++;
                        }

                        data.AddIntegral(wait, (series.Times[row - 1] + series.Times[row]) / 2, type, integrals[episode][row]);
                    }
                }
            }
        }
    }
}
