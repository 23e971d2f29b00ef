using Hawkline.Estimation.Free;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Squares;

/// <summary>
/// Least squares for some targets that share a decay, or for one, by variable projection. Rates and weights are solved exactly by a
/// quadratic programme after each pass, and Newton's method moves only what is left: decays, impacts and a cosine's phase and frequency.
/// </summary>
internal sealed class SquaresProblem
{
    private const int MostPasses = 200;

    private readonly FreeIntensity[] _frees;
    private readonly SquaresPass[] _passes;

    /// <summary>For each target, its coordinates that Newton's method moves, each with its variable.</summary>
    private readonly (int Coordinate, int Variable)[][] _moved;
    private readonly Execution _execution;
    private readonly int _size;
    private double _unit;

    public SquaresProblem(SquaresData shared, FreeIntensity[] frees, Execution execution)
    {
        (_frees, _execution, _passes) = (frees, execution, Array.ConvertAll(frees, free => new SquaresPass(shared, free.Target, execution)));
        (Dictionary<int, int> ofTerms, int size) = ([], 0);
        int Variable(Coordinate each) => each.SharedTerm is { } term && !ofTerms.TryAdd(term, size) ? ofTerms[term] : size++;
        _moved = Array.ConvertAll(frees, free =>
            free.Coordinates.Index()
                .Where(each => each.Item.Motion != Motion.Linear && each.Item.Low < each.Item.High)
                .Select(each => (each.Index, Variable(each.Item)))
                .ToArray()
        );
        _size = size;
    }

    /// <summary>Sets the rates and weights to their best for the other coordinates, and returns the objective there.</summary>
    public static (double Value, bool Converged) Solve(FreeIntensity free, TargetSums sums, double[] x, CancellationToken cancellation)
    {
        int[] linear = [.. Enumerable.Range(0, free.Size).Where(at => free.Coordinates[at].Motion == Motion.Linear)];
        SquaresPoint point = Pulled(free, sums, x);
        double[] matrix = [.. linear.SelectMany(row => linear.Select(column => point.Hessian[(row * free.Size) + column]))],
            start = Array.ConvertAll(linear, at => x[at]),
            pulls = [.. linear.Select((at, row) => Spans.Dot(start, matrix.AsSpan(row * linear.Length)) - point.Gradient[at])];

        // A rate whose step holds no observed time has no pull, and keeps its start.
        QuadraticSolution best = QuadraticProgramme.Minimise(
            matrix,
            pulls,
            Array.ConvertAll(linear, at => free.Coordinates[at].Low),
            Array.ConvertAll(linear, at => free.Coordinates[at].High),
            start,
            cancellation
        );
        double before = -linear.Select((at, row) => start[row] * (pulls[row] - point.Gradient[at])).Sum() / 2;
        foreach ((int at, double value) in linear.Zip(best.X))
        {
            x[at] = value;
        }

        return (point.Value + best.Value - before, best.Converged);
    }

    /// <summary>Descends to the nearest minimum.</summary>
    /// <param name="start">Each target's coordinates.</param>
    public SquaresResult Descend(double[][] start)
    {
        double[] variables = new double[_size];
        foreach (((int Coordinate, int Variable)[] moved, double[] x) in _moved.Zip(start))
        {
            Array.ForEach(moved, each => variables[each.Variable] = x[each.Coordinate]);
        }

        var best = new SquaresResult(start, double.PositiveInfinity, Converged: false);
        Summit summit = new NewtonAscent(_size, point =>
        {
            SquaresResult here = Evaluate(point, [.. best.Points.Select(x => x.ToArray())]);
            best = here.Value < best.Value ? here : best;
        }).Climb(variables, 1e-7, MostPasses);
        return best with { Converged = best.Converged && summit.Converged };
    }

