using Hawkline.Models.History;

namespace Hawkline.Estimation.History;

/// <summary>Fits a <see cref="RenewalCorrection"/> by likelihood: each multiplier is the events seen over those expected.</summary>
internal static class RenewalFit
{
    /// <summary>Added to both counts, which keeps a thin step near 1.</summary>
    private const double PriorEvents = 50;

    /// <summary>The edges of the steps, in expected events.</summary>
    private static readonly double[] Edges = [0.01, 0.03, 0.06, 0.1, 0.15, 0.22, 0.36, 0.5, 0.7, 0.9, 1.2, 1.6, 2.3, 3.5];

    /// <param name="network">Trained, with no correction.</param>
    /// <param name="rates">The constant that each type's factor multiplies.</param>
    /// <param name="data">What it was trained on.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static HistoryNetwork Correct(HistoryNetwork network, double[] rates, TrainingSet data, CancellationToken cancellation)
    {
        double[][] Steps(double value) => Array.ConvertAll(rates, _ => Enumerable.Repeat(value, Edges.Length + 1).ToArray());
        double[][] edges = Array.ConvertAll(rates, rate => Array.ConvertAll(Edges, edge => edge / Math.Clamp(rate, 1e-20, 1e20)));
        network = network with { Renewal = new(edges, Steps(1)) };
        (double[][] seen, double[][] expected, double[] factors, HistoryWalk? walk) = (Steps(0), Steps(0), new double[rates.Length], null);
        for (int index = 0; index < data.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            Wait wait = data[index];
            walk = index > 0 && data[index - 1].Episode == wait.Episode ? walk! : new(network, data.Episodes[wait.Episode]);
            walk.AddBefore(data.Episodes[wait.Episode].RowsBefore(wait.End));
            for (int bin = wait.FirstBin; bin <= wait.LastBin; bin++)
            {
                walk.State.Factors(bin, factors);
                for (int type = 0; type < rates.Length; type++)
                {
                    expected[type][walk.State.StepOf(type, bin)] += rates[type] * factors[type] * data.Exposure(index, wait, bin, 0)[0];
                }
            }

            foreach (short output in data.EventsOf(wait))
            {
                seen[network.Outputs[output].Type][walk.State.StepOf(network.Outputs[output].Type, wait.LastBin)]++;
            }
        }

        double Multiplier(int type, int step)
        {
            int[] pooled = [.. new[] { type, data.Symmetry?.Types[type] ?? type }.Distinct().Order()];
            return (pooled.Sum(each => seen[each][step]) + PriorEvents) / (pooled.Sum(each => expected[each][step]) + PriorEvents);
        }

        return network with
        {
            Renewal = new(edges, [.. seen.Select((steps, type) => steps.Select((_, step) => Multiplier(type, step)).ToArray())]),
        };
    }
}
