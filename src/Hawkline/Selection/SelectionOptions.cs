using Hawkline.Estimation;

namespace Hawkline.Selection;

/// <summary>How <see cref="ModelSelection"/> fits and ranks. With no test sample, it ranks by AIC.</summary>
public sealed record SelectionOptions
{
    /// <summary>Fit before this time on each episode's clock, and rank by the likelihood from it on.</summary>
    public decimal? TestFrom { get; init; }

    /// <summary>Fit all but this many last episodes, and rank by the likelihood of those.</summary>
    public int? TestLast { get; init; }

    /// <summary>A column of states. The models are also compared with the ordinary process on pairs of a type and a state.</summary>
    public string? BenchmarkStates { get; init; }

    /// <summary>The method and the threads of every fit. It takes no start and no bootstrap.</summary>
    public FitOptions Fit { get; init; } = new();

    /// <summary>What is wrong with the options, or null.</summary>
    internal string? Fault =>
        TestFrom is not null && TestLast is not null ? $"Give {nameof(TestFrom)} or {nameof(TestLast)}, and not both."
        : TestLast < 1 ? $"{nameof(TestLast)} must be 1 or more, or null."
        : Fit is not { Start: null, Bootstrap: 0 } ? $"{nameof(Fit)} can have no start and no bootstrap."
        : null;
}
