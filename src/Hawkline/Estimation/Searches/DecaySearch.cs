using Hawkline.Estimation.Objectives.Exponential;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers;
using Hawkline.Estimation.Starts;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Searches;

/// <summary>
/// The starts for exponential kernels. Local optima differ in which term covers which time scale, so each start moves one decay of a known
/// optimum. The best optimum comes first, and then the runners-up, since two terms often have to change places.
/// </summary>
internal sealed class DecaySearch
{
    /// <summary>A run stops when it is this close to its maximum, in log-likelihood.</summary>
    private const double Tolerance = 0.01;

    /// <summary>
    /// A move is speculative if it lands on no peak of the profile, has failed before, or starts from a runner-up. So many of those may
    /// fail in a row, and so many more for each further optimum found: a likelihood with one optimum needs few.
    /// </summary>
    private const int Patience = 4,
        PatiencePerOptimum = 20;

    /// <summary>A run whose log-decays are all this near to those of a known optimum is on its way there.</summary>
    private const double Near = 0.5;

    private const int MostPassesInRun = 60;

    /// <summary>Profiling every term costs about as much as this many passes.</summary>
    private const int PassesInProfile = 6;

    /// <summary>The quantiles of the gaps between events over which each of the first starts spreads its time scales.</summary>
    private static readonly (double Low, double High)[] Spreads = [(0.1, 0.9), (0.02, 0.4), (0.6, 0.999)];

    private readonly ExponentialSolver _solver;
    private readonly SearchBudget _budget;
    private readonly Action<double> _report;
    private readonly MultiStartSearch _search;

    /// <summary>For each optimum that has been profiled, the moves that are still to try.</summary>
    private readonly Dictionary<Optimum, List<DecayMove>> _moves = [];

    /// <summary>How often each decay has been sent to each region, from any optimum.</summary>
    private readonly Dictionary<int, int> _tries = [];
    private int _failures;

    private DecaySearch(ExponentialSolver solver, SearchBudget budget, Action<double> report)
    {
        (_solver, _budget, _report) = (solver, budget, report);
        _search = new MultiStartSearch(3 * Tolerance, new Pruning(Factor: 4, budget.Slack) { First = (1, 7) })
        {
            Approaches = (point, known) =>
                point.Value < known.Value + Tolerance && IsCovered(point.X, known.X) && IsCovered(known.X, point.X),
        };
    }

    private ExponentialProblem Problem => _solver.Problem;

    private TimeScales Scales => Problem.Targets[0].Map.Data.Scales;

    private int Passes => _search.Passes + (PassesInProfile * _moves.Count);

    /// <summary>The best optimum found, to full accuracy.</summary>
    /// <param name="samples">The likelihoods of all the data and of its samples.</param>
    /// <param name="saved">The points of the models to start from.</param>
    /// <param name="options">How hard to look, and whether those points come from nested models.</param>
    /// <param name="report">Told the share of the budget that is spent.</param>
    public static Optimum Run(SearchSamples samples, double[][] saved, FitOptions options, Action<double> report)
    {
        ExponentialSolver whole = samples.Whole;
        double[] start = saved.FirstOrDefault() ?? Spread(whole.Problem, Spreads[0].Low, Spreads[0].High);
        if (options.Search != Search.Local && whole.Problem.Decays.Length > 0)
        {
            ExponentialSolver sample = samples.ToSearch(start, options.Search);

            // Where a nested model has as many terms, its search has already shared out the time scales.
            bool inherits =
                options.Search == Search.Normal
                && options.Nested.Any(model => model.Intensities[0].Kernels.Count == whole.Problem.Terms[0].Length);
            SearchBudget budget = SearchBudget.For(sample.Problem, options.Search);
            var search = new DecaySearch(
                sample,
                inherits ? budget.Part(4)
                    : options.Draft ? budget.Part(3)
                    : budget,
                report
            );
            start = search.From(inherits ? saved : saved.Concat(search.FirstStarts()), Math.Max(2, saved.Length));
            if (sample != whole)
            {
                // A weak term may show only in all the data, and the caller's start may be better there than it looked.
                start = new DecaySearch(whole, SearchBudget.SureGainsOnly(whole.Problem), report).From([start, .. saved.Take(1)], 2);
            }
        }

        return whole.Finish(start);
    }

