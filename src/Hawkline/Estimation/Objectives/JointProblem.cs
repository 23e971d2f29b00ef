using Hawkline.Estimation.Parameters;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives;

/// <summary>
/// The sum of some targets' objectives as a function of one vector, in which a decay that they share is one variable. Without such a
/// decay, each target is a problem of its own. Rates, weights and the factor come first, so that where the objective is not concave,
/// a Newton step changes the curvature of the kernels' shapes alone.
/// </summary>
internal class JointProblem<T>
    where T : Objective
{
    private readonly Execution _execution;

    /// <param name="targets">Their objectives.</param>
    /// <param name="execution">Its threads each evaluate a target.</param>
    /// <param name="ties">
    /// For each target that is its own mirror image: each coordinate's first equal, or −1 if it stays at its start. Null for others.
    /// </param>
    public JointProblem(T[] targets, Execution execution, int[]?[]? ties = null)
    {
        (Targets, _execution) = (targets, execution);
        Shares = [.. targets.Select((_, target) => ties?[target] is null ? 1 : 0.5)];
        Points = Array.ConvertAll(targets, target => new Evaluation(target.Map.Size));
        Variables = Array.ConvertAll(targets, target => new int[target.Map.Size]);
        Dictionary<int, int> shared = [];
        foreach (bool leading in (bool[])[true, false])
        {
            for (int target = 0; target < targets.Length; target++)
            {
                ParameterMap map = targets[target].Map;
                for (int index = 0; index < map.Size; index++)
                {
                    if (leading == (map.Coordinates[index].IsLinear || index >= map.FactorStart))
                    {
                        int first = ties?[target]?[index] ?? index;
                        Points[target].X[index] = first < 0 ? map.Coordinates[index].Start : 0;
                        Variables[target][index] =
                            first < 0 || targets[target].IsProfiledOut(index) ? -1
                            : first < index ? Variables[target][first]
                            : map.Coordinates[index].SharedTerm is { } term && !shared.TryAdd(term, Size) ? shared[term]
                            : Size++;
                    }
                }
            }
        }
    }

    public T[] Targets { get; }

    /// <summary>For each target, each coordinate's variable, or −1 if it is profiled out or held.</summary>
    public int[][] Variables { get; }

    /// <summary>What each objective is multiplied by. A type that is its own mirror image has its events twice in the data.</summary>
    public double[] Shares { get; }

    /// <summary>Each target's latest evaluation, in its own coordinates.</summary>
    public Evaluation[] Points { get; }

    public int Size { get; }

    /// <summary>The targets' points as one, within the bounds. The shared decays are those of one target.</summary>
    public double[] Join(IReadOnlyList<double[]> points, int donor = 0)
    {
        double[] x = new double[Size];
        foreach (int target in Enumerable.Range(0, Targets.Length).Append(donor))
        {
            for (int index = 0; index < Variables[target].Length; index++)
            {
                if (Variables[target][index] is >= 0 and int variable)
                {
                    x[variable] = Targets[target].Map.Coordinates[index].Clamp(points[target][index]);
                }
            }
        }

        return x;
    }

    /// <summary>Each target's coordinates. Those that are profiled out have the values of the latest evaluation.</summary>
    public double[][] Split(double[] x)
    {
        double[][] points = Array.ConvertAll(Points, point => (double[])point.X.Clone());
        for (int target = 0; target < points.Length; target++)
        {
            for (int index = 0; index < points[target].Length; index++)
            {
                points[target][index] = Variables[target][index] < 0 ? points[target][index] : x[Variables[target][index]];
            }
        }

        return points;
    }

    /// <summary>Fills a point from its <see cref="Evaluation.X"/>, in one pass over each target's data.</summary>
    public void Evaluate(Evaluation point) => Evaluate(point, (target, own) => Targets[target].Evaluate(own));

    /// <summary>The same, with another way to evaluate each target.</summary>
    public void Evaluate(Evaluation point, Action<int, Evaluation> evaluate)
    {
        double[][] points = Split(point.X);
        _execution.For(Targets.Length, (target, _) =>
        {
            points[target].CopyTo(Points[target].X, 0);
            evaluate(target, Points[target]);
        });
        point.Clear();
        for (int target = 0; target < Targets.Length; target++)
        {
            (Evaluation own, int[] variables) = (Points[target], Variables[target]);
            if (Shares[target] != 1)
            {
                own.MultiplyBy(Shares[target]);
            }

            point.Add(own.Value, own.Gradient, own.Information, own.Scale, variables);
            for (int index = 0; index < variables.Length; index++)
            {
                if (variables[index] is >= 0 and int variable)
                {
                    (point.Low[variable], point.High[variable]) = (own.Low[index], own.High[index]);
                }
            }
        }
    }
}