    /// <summary>The objective's derivatives in the coordinates.</summary>
    public static SquaresPoint Pulled(FreeIntensity free, TargetSums sums, double[] x)
    {
        TypeIntensity intensity = free.Build(x);
        (SquaresPoint point, int[] places, int size) = (sums.At(intensity, free.Target), PartPlaces.Of(intensity), free.Size);
        (int Place, double Slope)[][] effects =
        [
            .. free.Coordinates.Select(
                (each, at) =>
                    Array.ConvertAll(each.Effects, effect => (places[effect.Part] + effect.Parameter, effect.Slope * each.SlopeAt(x[at])))
            ),
        ];
        double[] gradient = Array.ConvertAll(effects, list => list.Sum(each => each.Slope * point.Gradient[each.Place])),
            hessian = Both(point.Hessian);
        for (int at = 0; at < size; at++)
        {
            hessian[at * (size + 1)] += free.Coordinates[at].IsLog ? gradient[at] : 0;
        }

        return new SquaresPoint(point.Value, gradient, hessian, Both(point.Products));

        double[] Both(double[] matrix)
        {
            double[] pulled = new double[size * size];
            for (int cell = 0; cell < pulled.Length; cell++)
            {
                foreach ((int row, double left) in effects[cell / size])
                {
                    foreach ((int column, double right) in effects[cell % size])
                    {
                        pulled[cell] += left * right * matrix[(row * places[^1]) + column];
                    }
                }
            }

            return pulled;
        }
    }

    private SquaresResult Evaluate(SmoothPoint point, double[][] points)
    {
        (var found, bool converged) = (new SquaresPoint[_frees.Length], true);
        for (int target = 0; target < _frees.Length; target++)
        {
            (FreeIntensity free, double[] x) = (_frees[target], points[target]);
            Array.ForEach(_moved[target], each => x[each.Coordinate] = point.X[each.Variable]);
            TargetSums sums = _passes[target]
                .Run(free.Build(x), decays: !free.Data.Spec.Terms.All(term => term.IsFixedShape), impacts: true);
            converged &= Solve(free, sums, x, _execution.Cancellation).Converged;
            found[target] = Pulled(free, sums, x);
        }

        // In this unit a gain is about that in log-likelihood, for which the optimiser's tolerances are made, on up to 100,000 events.
        double value = found.Sum(each => each.Value);
        _unit =
            _unit > 0
                ? _unit
                : Math.Clamp(_frees.Sum(free => free.Data.Counts[free.Target]), 1, 1e5) / (2 * Math.Max(Math.Abs(value), 1e-200));
        point.Value = -_unit * value;
        Array.Clear(point.Gradient);
        Array.Clear(point.Information);
        Array.Clear(point.Scale);
        for (int target = 0; target < _frees.Length; target++)
        {
            AddProfile(point, _frees[target], _moved[target], points[target], found[target]);
        }

        return new SquaresResult(points, value, converged);
    }

    /// <summary>Adds one target's derivatives, with the rates and weights that are off their bounds following each move.</summary>
    private void AddProfile(SmoothPoint point, FreeIntensity free, (int Coordinate, int Variable)[] moved, double[] x, SquaresPoint found)
    {
        double Cell(int row, int column) => found.Hessian[(row * free.Size) + column];
        int[] inner =
        [
            .. Enumerable
                .Range(0, free.Size)
                .Where(at =>
                    free.Coordinates[at] is { Motion: Motion.Linear } each && x[at] > each.Low && x[at] < each.High && Cell(at, at) > 0
                ),
        ];
        var factor = new GrowingCholesky();
        for (int row = 0; row < inner.Length; row++)
        {
            factor.Add(Array.ConvertAll(inner[..(row + 1)], column => Cell(inner[row], column)), 1e-10 * Cell(inner[row], inner[row]));
        }

        foreach ((int coordinate, int variable) in moved)
        {
            (Coordinate about, double curvature) = (free.Coordinates[coordinate], _unit * found.Products[coordinate * (free.Size + 1)]);
            double stride = about.Stride ?? double.PositiveInfinity;
            (point.Low[variable], point.High[variable]) = (
                Math.Max(about.Low, x[coordinate] - stride),
                Math.Min(about.High, x[coordinate] + stride)
            );
            if (!(curvature > 1e-200))
            {
                continue;
            }

            double[] following = Array.ConvertAll(inner, row => Cell(row, coordinate));
            factor.Solve(following);
            point.Gradient[variable] -= _unit * found.Gradient[coordinate];
            point.Scale[variable] += curvature;
            foreach ((int other, int column) in moved.Where(each => found.Products[each.Coordinate * (free.Size + 1)] > 0))
            {
                point.Information[(variable * _size) + column] +=
                    _unit * (Cell(coordinate, other) - inner.Select((row, at) => following[at] * Cell(row, other)).Sum());
            }
        }
    }
}
