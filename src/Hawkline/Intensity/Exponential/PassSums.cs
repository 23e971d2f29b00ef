using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>
/// What a pass adds up, in one buffer so that segments' sums are added in one loop. Here b is the linear predictor (baseline
/// plus kernels), f the factor, x its covariates, I a term's integral over a step and D the derivative in its log-decay.
/// Sums over steps have a row for the multiplier 1, and then one for each entry of x.
/// </summary>
internal sealed unsafe class PassSums
{
    public PassSums(ParameterLayout layout, bool freeDecays)
    {
        int rows = 1 + layout.Coefficients,
            at = 0;
        int Take(int length) => (at += LaneMath.Padded<Lanes512>(length)) - LaneMath.Padded<Lanes512>(length);

        ScoreCount = layout.Linear + (freeDecays ? layout.Terms : 0);
        ScorePitch = RowProducts.Padded(ScoreCount);
        int[] starts =
        [
            Take(1),
            Take(3 * layout.Terms),
            Take(layout.Rates),
            Take(layout.Coefficients),
            Take(rows * 2 * layout.Terms),
            Take(layout.Terms),
            Take(rows * layout.Rates),
            Take(layout.Coefficients * layout.Coefficients),
            Take(ScorePitch * ScorePitch),
        ];
        Buffer = new AlignedBuffer(at);
        Logs = Buffer.Pointer + starts[0];
        Densities = Buffer.Pointer + starts[1];
        Inverses = Buffer.Pointer + starts[2];
        Covariates = Buffer.Pointer + starts[3];
        Integrals = Buffer.Pointer + starts[4];
        Curvatures = Buffer.Pointer + starts[5];
        Times = Buffer.Pointer + starts[6];
        CovariateProducts = Buffer.Pointer + starts[7];
        GradientProducts = Buffer.Pointer + starts[8];
    }

    public AlignedBuffer Buffer { get; }

    /// <summary>
    /// The length of an event's gradient: M0 / b for each term, (M0 − M1) / b if decays are free, then 1 / b for each rate.
    /// </summary>
    public int ScoreCount { get; }

    public int ScorePitch { get; }

    /// <summary>Over events: log b.</summary>
    public double* Logs { get; }

    /// <summary>Over events, each for all terms in turn: M0 / b, (M0 − M1) / b and (M0 − 3 M1 + M2) / b.</summary>
    public double* Densities { get; }

    /// <summary>Over events, by rate: 1 / b.</summary>
    public double* Inverses { get; }

    /// <summary>Over events: x.</summary>
    public double* Covariates { get; }

    /// <summary>Over steps, in each row: f I for each term, then f DI.</summary>
    public double* Integrals { get; }

    /// <summary>Over steps: f D²I.</summary>
    public double* Curvatures { get; }

    /// <summary>Over steps, by rate in each row: f × the step's length.</summary>
    public double* Times { get; }

    /// <summary>Over steps, lower triangle: x xᵀ ∫ λ.</summary>
    public double* CovariateProducts { get; }

    /// <summary>Over events, lower triangle: the outer product of the gradients.</summary>
    public double* GradientProducts { get; }

    public void Add<T>(PassSums other)
        where T : struct, ILanes<T>
    {
        for (int at = 0; at < Buffer.Length; at += T.Count)
        {
            T.Store(Buffer.Pointer + at, T.Load(Buffer.Pointer + at) + T.Load(other.Buffer.Pointer + at));
        }
    }
}
