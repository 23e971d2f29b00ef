using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Diagnostics;

/// <summary>The ordinary Hawkes process that a model would be if the book stayed as it is.</summary>
public sealed class Regime
{
    private readonly double[] _baselines;

    /// <summary>Under a link, the branching matrix of the kernels' positive parts. Null for a linear model.</summary>
    private readonly double[][]? _positive;

    internal Regime(string name, double[][] branching, double[] baselines, double[][]? positive = null)
    {
        (Name, Key, Branching, _baselines, _positive) = (name, name, branching, baselines, positive);
        SpectralRadius = double.IsNaN(branching[0][0]) ? double.NaN : Numerics.Perron.Root(positive ?? branching);
    }

    /// <summary>
    /// The state and covariates that are held, such as <c>imbalance_state = neutral</c>. Empty if the model reads neither.
    /// </summary>
    public string Name { get; }

    /// <summary>
    /// The mean number of direct offspring, as [target][source], with the factor applied. With inhibition, the kernels' signed integrals.
    /// NaN under a history factor.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Branching { get; }

    /// <summary>
    /// The endogeneity. At 1 or more, activity grows for as long as the book stays in this regime. With inhibition it is the radius of
    /// the kernels' positive parts: below 1 the process is stable, and above it may still be. NaN under a history factor.
    /// </summary>
    public double SpectralRadius { get; }

    /// <summary>The radius's 95% interval, if it is of a fit that was bootstrapped.</summary>
    public (double Low, double High)? RadiusInterval => Band is { } band ? (band.Low, band.High) : null;

    /// <summary>
    /// Each type's events a second in the long run: (I − branching)⁻¹ × baseline. Null unless the model is linear with a radius below 1.
    /// </summary>
    public IReadOnlyList<double>? StationaryRates => _positive is null && SpectralRadius < 1 - 1e-9 ? field ??= Solve() : null;

    /// <summary>For each type, the share of those events that nothing triggered. Null where the rates are.</summary>
    public IReadOnlyList<double>? ExogenousShares =>
        StationaryRates?.Zip(_baselines, (rate, baseline) => rate > 0 ? Math.Min(1, baseline / rate) : 1).ToArray();

    /// <summary>With inhibition, the largest modulus of the signed matrix's eigenvalues. Otherwise null.</summary>
    internal double? SignedRadius =>
        _positive?.Zip(Branching).Any(rows => !rows.First.SequenceEqual(rows.Second)) == true
            ? Numerics.Perron.SpectralRadius(Matrix<double>.Build.DenseOfRows(Branching))
            : null;

    /// <summary>The same share, over all types.</summary>
    internal double? ExogenousShare => StationaryRates?.Sum() is > 0 and double rate ? _baselines.Sum() / rate : null;

    /// <summary>The name without the covariates' values, such as <c>imbalance low</c>, which is the same for any data.</summary>
    internal string Key { get; init; }

    /// <summary>The radius's interval, if the fit was bootstrapped.</summary>
    internal Band? Band { get; private init; }

    internal Regime With(Band band) => new(Name, (double[][])Branching, _baselines, _positive) { Key = Key, Band = band };

    private double[] Solve() =>
        [
            .. Matrix<double>
                .Build.Dense(_baselines.Length, _baselines.Length, (target, source) =>
                    (target == source ? 1 : 0) - Branching[target][source]
                )
                .Solve(Vector<double>.Build.DenseOfArray(_baselines)),
        ];
}
