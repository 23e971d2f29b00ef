using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>Draws the state after each event, by the model's transitions.</summary>
internal sealed class StateChain(HawkesModel model, StateProcess process)
{
    private readonly double[][][] _transitions = [.. model.Types.Select(type => process.Transitions[type].Select(Normalised).ToArray())];

    public int After(int type, int state, RandomStream random) => random.Choose(_transitions[type][state]);

    /// <summary>A draw from the long run of the chain that all types' transitions make together.</summary>
    public int Typical(RandomStream random)
    {
        // A state that the fit never saw keeps itself for ever, so the chain starts among those that another state leads to.
        int[] reached =
        [
            .. Enumerable
                .Range(0, process.Names.Count)
                .Where(after => _transitions.Any(matrix => matrix.Where((row, before) => before != after && row[after] > 0).Any())),
        ];
        int state = reached.Length > 0 ? reached[random.Next(reached.Length)] : Busiest();
        for (int step = 0; step < 1000; step++)
        {
            state = After(random.Next(_transitions.Length), state, random);
        }

        return state;
    }

    private static double[] Normalised(IReadOnlyList<double> row) => [.. row.Select(probability => probability / row.Sum())];

    private int Busiest() =>
        process
            .Names.Index()
            .MaxBy(state =>
                model
                    .Intensities.SelectMany(intensity => intensity.Kernels)
                    .Where(term => term.State == state.Item)
                    .Sum(term => term.Weight)
            )
            .Index;
}
