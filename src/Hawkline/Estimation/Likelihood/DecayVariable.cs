namespace Hawkline.Estimation.Likelihood;

/// <summary>A free log-decay of a <see cref="FitProblem"/>, and the terms that use it: one, unless it is shared.</summary>
internal sealed record DecayVariable(int Variable, List<(TargetPart Part, int Term)> Terms)
{
    /// <summary>The kernel of its first term, as a target and a source group.</summary>
    public int Kernel => (Terms[0].Part.Type << 20) + Terms[0].Part.Groups[Terms[0].Term];
}
