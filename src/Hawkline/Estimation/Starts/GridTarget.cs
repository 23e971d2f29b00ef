using Hawkline.Estimation.Objectives.Squares;
using Hawkline.Estimation.Parameters;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Starts;

/// <summary>
/// One target while <see cref="ScaleScan"/> runs: each of its terms as an exponential with a decay of the grid, and their weights.
/// </summary>
internal sealed class GridTarget
{
    private readonly TargetSums _sums;
    private readonly CancellationToken _cancellation;

    /// <summary>For each slot, where its source's first decay stands among the sums' terms.</summary>
    private readonly int[] _firsts;

    /// <summary>For each variable, the baseline's and then the slots', its function in the sums.</summary>
    private readonly int[] _functions;
    private readonly double[] _low,
        _high,
        _x;
    private readonly int _rates;

    public GridTarget(ParameterMap map, TargetSums sums, int[] firsts, int[] choices, CancellationToken cancellation)
    {
        (Map, _sums, _firsts, Choices, _cancellation) = (map, sums, firsts, choices, cancellation);
        int[] basis = map.Forms[0] switch
        {
            CosineBaseline => [0, 1, 2],
            LinearBaseline => [0, 3],
            _ => [.. Enumerable.Range(0, sums.Pieces.Labels)],
        };
        (_rates, _functions) = (basis.Length, [.. basis, .. choices.Select((choice, slot) => sums.Places[firsts[slot] + choice][0])]);
        _low =
        [
            .. basis.Select(at => at < sums.Pieces.Labels ? 0 : double.NegativeInfinity),
            .. map.Slots.Select(slot => slot.Spec.Weight ?? 0),
        ];
        _high = [.. basis.Select(_ => double.PositiveInfinity), .. map.Slots.Select(slot => slot.Spec.Weight ?? double.PositiveInfinity)];
        _x = new double[_functions.Length];
    }

    public ParameterMap Map { get; }

    /// <summary>Each slot's decay, as an index into the grid.</summary>
    public int[] Choices { get; }

    public double Weight(int slot) => _x[_rates + slot];

    /// <summary>Solves for all the rates and weights.</summary>
    public void Refit() => Try([], [.. Enumerable.Range(0, Choices.Length)])(0, true);

    /// <summary>
    /// A function that gives some slots a decay, solves for the rates and for some weights, and returns the objective less a constant.
    /// Its second argument says whether to keep the result.
    /// </summary>
    /// <param name="slots">Those that get the decay.</param>
    /// <param name="neighbours">Those whose weights may change, the first ones among them.</param>
    public Func<int, bool, double> Try(int[] slots, int[] neighbours)
    {
        int[] moving = [.. Enumerable.Range(0, _rates), .. neighbours.Select(slot => _rates + slot)],
            held = [.. Enumerable.Range(0, _x.Length).Except(moving).Where(at => _x[at] != 0)];
        double[] Pick(double[] values) => Array.ConvertAll(moving, at => values[at]);
        return (choice, keep) =>
        {
            Array.ForEach(slots, slot => _functions[_rates + slot] = _sums.Places[_firsts[slot] + (Choices[slot] = choice)][0]);
            double Cell(int row, int column) => _sums.Sums.Gram[(_functions[row] * _sums.Sums.Size) + _functions[column]];
            QuadraticSolution best = QuadraticProgramme.Minimise(
                [.. moving.SelectMany(row => moving.Select(column => Cell(row, column)))],
                Array.ConvertAll(moving, row =>
                    _sums.Sums.AtEvents[Map.Target][_functions[row]] - held.Sum(column => Cell(row, column) * _x[column])
                ),
                Pick(_low),
                Pick(_high),
                Pick(_x),
                _cancellation
            );
            for (int at = 0; keep && at < moving.Length; at++)
            {
                _x[moving[at]] = best.X[at];
            }

            return best.Value;
        };
    }
}
