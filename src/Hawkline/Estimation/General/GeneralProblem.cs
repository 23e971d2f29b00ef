using Hawkline.Estimation.Free;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Estimation.General;

/// <summary>
/// One target's log-likelihood for any spec, as Newton's method wants it. Climbs use the events' Σ ∇λ ∇λᵀ / λ² for the curvature, which
/// needs only first derivatives and is exact in rates and weights. The rest of the Hessian has mean zero under the model, and is found
/// by differences for the last steps and the standard errors.
/// </summary>
internal sealed class GeneralProblem
{
    /// <summary>Times the number of events, the penalty that holds a mean factor at 1. It is zero at the maximum.</summary>
    private const double Stiffness = 100;

    private readonly double[] _detour;

    public GeneralProblem(FreeIntensity free, int stride, Execution execution)
    {
        (Free, Seen) = (free, new Observation(free.Data, free.Target, stride));
        (Pass, _detour, Held) = (new GeneralPass(free, Seen, execution), new double[free.Size], new bool[free.Size]);
        HasCorners = free.Data.Spec.Factor?.Kind is "linear" or "positive" || free.Coordinates.Any(each => each.Motion == Motion.Kinked);
    }

    public FreeIntensity Free { get; }

    public Observation Seen { get; }

    public GeneralPass Pass { get; }

    /// <summary>The coordinates that no climb or search may move.</summary>
    public bool[] Held { get; }

    /// <summary>Whether the log-likelihood's slope has jumps.</summary>
    public bool HasCorners { get; }

    /// <summary>The last point that was evaluated with the exact Hessian.</summary>
    private SmoothPoint? LastExact { get; set; }

    /// <summary>Climbs in every coordinate that has a slope.</summary>
    /// <param name="start">The first point.</param>
    /// <param name="tolerance">In log-likelihood.</param>
    /// <param name="passes">The most evaluations.</param>
    /// <param name="moves">If given, only the coordinates that pass move.</param>
    /// <param name="rival">A value that the climb must be on course to pass, or it ends.</param>
    public Summit Climb(double[] start, double tolerance, int passes, Func<int, bool>? moves = null, double? rival = null)
    {
        int steps = 0;
        var ascent = new NewtonAscent(Free.Size, Evaluator(moves, exact: false));
        return ascent.Climb(start, tolerance, passes, (point, promised) => ++steps > 2 && point.Value + (10 * promised) + 1 < rival);
    }

    /// <summary>What fills the points of one climb.</summary>
    /// <param name="moves">If given, only the coordinates that pass move.</param>
    /// <param name="exact">Whether to use the exact Hessian.</param>
    public Action<SmoothPoint> Evaluator(Func<int, bool>? moves, bool exact)
    {
        bool curved = Free.Coordinates.Where((each, index) => each.Motion == Motion.Smooth && moves?.Invoke(index) != false).Any();
        Secants? secants = curved && !exact && !HasCorners ? new Secants() : null;
        return point => Evaluate(point, moves, exact, secants);
    }

    /// <summary>Whether climbs move a coordinate.</summary>
    public bool HasSlope(int index) => Free.Coordinates[index].Motion != Motion.Jump && !Held[index];

    /// <summary>The value at a point, which leaves the pass's figures at that point.</summary>
    public double Value(double[] x) => Pass.MoveTo(x, detour: false) ? Pass.Run(.., .., _detour) : double.NegativeInfinity;

    /// <summary>The value, the gradient and the exact information.</summary>
    public SmoothPoint Examine(double[] x)
    {
        if (LastExact?.X.AsSpan().SequenceEqual(x) == true)
        {
            return LastExact;
        }

        var point = new SmoothPoint(Free.Size);
        x.CopyTo(point.X, 0);
        Evaluate(point, moves: null, exact: true, secants: null);
        return point;
    }

