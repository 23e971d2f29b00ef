using Hawkline.Diagnostics;
using Hawkline.Models;

namespace Hawkline.Estimation;

/// <summary>Estimates the transition matrices, whose likelihood is apart from that of the intensities.</summary>
internal static class Transitions
{
    /// <summary>The observed shares. Where a type never occurs in a state, it is taken to leave that state as it is.</summary>
    public static StateProcess Estimate(FitData data, out List<string> unseen)
    {
        double[][][] matrices = TransitionCounts.Of(data.Episodes, data.States!, data.StateNames.Length);
        unseen = [];
        for (int type = 0; type < matrices.Length; type++)
        {
            for (int before = 0; before < data.StateNames.Length; before++)
            {
                double total = matrices[type][before].Sum();
                if (total == 0)
                {
                    matrices[type][before][before] = total = 1;
                    unseen.Add($"{data.Types[type]} in {data.StateNames[before]}");
                }

                matrices[type][before] = Array.ConvertAll(matrices[type][before], count => count / total);
            }
        }

        return new StateProcess(data.Spec.KernelState!, data.StateNames, data.Types.Zip(matrices, KeyValuePair.Create));
    }
}
