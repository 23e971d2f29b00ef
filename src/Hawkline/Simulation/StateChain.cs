using System.Runtime.CompilerServices;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>Draws the state after each event, by the model's transitions.</summary>
internal sealed class StateChain(HawkesModel model, StateProcess process)
{
    /// <summary>By type and state before, the running sums of the chances of each state after.</summary>
    private readonly double[][][] _sums = [.. model.Types.Select(type => process.Transitions[type].Select(RunningSums).ToArray())];

    /// <summary>Where the kind that a history factor draws is a part of the state: for each kind, the states that have it.</summary>
    private readonly int[][]? _statesOfKind =
        model.History?.Inputs is { KindColumn: { } column, Kinds: { } kinds }
        && Array.IndexOf(ColumnExpression.Parts(process.Column), column) is >= 0 and int part
            ?
            [
                .. kinds.Select(kind =>
                    Enumerable
                        .Range(0, process.Names.Count)
                        .Where(state => process.Names[state].Split(ProductColumn.Sign).ElementAtOrDefault(part) == kind)
                        .ToArray()
                ),
            ]
            : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int After(int type, int state, RandomStream random) => random.ChooseBySums(_sums[type][state]);

    /// <summary>The same, given the event's kind. States of that kind to which no transition leads are equally likely.</summary>
    public int After(int type, int state, int kind, RandomStream random)
    {
        if (_statesOfKind?[kind] is not [_, ..] states)
        {
            return After(type, state, random);
        }

        (double[] all, double sum) = (_sums[type][state], 0);
        Span<double> sums = stackalloc double[states.Length];
        for (int at = 0; at < states.Length; at++)
        {
            sums[at] = sum += all[states[at]] - (states[at] == 0 ? 0 : all[states[at] - 1]);
        }

        return states[sum > 0 ? random.ChooseBySums(sums) : random.Next(states.Length)];
    }

    /// <summary>A draw from about the stationary distribution of the chain in which every type is equally likely.</summary>
    public int Typical(RandomStream random)
    {
        // A state that the fit never saw keeps itself for ever, so the chain starts among those that another state leads to.
        bool IsReached(int after) =>
            process.Transitions.Values.Any(matrix => matrix.Where((row, before) => before != after && row[after] > 0).Any());
        int[] reached = [.. Enumerable.Range(0, process.Names.Count).Where(IsReached)];
        int state = reached.Length > 0 ? reached[random.Next(reached.Length)] : MostExcitingState();
        for (int step = 0; step < 1000; step++)
        {
            state = After(random.Next(_sums.Length), state, random);
        }

        return state;
    }

    private static double[] RunningSums(IReadOnlyList<double> row)
    {
        double sum = 0;
        return [.. row.Select(chance => sum += chance)];
    }

    private int MostExcitingState() =>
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