    /// <summary>Σ g gᵀ over the gradients g of the batches.</summary>
    public double[] ScorePairs(double[] x)
    {
        double[] pairs = new double[Free.Size * Free.Size];
        Pass.MoveTo(x, detour: false);
        foreach ((Range events, Range spans) in Seen.Batches)
        {
            Pass.Run(events, spans, _detour);
            AddOuter(pairs, _detour, 0, 1);
        }

        return pairs;
    }

    private void Evaluate(SmoothPoint point, Func<int, bool>? moves, bool exact, Secants? secants)
    {
        double[] x = point.X;
        LastExact = null;
        point.Value = Pass.MoveTo(x, detour: false) ? Pass.Run(.., .., point.Gradient, point.Information) : double.NegativeInfinity;
        if (!double.IsFinite(point.Value))
        {
            return;
        }

        foreach ((int index, Coordinate coordinate) in Free.Coordinates.Index())
        {
            // Where no event depends on a coordinate, its slope still takes it to its bound.
            bool free = HasSlope(index) && moves?.Invoke(index) != false;
            double slope = point.Gradient[index],
                stride = coordinate.Stride ?? Spread(coordinate.Part, x);
            point.Scale[index] = free ? Math.Max(point.Information[index * (Free.Size + 1)], slope * slope / Math.Max(1, Seen.Count)) : 0;
            point.Scale[index] = point.Scale[index] is > 1e-200 and < 1e200 ? point.Scale[index] : 0;
            (point.Low[index], point.High[index]) = (
                Math.Max(coordinate.Low, x[index] - stride),
                Math.Min(coordinate.High, x[index] + stride)
            );
        }

        secants?.Correct(point);
        if (exact)
        {
            Complete(point);
            LastExact = point;
        }

        if (Free.Factor?.Means is { } means)
        {
            (double excess, double stiffness) = (Spans.Dot(means, x.AsSpan(Free.FactorStart)) - 1, Stiffness * Math.Max(1, Seen.Count));
            point.Value -= 0.5 * stiffness * excess * excess;
            AddOuter(point.Information, means, Free.FactorStart, stiffness);
            for (int index = 0; index < means.Length; index++)
            {
                point.Gradient[Free.FactorStart + index] -= stiffness * excess * means[index];
            }
        }
    }

    /// <summary>Takes Σ ∇²λ / λ − ∫ ∇²λ off the information, a column for each smooth coordinate.</summary>
    private void Complete(SmoothPoint point)
    {
        bool IsDifferenced(int index) =>
            Free.Coordinates[index] is { Motion: Motion.Smooth } coordinate && coordinate.Low < coordinate.High && point.Scale[index] > 0;
        for (int column = 0; column < Free.Size; column++)
        {
            if (!IsDifferenced(column))
            {
                continue;
            }

            double[] x = [.. point.X];
            double step = 1e-5 * Math.Min(Math.Sqrt(Seen.Count / point.Scale[column]), point.High[column] - point.Low[column]);
            x[column] += step = x[column] + step > point.High[column] ? -step : step;
            if (step == 0 || !Pass.MoveTo(x, detour: true))
            {
                continue;
            }

            Pass.Run(.., .., _detour, detour: true);
            for (int row = 0; row < Free.Size; row++)
            {
                double change =
                    (_detour[row] - point.Gradient[row])
                    / step
                    * (
                        IsDifferenced(row) ? 0.5
                        : Free.Coordinates[row].Motion == Motion.Linear ? 1
                        : 0
                    );
                point.Information[(row * Free.Size) + column] -= change;
                point.Information[(column * Free.Size) + row] -= change;
            }
        }
    }

    private double Spread(int part, double[] x) =>
        Free.Part(part, x) is KernelTerm { Shape: var shape } ? shape.Quantile(0.9) - shape.Quantile(0.1) : 0;

    private void AddOuter(double[] matrix, double[] vector, int first, double scale)
    {
        for (int row = 0; row < vector.Length; row++)
        {
            for (int column = 0; column < vector.Length; column++)
            {
                matrix[((first + row) * Free.Size) + first + column] += scale * vector[row] * vector[column];
            }
        }
    }
}
