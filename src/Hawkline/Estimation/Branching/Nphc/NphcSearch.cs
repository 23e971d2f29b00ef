using Hawkline.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching.Nphc;

/// <summary>Descends from a fixed list of starts that match the covariance, since the loss has local minima.</summary>
internal sealed class NphcSearch
{
    private const double Tolerance = 1e-9,
        RoughTolerance = 1e-3;

    /// <summary>A later start wins only with at most this share of the loss. Noise alone can make smaller differences.</summary>
    private const double ClearlyBetter = 0.5;

    /// <summary>A loss below this comes from cumulants that are exact or nearly so, and is worth a longer search.</summary>
    private const double NearMatch = 2e-5;

    private const int MostTypesForStarts = 16,
        MostTypesForHops = 32,
        MostHops = 30;

    private readonly Cumulants _cumulants;
    private readonly TrustRegion _descent;
    private readonly RandomStream _random = new(0);
    private readonly List<CumulantMatch> _all = [];

    /// <param name="cumulants">What to match.</param>
    /// <param name="execution">The vectors to use.</param>
    /// <param name="guess">Gives a rough G from other evidence, as one more start. It wins with any smaller loss.</param>
    public NphcSearch(Cumulants cumulants, Execution execution, Func<Matrix<double>>? guess = null)
    {
        (int types, CovarianceRoots roots) = (cumulants.Types, new CovarianceRoots(cumulants));
        (_cumulants, _descent) = (cumulants, new TrustRegion(types, execution));
        Best = _descent.Descend(cumulants, roots.Even(), Tolerance);
        _all.Add(Best);
        int[] rising = [.. Enumerable.Range(0, types).OrderBy(type => cumulants.Covariance[type, type] / cumulants.Mean[type])];
        if (types is > 1 and <= MostTypesForStarts && !IsExact)
        {
            Try(roots.Acyclic(rising));
            Try(roots.Acyclic([.. Enumerable.Reverse(rising)]));
            if (guess?.Invoke() is { } rough && Offspring.SpectralRadius(rough) < 1)
            {
                Guess = rough;
                Try(Offspring.Reach(rough), share: 1);
            }
        }

        for (
            int hop = 0;
            hop < MostHops && types is > 1 and <= MostTypesForHops && !IsExact && Best.Loss < NearMatch && Best.IsStable;
            hop++
        )
        {
            Try(Shaken(Best));
            if (!IsExact)
            {
                Try(hop % 2 == 0 ? roots.Acyclic([.. rising.OrderBy(_ => _random.NextDouble())]) : Shaken(_all[_random.Next(_all.Count)]));
            }
        }
    }

    /// <summary>The chosen minimum, which is stable if any is.</summary>
    public CumulantMatch Best { get; private set; }

    /// <summary>The rough G from other evidence, if it served as a start.</summary>
    public Matrix<double>? Guess { get; }

    public IReadOnlyList<CumulantMatch> All => _all;

    public bool IsExact => Best.Loss < 1e4 * TrustRegion.Exact;

    private void Try(Matrix<double> start, double share = ClearlyBetter)
    {
        CumulantMatch match = _descent.Descend(_cumulants, start, Tolerance);
        _all.Add(match);
        Best = (match.IsStable == Best.IsStable ? match.Loss < share * Best.Loss : match.IsStable) ? match : Best;
    }

    /// <summary>A near match has twins along the directions that the cumulants hardly see. Noise in K moves R along just those.</summary>
    private Matrix<double> Shaken(CumulantMatch match)
    {
        double size = Math.Pow(10, -2.5 + (2 * _random.NextDouble()));
        Matrix<double> skewness = _cumulants.Skewness.Map(entry => entry * (1 + (size * (_random.NextDouble() - 0.5))));
        return _descent.Descend(_cumulants with { Skewness = skewness }, match.Reach, RoughTolerance).Reach;
    }
}
