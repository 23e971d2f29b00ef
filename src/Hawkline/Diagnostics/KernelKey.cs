namespace Hawkline.Diagnostics;

/// <summary>One kernel: all the terms through which a source excites a target. A null state stands for every state.</summary>
internal sealed record KernelKey(string Target, string Source, string? State)
{
    public override string ToString() => $"{Source}{(State is null ? "" : $" in {State}")} -> {Target}";
}
