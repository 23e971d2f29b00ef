namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>Clips a gradient and turns it into a step, as in section 4.5.2 of Labyad's thesis. Only the rate sets a step's size.</summary>
internal sealed class StepRule(StochasticSolver solver, int size)
{
    private const double FirstMemory = 0.9,
        SecondMemory = 0.99,
        Tiny = 1e-300;

    /// <summary>The thesis has 1.1, which clips the long tail of skewed noise often enough to bias the estimate.</summary>
    private const double ClipFactor = 4;
    private const int ClipWindow = 32;

    private readonly double[] _first = new double[size],
        _second = new double[size],
        _recent = new double[size * ClipWindow];
    private int _steps;

    /// <summary>Replaces the gradient by the step.</summary>
    public void Apply(Span<double> gradient, double rate)
    {
        _steps++;
        double firstMass = 1 - Math.Pow(FirstMemory, _steps),
            secondMass = 1 - Math.Pow(SecondMemory, _steps);
        for (int i = 0; i < size; i++)
        {
            double derivative = Clip(i, gradient[i]);
            _first[i] = (FirstMemory * _first[i]) + ((1 - FirstMemory) * derivative);

            // Momentum has no scale of its own, so it is divided by the largest derivative so far.
            _second[i] =
                solver == StochasticSolver.Momentum
                    ? Math.Max(_second[i], derivative * derivative)
                    : (SecondMemory * _second[i]) + ((1 - SecondMemory) * derivative * derivative);
            gradient[i] = solver switch
            {
                StochasticSolver.Adam => -rate * _first[i] / firstMass / Math.Sqrt((_second[i] / secondMass) + Tiny),
                StochasticSolver.RmsProp => -rate * derivative / Math.Sqrt((_second[i] / secondMass) + Tiny),
                _ => -rate * 3 * _first[i] / Math.Sqrt(_second[i] + Tiny),
            };
        }
    }

    /// <summary>A window of zeros sets no limit, which takes the place of the thesis's offset and needs no unit.</summary>
    private double Clip(int variable, double derivative)
    {
        Span<double> recent = _recent.AsSpan(variable * ClipWindow, ClipWindow);
        double limit = 0;
        foreach (double each in recent)
        {
            limit = each > limit ? each : limit;
        }

        derivative = double.IsFinite(derivative) ? derivative : 0;
        derivative = limit > 0 && _steps > ClipWindow / 4 ? Math.Clamp(derivative, -ClipFactor * limit, ClipFactor * limit) : derivative;
        recent[_steps % ClipWindow] = Math.Abs(derivative);
        return derivative;
    }
}
