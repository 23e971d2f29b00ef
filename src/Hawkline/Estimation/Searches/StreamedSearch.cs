using Hawkline.Estimation.Objectives;
using Hawkline.Estimation.Objectives.Streamed;
using Hawkline.Estimation.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Searches;

/// <summary>
/// The starts for the streamed likelihood. Its passes are slow, so it takes its time scales from fits without the factor, and moves terms
/// along the grid of decays only if the data is short enough.
/// </summary>
internal sealed class StreamedSearch(StreamedLikelihood likelihood, JointProblem<StreamedLikelihood> problem, Action<double> report)
{
    /// <summary>About how many operations the search past the first maximum may take.</summary>
    private const double NormalBudget = 3e9,
        ThoroughBudget = 1e11;

    private const int TypicalPasses = 12,
        MostPasses = 300;

    /// <summary>How far a linear factor's corner is rounded in the search, and then in each run that sharpens it.</summary>
    private static readonly double[] Roundings = [1e-2, 1e-3, 1e-4];

    private readonly NewtonAscent _solver = new(problem.Size, problem.Evaluate);
    private readonly ParameterMap _map = likelihood.Map;
    private int _passes;

    /// <param name="starts">In the target's coordinates, as the result is.</param>
    /// <param name="effort">How hard to look.</param>
    public Optimum Run(IEnumerable<double[]> starts, Search effort)
    {
        bool meetsFloor = _map.Coordinates[_map.FactorStart].Low < 0;
        likelihood.Rounding = meetsFloor ? Roundings[0] : 0;
        double budget = effort switch
        {
            Search.Local => 0,
            Search.Normal => NormalBudget,
            _ => ThoroughBudget,
        };
        var search = new MultiStartSearch(1e-3, new Pruning(Factor: 20, Slack: 0) { First = (3, double.PositiveInfinity) });
        IEnumerable<double[]> ranked = starts.Select(Feasible).OrderByDescending(start => start.Value).Select(start => start.X);
        int runs = 1 + (int)Math.Min(1000, budget / (TypicalPasses * likelihood.PassCost));
        Optimum best = search.Run(ranked.Concat(MovedStarts(search)).Take(runs), (start, newRule) => Maximise(start, newRule()));
        foreach (double rounding in meetsFloor ? Roundings[1..] : [])
        {
            likelihood.Rounding = rounding;
            best = Maximise(best.X, stop: null);
        }

        // The rounding is removed, so that its curvature does not enter the standard errors.
        likelihood.Rounding = 0;
        return best;
    }

    /// <summary>Each free term of the best optimum so far, the weakest first, moved to every other point of the grid.</summary>
    private IEnumerable<double[]> MovedStarts(MultiStartSearch search)
    {
        int[] slots =
        [
            .. Enumerable
                .Range(0, _map.Slots.Length)
                .Where(slot => _map.CoordinateOf(slot, 1) >= 0)
                .OrderBy(slot => _map.Weight(slot, search.Best.X)),
        ];
        double[] grid = _map.Data.Scales.Grid;
        foreach (double decay in grid.Where((_, at) => at % 4 == 2).Concat(grid.Where((_, at) => at % 4 == 0)))
        {
            foreach (int slot in slots)
            {
                (double[] x, double weight) = ([.. search.Best.X], _map.Weight(slot, search.Best.X));
                if (weight == 0 || Math.Abs(x[_map.CoordinateOf(slot, 1)] - Math.Log(decay)) > 1)
                {
                    _map.Set(1 + slot, [Math.Max(0.02, weight), decay], x);
                    x[0] = Math.Max(x[0], 0.05 * _map.Coordinates[0].Start);
                    yield return x;
                }
            }
        }
    }

    /// <summary>
    /// Least squares may leave the factor near zero at an event, so the start is the best of some blends with a flat one.
    /// </summary>
    private (double[] X, double Value) Feasible(double[] start)
    {
        (double[] X, double Value) Blended(double share)
        {
            double[] x =
            [
                .. start.Select((own, at) => at < _map.FactorStart ? own : ((1 - share) * own) + (share * _map.Coordinates[at].Start)),
            ];
            return (x, likelihood.Value(x, penalised: true));
        }

        (double[] X, double Value) best = Blended(0);
        foreach (double share in (double[])[0.05, 0.3, 0.7, 1])
        {
            (double[] X, double Value) next = Blended(share);
            if (!(next.Value > best.Value) && !likelihood.IsFloored)
            {
                break;
            }

            best = next.Value > best.Value ? next : best;
        }

        return best;
    }

    private Optimum Maximise(double[] start, StopRule? stop)
    {
        Optimum optimum = _solver.Maximise(problem.Join([start]), tolerance: 1e-5, MostPasses, (point, predicted) =>
        {
            report(1 - (5.0 / (5 + ++_passes)));
            return stop?.Invoke(point, predicted) == true;
        });
        double[] x = problem.Split(optimum.X)[0];
        _map.Normalise(x);
        return optimum with { X = x };
    }
}
