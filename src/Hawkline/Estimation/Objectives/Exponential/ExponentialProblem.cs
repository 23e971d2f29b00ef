using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Exponential;

/// <summary>The joint likelihood of exponential targets, with the places of their weights and decays among its variables.</summary>
internal sealed class ExponentialProblem : JointProblem<ExponentialLikelihood>
{
    /// <summary>The targets are evaluated in turn, since each pass has threads of its own.</summary>
    public ExponentialProblem(ExponentialLikelihood[] targets, Execution execution)
        : base(targets, execution with { Threads = 1 })
    {
        Terms = [.. targets.Select((target, at) => target.Groups.Select((_, slot) => TermAt(at, slot)).ToArray())];
        Decays =
        [
            .. Terms
                .SelectMany(terms => terms)
                .Where(term => term.Decay >= 0)
                .GroupBy(term => term.Decay)
                .Select(terms => new DecayVariable(terms.Key, [.. terms])),
        ];
    }

    /// <summary>For each target, its terms.</summary>
    public TermVariables[][] Terms { get; }

    public DecayVariable[] Decays { get; }

    public int Events => Targets.Sum(target => target.Events);

    public double PassCost => Targets.Sum(target => target.PassCost);

    /// <summary>The variable of an entry in a target's dense vector, or −1 if the spec holds it.</summary>
    public int VariableOf(int target, int entry) =>
        Targets[target].Dense.Coordinates[entry] is >= 0 and int index ? Variables[target][index] : -1;

    private TermVariables TermAt(int target, int slot)
    {
        ExponentialLikelihood own = Targets[target];
        return new(
            target,
            slot,
            own.Map.Slots[slot].Spec,
            VariableOf(target, own.Layout.Weight(slot)),
            VariableOf(target, own.Layout.LogDecay(slot))
        )
        {
            Kernel = (target << 20) + own.Groups[slot],
        };
    }
}

/// <summary>
/// One term of an <see cref="ExponentialProblem"/>, with the variables of its weight and log-decay. One that is held is −1.
/// </summary>
internal sealed record TermVariables(int Target, int Slot, TermSpec Spec, int Weight, int Decay)
{
    /// <summary>Terms with the same target and source group have the same number.</summary>
    public required int Kernel { get; init; }

    public double WeightAt(double[] x) => Weight < 0 ? Spec.Weight!.Value : x[Weight];

    public double LogDecayAt(double[] x) => Decay < 0 ? Math.Log(Spec.Decay!.Value) : x[Decay];
}

/// <summary>A free log-decay, and the terms that use it: one, unless it is shared.</summary>
internal sealed record DecayVariable(int Variable, TermVariables[] Terms)
{
    public int Kernel => Terms[0].Kernel;
}
