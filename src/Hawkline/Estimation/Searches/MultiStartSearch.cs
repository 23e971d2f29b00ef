using Hawkline.Numerics;

namespace Hawkline.Estimation.Searches;

/// <summary>
/// Looks past local optima: maximises from one start after another, abandons the runs that cannot catch up, and keeps the distinct optima
/// in order. Each objective has its own way to propose starts, usually by moving one term of the best optimum so far.
/// </summary>
/// <param name="tolerance">Optima whose values are this close count as one.</param>
/// <param name="pruning">When to abandon a run. Null to finish all.</param>
internal sealed class MultiStartSearch(double tolerance, Pruning? pruning = null)
{
    private readonly List<Optimum> _optima = [];

    /// <summary>Maximises from a start. It asks for a new stopping rule for each run of a solver.</summary>
    public delegate Optimum LocalSearch(double[] start, Func<StopRule> newRule);

    /// <summary>Best first.</summary>
    public IReadOnlyList<Optimum> Optima => _optima;

    public Optimum Best => _optima[0];

    /// <summary>The evaluations of all runs so far.</summary>
    public int Passes { get; private set; }

    /// <summary>If given, says whether a run is on its way to a known optimum, and so can end.</summary>
    public Func<Evaluation, Optimum, bool>? Approaches { get; init; }

    /// <summary>Records an optimum, unless one of its value is known.</summary>
    public MultiStartSearch Add(Optimum optimum)
    {
        if (!_optima.Exists(known => Math.Abs(known.Value - optimum.Value) < tolerance))
        {
            _optima.Insert(_optima.FindLastIndex(known => known.Value >= optimum.Value) + 1, optimum);
        }

        return this;
    }

    /// <summary>
    /// Maximises from each start in turn, and returns the best optimum so far. The starts may depend on that as they come.
    /// </summary>
    /// <param name="starts">The starts.</param>
    /// <param name="maximise">The local search.</param>
    /// <param name="prune">False to finish even a run that trails, whose optimum may be worth moving from.</param>
    public Optimum Run(IEnumerable<double[]> starts, LocalSearch maximise, bool prune = true)
    {
        foreach (double[] start in starts)
        {
            bool abandoned = false;
            Optimum optimum = maximise(start, () =>
            {
                int steps = 0;
                abandoned = false;
                return (point, predicted) =>
                    abandoned =
                        (prune && _optima.Count > 0 && pruning?.Trails(++steps, point.Value, predicted, Best.Value) == true)
                        || (Approaches is not null && _optima.Exists(known => Approaches(point, known)));
            });
            Passes += optimum.Passes;
            if (!abandoned)
            {
                Add(optimum);
            }
        }

        return Best;
    }
}

/// <summary>A run is abandoned if it would still trail the best optimum after gaining several times what its next step predicts.</summary>
/// <param name="Factor">How many times.</param>
/// <param name="Slack">By how much it must trail.</param>
internal sealed record Pruning(double Factor, double Slack)
{
    /// <summary>The first steps predict least, so they have a larger factor. By default they are never pruned.</summary>
    public (int Steps, double Factor) First { get; init; } = (2, double.PositiveInfinity);

    public bool Trails(int step, double value, double predicted, double best) =>
        value + ((step > First.Steps ? Factor : First.Factor) * predicted) < best - Slack;
}
