using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>
/// Corrects the outer product of gradients, Σ ∇λ ∇λᵀ / λ², by the BFGS update from the last few steps. The outer product equals the
/// curvature only where the model is right. On market data it is not, and steps that use it alone zigzag.
/// </summary>
internal sealed class BfgsUpdate
{
    private const int MostSteps = 4;

    /// <summary>A step of more than 15 standard errors says little about the curvature at its end. This is that length, squared.</summary>
    private const double LongestStep = 225;

    /// <summary>A step whose observed curvature is below this share of the outer product's lies along a ridge, and is left out.</summary>
    private const double LeastCurvature = 0.1;

    private readonly List<(double[] Step, double[] GradientChange)> _steps = [];
    private (double[] X, double[] Gradient)? _last;

    public void Correct(Evaluation point)
    {
        if (_last is var (x, gradient))
        {
            double[] step = [.. point.X.Zip(x, (to, from) => to - from)];
            _steps.Add((step, [.. gradient.Zip(point.Gradient, (from, to) => from - to)]));
            bool isNear = Spans.Dot(step, Spans.Times(point.Information, step)) < LongestStep;
            _steps.RemoveRange(0, isNear ? Math.Max(0, _steps.Count - MostSteps) : _steps.Count);
        }

        _last = ([.. point.X], [.. point.Gradient]);
        foreach ((double[] step, double[] change) in _steps)
        {
            double[] expected = Spans.Times(point.Information, step);
            (double assumed, double observed) = (Spans.Dot(step, expected), Spans.Dot(step, change));
            for (int row = 0; row < step.Length && assumed > 0 && observed > LeastCurvature * assumed; row++)
            {
                Span<double> entries = point.Information.AsSpan(row * step.Length, step.Length);
                Spans.AddScaled(entries, change[row] / observed, change);
                Spans.AddScaled(entries, -expected[row] / assumed, expected);
            }
        }
    }
}