    private static double[] Spread(ExponentialProblem problem, double low, double high) =>
        problem.Join(Array.ConvertAll(problem.Targets, target => SpreadStart.Of(target.Map, low, high)));

    private IEnumerable<double[]> FirstStarts()
    {
        foreach ((double low, double high) in Spreads)
        {
            yield return Spread(Problem, low, high);
        }

        var random = new RandomStream(1, Problem.Targets[0].Map.Target);
        for (int start = 0; start < _budget.RandomStarts; start++)
        {
            double[] x = Spread(Problem, 0, 1);
            Array.ForEach(Problem.Decays, decay => x[decay.Variable] = Math.Log(Scales.Grid[random.Next(Scales.Grid.Length)]));
            yield return x;
        }
    }

    private double[] From(IEnumerable<double[]> starts, int atLeast)
    {
        _search.Run(starts.TakeWhile((_, index) => index < atLeast || 2 * Passes < _budget.Passes), Maximise, prune: false);
        return _search.Run(MovedStarts(), Maximise).X;
    }

    private Optimum Maximise(double[] start, Func<StopRule> newRule)
    {
        _report(Math.Min(0.95, (double)Passes / Math.Max(1, _budget.Passes)));
        return _solver.Maximise(start, Tolerance, MostPassesInRun, newRule());
    }

    private IEnumerable<double[]> MovedStarts()
    {
        while (NextMove() is var (from, move))
        {
            (double best, bool isSpeculative) = (_search.Best.Value, from != _search.Best || Rank(move) > 0);
            _tries[Region(move)] = _tries.GetValueOrDefault(Region(move)) + 1;
            yield return move.Apply(Problem, from.X);
            _failures = _search.Best.Value > best + (10 * Tolerance) ? 0 : _failures + (isSpeculative ? 1 : 0);
        }
    }

    /// <summary>
    /// From the best optimum that has a move worth its cost: the one of lowest rank, and of those the one that loses least.
    /// </summary>
    private (Optimum From, DecayMove Move)? NextMove()
    {
        int worstRank =
            Passes >= _budget.Passes ? -1
            : !_budget.IsPatient && _failures >= Patience + (PatiencePerOptimum * (_search.Optima.Count - 1)) ? 0
            : Passes >= _budget.RepeatPasses ? 1
            : int.MaxValue;
        foreach (Optimum optimum in _search.Optima.Take(worstRank <= 0 ? 1 : _budget.Optima))
        {
            if (Passes >= _budget.MostPasses || optimum.Value < _search.Best.Value - _budget.Slack)
            {
                break;
            }

            List<DecayMove> moves = _moves.GetValueOrDefault(optimum)
                ?? (_moves[optimum] = DecayMove.From(Problem, optimum.X, Scales.Grid));
            if (moves.Where(move => Rank(move) <= worstRank).MinBy(move => (Rank(move), move.Loss)) is { } next)
            {
                moves.Remove(next);
                return (optimum, next);
            }
        }

        return null;
    }

    /// <summary>
    /// A sure gain comes first. Otherwise a move ranks by how often it was tried, and one that is no peak by one try more.
    /// </summary>
    private int Rank(DecayMove move) => move.IsSure ? -1 : _tries.GetValueOrDefault(Region(move)) + (move.IsPeak ? 0 : 1);

    /// <summary>The move's decay and, to within a factor of about seven, where it lands.</summary>
    private int Region(DecayMove move) =>
        (1000 * move.Changes[0].Decay.Variable) + (int)Math.Round((move.Changes[0].LogDecay - Scales.Slowest) / 2);

    /// <summary>Whether every term of some weight has one of the same kernel near it in the other point.</summary>
    private bool IsCovered(double[] x, double[] other)
    {
        int count = Problem.Targets[0].Map.Data.Spec.Terms.Count;
        foreach (TermVariables[] terms in Problem.Terms)
        {
            foreach (TermVariables term in terms)
            {
                bool covered = term.WeightAt(x) == 0;
                foreach (TermVariables sibling in terms.AsSpan(term.Slot - (term.Slot % count), count))
                {
                    covered = covered || (sibling.WeightAt(other) != 0 && Math.Abs(term.LogDecayAt(x) - sibling.LogDecayAt(other)) < Near);
                }

                if (!covered)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
