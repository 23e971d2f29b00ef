using Hawkline.Estimation.Parameters;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// Minus one target's least squares, by variable projection. Each evaluation solves for the rates and weights exactly by a quadratic
/// programme, so a solver moves only what is left: decays, impacts and a cosine's phase and frequency.
/// </summary>
internal sealed class SquaresObjective(ParameterMap map, SquaresPass pass, CancellationToken cancellation) : Objective(map)
{
    /// <summary>Whether the latest evaluation's programme reached its minimum.</summary>
    public bool Solved { get; private set; }

    /// <summary>Sets the rates and weights to their best for the other coordinates, and returns the least squares there.</summary>
    public static (double Value, bool Converged) Solve(ParameterMap map, TargetSums sums, double[] x, CancellationToken cancellation)
    {
        int[] linear = [.. Enumerable.Range(0, map.Size).Where(at => map.Coordinates[at].IsLinear)];
        SquaresPoint point = InCoordinates(map, sums, x);
        double[] matrix = [.. linear.SelectMany(row => linear.Select(column => point.Hessian[(row * map.Size) + column]))],
            start = Array.ConvertAll(linear, at => x[at]),
            right = [.. linear.Select((at, row) => Spans.Dot(start, matrix.AsSpan(row * linear.Length)) - point.Gradient[at])];
        QuadraticSolution best = QuadraticProgramme.Minimise(
            matrix,
            right,
            Array.ConvertAll(linear, at => map.Coordinates[at].Low),
            Array.ConvertAll(linear, at => map.Coordinates[at].High),
            start,
            cancellation
        );
        double before = -linear.Select((at, row) => start[row] * (right[row] - point.Gradient[at])).Sum() / 2;
        foreach ((int at, double value) in linear.Zip(best.X))
        {
            x[at] = value;
        }

        return (point.Value + best.Value - before, best.Converged);
    }

    /// <summary>The least squares, with its derivatives in the coordinates.</summary>
    public static SquaresPoint InCoordinates(ParameterMap map, TargetSums sums, double[] x)
    {
        TypeIntensity intensity = map.Build(x);
        (SquaresPoint point, int[] offsets, int size) = (sums.At(intensity, map.Target), ParameterMap.Offsets(intensity), map.Size);
        (int Parameter, double Derivative)[][] jacobian =
        [
            .. map.Coordinates.Select(
                (each, at) =>
                    Array.ConvertAll(
                        each.Effects,
                        effect => (offsets[effect.Part] + effect.Parameter, effect.Multiplier * each.DerivativeAt(x[at]))
                    )
            ),
        ];
        double[] gradient = Array.ConvertAll(jacobian, list => list.Sum(each => each.Derivative * point.Gradient[each.Parameter])),
            hessian = Transformed(point.Hessian);
        for (int at = 0; at < size; at++)
        {
            hessian[at * (size + 1)] += map.Coordinates[at].IsLog ? gradient[at] : 0;
        }

        return new SquaresPoint(point.Value, gradient, hessian, Transformed(point.Products));

        double[] Transformed(double[] matrix)
        {
            double[] result = new double[size * size];
            for (int cell = 0; cell < result.Length; cell++)
            {
                foreach ((int row, double left) in jacobian[cell / size])
                {
                    foreach ((int column, double right) in jacobian[cell % size])
                    {
                        result[cell] += left * right * matrix[(row * offsets[^1]) + column];
                    }
                }
            }

            return result;
        }
    }

    public override bool IsProfiledOut(int coordinate) => Map.Coordinates[coordinate] is { IsLinear: true } or { IsFree: false };

    /// <summary>The interior rates and weights are profiled out, so the information is a Schur complement.</summary>
    public override void Evaluate(Evaluation point)
    {
        (double[] x, int size) = (point.X, Map.Size);
        TargetSums sums = pass.Run(Map.Build(x), decays: !Map.Data.Spec.Structure.FixedShapes, impacts: true);
        Solved = Solve(Map, sums, x, cancellation).Converged;
        SquaresPoint found = InCoordinates(Map, sums, x);
        double Cell(int row, int column) => found.Hessian[(row * size) + column];
        int[] inner =
        [
            .. Enumerable.Range(0, size)
                .Where(at => Map.Coordinates[at].IsLinear && Map.Coordinates[at].IsInterior(x[at]) && Cell(at, at) > 0),
        ],
            moved = [.. Enumerable.Range(0, size).Where(at => !IsProfiledOut(at) && found.Products[at * (size + 1)] > 1e-200)];
        var cholesky = new GrowingCholesky();
        for (int row = 0; row < inner.Length; row++)
        {
            cholesky.Add(Array.ConvertAll(inner[..(row + 1)], column => Cell(inner[row], column)), 1e-10 * Cell(inner[row], inner[row]));
        }

        point.Clear();
        point.Value = -found.Value;
        for (int index = 0; index < size; index++)
        {
            LimitStep(point, index);
        }

        foreach (int index in moved)
        {
            double[] response = Array.ConvertAll(inner, row => Cell(row, index));
            cholesky.Solve(response);
            (point.Gradient[index], point.Scale[index]) = (-found.Gradient[index], found.Products[index * (size + 1)]);
            foreach (int other in moved)
            {
                point.Information[(index * size) + other] =
                    Cell(index, other) - inner.Select((row, at) => response[at] * Cell(row, other)).Sum();
            }
        }
    }
}
