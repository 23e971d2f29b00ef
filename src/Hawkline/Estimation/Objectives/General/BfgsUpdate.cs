using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>
/// Corrects Σ ∇λ ∇λᵀ / λ² by how the gradient changed over a climb's last few steps, with the update of Broyden, Fletcher, Goldfarb and
/// Shanno. That sum is the curvature only where the model is right. On market data it is not, and a climb by it alone zigzags.
/// </summary>
internal sealed class BfgsUpdate
{
    private const int MostSteps = 4;

    /// <summary>A step of more than 15 standard errors says little about the curvature at its end. This is that length, squared.</summary>
    private const double LongestStep = 225;

    /// <summary>A step along which the curvature is below this share of the sum's has met a ridge, and is no guide.</summary>
    private const double LeastCurvature = 0.1;

    private readonly List<(double[] Step, double[] Fall)> _steps = [];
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
        foreach ((double[] step, double[] fall) in _steps)
        {
            double[] expected = Spans.Times(point.Information, step);
            (double assumed, double seen) = (Spans.Dot(step, expected), Spans.Dot(step, fall));
            for (int row = 0; row < step.Length && assumed > 0 && seen > LeastCurvature * assumed; row++)
            {
                Span<double> entries = point.Information.AsSpan(row * step.Length, step.Length);
                Spans.AddScaled(entries, fall[row] / seen, fall);
                Spans.AddScaled(entries, -expected[row] / assumed, expected);
            }
        }
    }
}
