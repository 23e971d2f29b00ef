using Hawkline.Estimation.Objectives.Exponential;

namespace Hawkline.Estimation.Searches;

/// <summary>
/// How much a <see cref="DecaySearch"/> may do. It is counted in passes, never on a clock, so that results do not depend on the
/// machine's speed.
/// </summary>
/// <param name="RepeatPasses">After this many, moves that have already failed from another optimum are dropped.</param>
/// <param name="Passes">After this many, only moves that gain at once are tried.</param>
/// <param name="MostPasses">After this many, none is.</param>
/// <param name="Optima">How many of the best optima to move from.</param>
/// <param name="Slack">How far an optimum may trail the best and still be moved from.</param>
/// <param name="RandomStarts">Starts beyond the three fixed ones.</param>
internal sealed record SearchBudget(int RepeatPasses, int Passes, int MostPasses, int Optima, double Slack, int RandomStarts)
{
    /// <summary>Whether speculative moves go on however many have failed.</summary>
    public bool IsPatient { get; init; }

    /// <summary>
    /// Enough passes for every move from a few optima, but about 0.2 to 4 seconds of work for each target. bench/search.py measures
    /// what it misses.
    /// </summary>
    public static SearchBudget For(ExponentialProblem problem, Search effort)
    {
        double perSecond = 1e9 * problem.Targets.Length / problem.PassCost,
            cheap = Math.Min(0.2 * perSecond, 2000);
        int passes = (int)Math.Clamp(100 + (50 * problem.Decays.Length), cheap, Math.Max(30, 4 * perSecond));

        // Competing optima differ by an amount that grows with the data.
        double slack = 10 + (problem.Events / 1000.0);
        return effort == Search.Thorough
            ? new(10 * passes, 10 * passes, 20 * passes, 12, 3 * slack, 60) { IsPatient = true }
            : new((int)cheap, passes, (2 * passes) + 200, 4, slack, 0);
    }

    public static SearchBudget SureGainsOnly(ExponentialProblem problem) => new(0, 0, 40 + (5 * problem.Decays.Length), 1, 0, 0);

    /// <summary>A fraction of the budget, for a search that another begins or finishes. It keeps to the best optimum.</summary>
    public SearchBudget Part(int divisor) => this with { RepeatPasses = 0, Passes = Passes / divisor, Optima = 1 };
}
