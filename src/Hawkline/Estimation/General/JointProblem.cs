using Hawkline.Estimation.Free;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Numerics;

namespace Hawkline.Estimation.General;

/// <summary>
/// The sum of some targets' log-likelihoods, in which a decay that they share is one variable. Without such a decay, each target is a
/// problem of its own.
/// </summary>
internal sealed class JointProblem
{
    private const int LastPasses = 60;

    /// <summary>The shared decays start from those of this many of the busiest targets, in turn.</summary>
    private const int MostDonors = 3;

    private readonly GeneralProblem[] _parts;
    private readonly Execution _execution;

    /// <summary>For each target, each coordinate's variable.</summary>
    private readonly int[][] _variables;
    private readonly int _size;

    public JointProblem(GeneralProblem[] parts, Execution execution)
    {
        (_parts, _execution, Dictionary<int, int> shared, int size) = (parts, execution, [], 0);
        int Variable(Coordinate coordinate) =>
            coordinate.SharedTerm is { } term && !shared.TryAdd(term, size) ? shared[term] : size++;
        _variables = Array.ConvertAll(parts, part => Array.ConvertAll(part.Free.Coordinates, Variable));
        _size = size;
    }

    /// <summary>The best points at which the targets agree on the shared decays.</summary>
    /// <param name="own">Each target's best point, with decays of its own.</param>
    /// <param name="saved">The targets' points in each model to start from.</param>
    public double[][] Agree(double[][] own, IEnumerable<double[][]> saved)
    {
        int[] busiest = [.. Enumerable.Range(0, _parts.Length).OrderByDescending(part => _parts[part].Seen.Count).Take(MostDonors)];
        double[] best = busiest
            .Select(donor => Join(own, donor))
            .Concat(saved.Select(points => Join(points, busiest[0])))
            .Select(start => Climb(start, 0.02, LastPasses, exact: false))
            .MaxBy(summit => summit.Value)!
            .X;
        return Split(best);
    }

    /// <summary>Takes the last steps by the exact Hessian.</summary>
    public (double[][] Points, bool Converged) Finish(double[][] points)
    {
        Summit summit = Climb(Join(points, 0), 1e-6, LastPasses, exact: true);
        if (!summit.Converged && summit.Passes == LastPasses)
        {
            summit = Climb(Climb(summit.X, 1e-6, 200, exact: false).X, 1e-6, LastPasses, exact: true);
        }

        // At a corner the slope promises a gain that no step can make, so there a climb that stalls has arrived.
        return (Split(summit.X), summit.Converged || (_parts[0].HasCorners && summit.Passes < LastPasses));
    }

    /// <summary>Each target's view of the covariance at these points.</summary>
    public TypeErrors[] Errors(double[][] points, StandardErrors kind)
    {
        (double[] information, bool[] moves) = (new double[_size * _size], new bool[_size]);
        double[]? pairs = kind != StandardErrors.Observed ? new double[_size * _size] : null;
        foreach ((GeneralProblem part, double[] x, int[] variables) in _parts.Zip(points, _variables))
        {
            Add(part.Examine(x).Information, variables, information);
            if (pairs is not null)
            {
                Add(part.ScorePairs(x), variables, pairs);
            }

            foreach ((int index, Coordinate coordinate) in part.Free.Coordinates.Index())
            {
                moves[variables[index]] = part.HasSlope(index) && x[index] > coordinate.Low && x[index] < coordinate.High;
            }
        }

        var covariance = Covariance.Of(kind, information, moves, pairs, _execution.Cancellation);
        return [.. _parts.Zip(_variables, (part, variables) => new TypeErrors(covariance, _size, variables, part.Held))];
    }

    private Summit Climb(double[] start, double tolerance, int passes, bool exact)
    {
        Action<SmoothPoint>[] evaluators = Array.ConvertAll(_parts, part => part.Evaluator(moves: null, exact));
        SmoothPoint[] shares = Array.ConvertAll(_parts, part => new SmoothPoint(part.Free.Size));
        return new NewtonAscent(_size, Evaluate).Climb(start, tolerance, passes);

        void Evaluate(SmoothPoint point)
        {
            double[][] points = Split(point.X);
            _execution.For(_parts.Length, (part, _) =>
            {
                points[part].CopyTo(shares[part].X, 0);
                evaluators[part](shares[part]);
            });
            Sum(shares, point);
        }
    }

    private void Sum(SmoothPoint[] shares, SmoothPoint sum)
    {
        sum.Value = shares.Sum(share => share.Value);
        Array.Clear(sum.Gradient);
        Array.Clear(sum.Scale);
        Array.Clear(sum.Information);
        foreach ((SmoothPoint share, int[] variables) in shares.Zip(_variables))
        {
            Add(share.Information, variables, sum.Information);
            foreach ((int index, int variable) in variables.Index())
            {
                sum.Gradient[variable] += share.Gradient[index];
                sum.Scale[variable] += share.Scale[index];
                (sum.Low[variable], sum.High[variable]) = (share.Low[index], share.High[index]);
            }
        }
    }

    private void Add(double[] matrix, int[] variables, double[] sum)
    {
        for (int row = 0; row < variables.Length; row++)
        {
            for (int column = 0; column < variables.Length; column++)
            {
                sum[(variables[row] * _size) + variables[column]] += matrix[(row * variables.Length) + column];
            }
        }
    }

    /// <summary>The targets' points as one, with the donor's shared decays.</summary>
    private double[] Join(double[][] points, int donor)
    {
        double[] x = new double[_size];
        foreach (int part in Enumerable.Range(0, _parts.Length).Append(donor))
        {
            foreach ((int index, int variable) in _variables[part].Index())
            {
                x[variable] = points[part][index];
            }
        }

        return x;
    }

    private double[][] Split(double[] x) => Array.ConvertAll(_variables, variables => Array.ConvertAll(variables, variable => x[variable]));
}
