using Hawkline.Numerics;

namespace Hawkline.Estimation.Likelihood;

/// <summary>
/// Looks for the highest summit of a likelihood that has many. They differ in which term covers which time scale, so
/// the search moves one decay at a time and climbs again. It works from the best summit so far, and when that has no
/// moves left, from the runners-up, since two terms often have to change places.
/// </summary>
internal sealed class DecaySearch
{
    /// <summary>Summits whose log-likelihoods are this close count as one, and a climb stops when it is this close to its top.</summary>
    private const double Tolerance = 0.01;

    /// <summary>A climb is given up if it would still trail after gaining this many times what its next step promises.</summary>
    private const double Optimism = 4;

    /// <summary>The same before its first step, which promises least.</summary>
    private const double FirstOptimism = 7;

    /// <summary>
    /// A long shot is a slope, a move that has failed before, or one from a runner-up. So many may fail in a row, and so many more
    /// for each rival summit found: a likelihood with one summit needs few.
    /// </summary>
    private const int LongShots = 4,
        LongShotsPerRival = 20;

    /// <summary>A climb whose log-decays are all this near to those of a known summit is on its way there.</summary>
    private const double Near = 0.5;

    private const int MostPassesInClimb = 60;

    /// <summary>A scan of every term's profile costs about as much as this many passes.</summary>
    private const int PassesInScan = 6;

    /// <summary>The quantiles of the gaps between events over which each start spreads its time scales.</summary>
    private static readonly (double Low, double High)[] Spreads = [(0.1, 0.9), (0.02, 0.4), (0.6, 0.999)];

    private readonly FitData _data;
    private readonly FitProblem _problem;
    private readonly SearchBudget _budget;
    private readonly Action<double> _report;

    /// <summary>The summits found, best first, each with its moves that are still to try once it has been scanned.</summary>
    private readonly List<(Summit Summit, List<Move>? Moves)> _known = [];

    /// <summary>How often each decay has been sent to each region, from any summit.</summary>
    private readonly Dictionary<int, int> _tries = [];

    private int _passes,
        _failedLongShots;

    private DecaySearch(FitData data, FitProblem problem, SearchBudget budget, Action<double> report) =>
        (_data, _problem, _budget, _report) = (data, problem, budget, report);

    private Summit Best => _known[0].Summit;

    /// <summary>The best summit found, climbed to full accuracy.</summary>
    /// <param name="data">The data.</param>
    /// <param name="samples">The likelihoods of all of it and of its samples.</param>
    /// <param name="saved">The caller's own starting points.</param>
    /// <param name="options">How hard to look, and whether those points come from nested models.</param>
    /// <param name="report">Told the share of the budget that is spent.</param>
    public static Summit Run(FitData data, SearchSamples samples, double[][] saved, FitOptions options, Action<double> report)
    {
        FitProblem whole = samples.Whole;
        double[] start = saved.FirstOrDefault() ?? whole.Join(part => Starts.Spread(data, part, Spreads[0].Low, Spreads[0].High));
        if (options.Search != Search.Local && whole.Decays.Count > 0)
        {
            FitProblem sample = samples.ToSearch(start, options.Search);

            // Where a nested model has as many terms, its search has already shared out the time scales.
            bool inherits = options.Search == Search.Normal && options.Nested.Any(model => Starts.HasEveryTerm(data, model));
            SearchBudget budget = SearchBudget.For(sample, options.Search);
            var search = new DecaySearch(
                data,
                sample,
                inherits ? budget.Part(4)
                    : options.Draft ? budget.Part(3)
                    : budget,
                report
            );
            start = search.From(inherits ? saved : saved.Concat(search.Starting()), Math.Max(2, saved.Length));
            if (sample != whole)
            {
                // A weak term may show only in all the data, and the caller's start may be better there than it looked.
                start = new DecaySearch(data, whole, SearchBudget.SureGainsOnly(whole), report).From([start, .. saved.Take(1)], 2);
            }
        }

        return whole.Climb(start, whole.FullAccuracy, FitProblem.MostPasses);
    }

    private IEnumerable<double[]> Starting()
    {
        foreach ((double low, double high) in Spreads)
        {
            yield return _problem.Join(part => Starts.Spread(_data, part, low, high));
        }

        var random = new RandomStream(1, _problem.Parts[0].Type);
        for (int start = 0; start < _budget.RandomStarts; start++)
        {
            double[] x = _problem.Join(part => Starts.Spread(_data, part, 0, 1));
            _problem.Decays.ForEach(decay => x[decay.Variable] = Math.Log(_data.Scales.Grid[random.Next(_data.Scales.Grid.Length)]));
            yield return x;
        }
    }

