using Hawkline.Estimation.Objectives.Streamed.Designs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers.Alternating;

/// <summary>
/// The second half of an iteration of algorithm 1: the factor that minimises b′Φ′ΣΦb − 2 b′Φ′Γ, the loss (8), within its bounds.
/// A limit on a sum of variables becomes an equality with a slack variable, which the method of multipliers then enforces.
/// </summary>
internal sealed class CoefficientStep(FactorDesign design, CancellationToken cancellation)
{
    /// <summary>The penalty's curvature relative to the loss's. Each round divides the error by about this much.</summary>
    private const double PenaltyFactor = 1e3;

    private const int MostRounds = 50;

    /// <summary>For each variable, what it adds to the sum of the model's coefficients.</summary>
    public double[] SumWeights
    {
        get
        {
            double[] weights = [.. design.Units];
            design.ApplyChainRule(weights);
            return weights;
        }
    }

    /// <summary>The paper's β: the best value for all coefficients alike.</summary>
    public double Beta(double[] ratios)
    {
        double[] alike = Array.ConvertAll(design.Units, unit => unit > 0 ? 1 / unit : 0);
        foreach (Range column in design.Cumulative)
        {
            // Equal coefficients take only the variable that all the column's bins share, which is the one with most weight.
            double[] weights = SumWeights[column];
            Array.ConvertAll(weights, weight => weight == weights.Length ? 1.0 : 0).CopyTo(alike.AsSpan(column));
        }

        return Math.Abs(Spans.Dot(alike, ratios)) / design.Square(alike);
    }

    public QuadraticSolution Minimise(double[] ratios, CoefficientBounds bounds, double[]? start)
    {
        double each = double.IsFinite(bounds.Betas) ? Math.Min(bounds.Each, bounds.Betas * Beta(ratios)) : bounds.Each;
        (double[] low, double[] high) = Box(each);
        QuadraticSolution inBox = QuadraticProgramme.Minimise(design.Gram, ratios, low, high, start, cancellation);
        List<(double[] Weights, double Most)> limits =
        [
            .. design.Cumulative.Select(column => (Indicator(column), each)).Append((SumWeights, bounds.Sum)),
        ];
        limits.RemoveAll(limit => !double.IsFinite(limit.Most));
        return limits.TrueForAll(limit => Spans.Dot(limit.Weights, inBox.X) <= limit.Most)
            ? inBox
            : WithLimits(ratios, low, high, inBox.X, limits);
    }

    private double[] Indicator(Range range)
    {
        double[] weights = new double[design.Size];
        weights.AsSpan(range).Fill(1);
        return weights;
    }

    /// <summary>The constant of a linear factor is never bounded, since it depends on where the columns' zeros lie.</summary>
    private (double[] Low, double[] High) Box(double each)
    {
        (double[] low, double[] units, double[] high) = (design.Low, design.Units, new double[design.Size]);
        for (int at = 0; at < high.Length; at++)
        {
            bool exempt = at == 0 && low[0] < 0;
            high[at] =
                design.Held[at] ? 0
                : exempt ? double.PositiveInfinity
                : Math.Max(low[at], each / units[at]);
            low[at] = low[at] < 0 ? -high[at] : low[at];
        }

        return (low, high);
    }

    private QuadraticSolution WithLimits(
        double[] ratios,
        double[] low,
        double[] high,
        double[] start,
        List<(double[] Weights, double Most)> limits
    )
    {
        (int own, int size) = (design.Size, design.Size + limits.Count);
        (double[] matrix, double[] linear) = (new double[size * size], [.. ratios, .. new double[limits.Count]]);
        for (int row = 0; row < own; row++)
        {
            design.Gram.AsSpan(row * own, own).CopyTo(matrix.AsSpan(row * size));
        }

        var equalities = new (double[] Row, double Most, double Penalty)[limits.Count];
        foreach ((int limit, (double[] weights, double most)) in limits.Index())
        {
            double[] row = [.. weights, .. limits.Select((_, slack) => slack == limit ? 1.0 : 0)];
            double penalty =
                PenaltyFactor * weights.Select((weight, at) => weight > 0 ? design.Gram[at * (own + 1)] / (weight * weight) : 0).Max();
            equalities[limit] = (row, most, penalty);
            Spans.AddScaled(linear, penalty * most, row);
            for (int at = 0; at < size; at++)
            {
                Spans.AddScaled(matrix.AsSpan(at * size, size), penalty * row[at], row);
            }
        }

        (low, high) = ([.. low, .. new double[limits.Count]], [.. high, .. limits.Select(limit => limit.Most)]);
        var solution = new QuadraticSolution([.. start, .. new double[limits.Count]], 0, Converged: false);
        bool met = false;
        for (int round = 0; round < MostRounds && !met; round++)
        {
            (solution, met) = (QuadraticProgramme.Minimise(matrix, linear, low, high, solution.X, cancellation), true);
            foreach ((double[] row, double most, double penalty) in equalities)
            {
                double excess = Spans.Dot(row, solution.X) - most;
                Spans.AddScaled(linear, -penalty * excess, row);
                met &= Math.Abs(excess) <= 1e-9 * most;
            }
        }

        return solution with
        {
            X = solution.X[..own],
            Converged = solution.Converged && met,
        };
    }
}