    private double[] From(IEnumerable<double[]> starts, int atLeast)
    {
        foreach (double[] start in starts.TakeWhile((_, index) => index < atLeast || 2 * _passes < _budget.Passes))
        {
            Try(start, mayTrail: true);
        }

        while (NextMove() is var (from, move))
        {
            (double best, bool isLongShot) = (Best.Value, from != Best || Rank(move) > 0);
            _tries[Region(move)] = _tries.GetValueOrDefault(Region(move)) + 1;
            Try(move.Apply(from.X), mayTrail: false);
            _failedLongShots = Best.Value > best + (10 * Tolerance) ? 0 : _failedLongShots + (isLongShot ? 1 : 0);
        }

        return Best.X;
    }

    /// <summary>From the best summit that has a move worth its cost: the one of lowest rank, and of those the cheapest.</summary>
    private (Summit From, Move Move)? NextMove()
    {
        int worstRank =
            _passes >= _budget.Passes ? -1
            : !_budget.IsPatient && _failedLongShots >= LongShots + (LongShotsPerRival * (_known.Count - 1)) ? 0
            : _passes >= _budget.RepeatPasses ? 1
            : int.MaxValue;
        for (int place = 0; place < Math.Min(_known.Count, worstRank <= 0 ? 1 : _budget.Summits) && _passes < _budget.MostPasses; place++)
        {
            (Summit summit, List<Move>? moves) = _known[place];
            if (summit.Value < Best.Value - _budget.Slack)
            {
                break;
            }

            if (moves is null)
            {
                (_known[place], _passes) = ((summit, moves = Move.From(_problem, summit.X, _data.Scales.Grid)), _passes + PassesInScan);
            }

            Move? next = null;
            foreach (Move move in moves)
            {
                next =
                    Rank(move) <= worstRank
                    && (next is null || Rank(move) < Rank(next) || (Rank(move) == Rank(next) && move.Loss < next.Loss))
                        ? move
                        : next;
            }

            if (next is not null)
            {
                moves.Remove(next);
                return (summit, next);
            }
        }

        return null;
    }

    /// <summary>
    /// A sure gain comes first. Otherwise a move ranks by how often it was tried, and a peak comes one try before a slope.
    /// </summary>
    private int Rank(Move move) => move.IsSure ? -1 : _tries.GetValueOrDefault(Region(move)) + (move.IsPeak ? 0 : 1);

    /// <summary>The move's decay and, to within a factor of about seven, where it lands.</summary>
    private int Region(Move move) =>
        (1000 * move.Jumps[0].Decay.Variable) + (int)Math.Round((move.Jumps[0].LogDecay - _data.Scales.Slowest) / 2);

    private void Try(double[] start, bool mayTrail)
    {
        (int steps, bool gaveUp) = (0, false);
        Summit summit = _problem.Climb(start, Tolerance, MostPassesInClimb, (point, promised) =>
            gaveUp =
                (!mayTrail && point.Value + ((++steps > 1 ? Optimism : FirstOptimism) * promised) < Best.Value - _budget.Slack)
                || _known.Exists(known =>
                    point.Value < known.Summit.Value + Tolerance && IsCovered(point.X, known.Summit.X) && IsCovered(known.Summit.X, point.X)
                )
        );
        _passes += summit.Passes;
        _report(Math.Min(0.95, (double)_passes / Math.Max(1, _budget.Passes)));
        if (!gaveUp && !_known.Exists(known => Math.Abs(known.Summit.Value - summit.Value) < 3 * Tolerance))
        {
            _known.Insert(_known.FindLastIndex(known => known.Summit.Value >= summit.Value) + 1, (summit, null));
        }
    }

    /// <summary>Whether every term of some weight has one of the same kernel near it in the other point.</summary>
    private bool IsCovered(double[] x, double[] other)
    {
        foreach (TargetPart part in _problem.Parts)
        {
            int terms = _data.Spec.Terms.Count;
            for (int term = 0; term < part.Layout.Terms; term++)
            {
                bool covered = x[part.WeightVariable(term)] == 0;
                for (int twin = term - (term % terms), end = twin + terms; twin < end && !covered; twin++)
                {
                    covered =
                        other[part.WeightVariable(twin)] > 0
                        && Math.Abs(x[part.DecayVariable(term)] - other[part.DecayVariable(twin)]) < Near;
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
