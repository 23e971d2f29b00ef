using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Diagnostics;

/// <summary>The ordinary Hawkes process that a model would be if the book stayed as it is.</summary>
public sealed class Regime
{
    private readonly double[] _baselines;

    internal Regime(string name, double[][] branching, double[] baselines)
    {
        (Name, Key, Branching, _baselines) = (name, name, branching, baselines);
        SpectralRadius = Numerics.Perron.Root(branching);
    }

    /// <summary>
    /// The state and covariates that are held, such as <c>imbalance_state = neutral</c>. Empty if the model reads neither.
    /// </summary>
    public string Name { get; }

    /// <summary>The mean number of direct offspring, as [target][source], with the factor applied.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Branching { get; }

    /// <summary>The endogeneity. At 1 or more, activity grows for as long as the book stays in this regime.</summary>
    public double SpectralRadius { get; }

    /// <summary>Each type's events a second in the long run: (I − branching)⁻¹ × baseline. Null if the radius is 1 or more.</summary>
    public IReadOnlyList<double>? StationaryRates => SpectralRadius < 1 - 1e-9 ? field ??= Solve() : null;

    /// <summary>For each type, the share of those events that nothing triggered. Null if the radius is 1 or more.</summary>
    public IReadOnlyList<double>? ExogenousShares =>
        StationaryRates?.Zip(_baselines, (rate, baseline) => rate > 0 ? Math.Min(1, baseline / rate) : 1).ToArray();

    /// <summary>The same share, over all types.</summary>
    internal double? ExogenousShare => StationaryRates?.Sum() is > 0 and double rate ? _baselines.Sum() / rate : null;

    /// <summary>The name without the covariates' values, such as <c>imbalance low</c>, which is the same for any data.</summary>
    internal string Key { get; init; }

    /// <summary>The radius's interval, if the fit was bootstrapped.</summary>
    internal Band? Band { get; private init; }

    internal Regime With(Band band) => new(Name, (double[][])Branching, _baselines) { Key = Key, Band = band };

    private double[] Solve() =>
        [
            .. Matrix<double>
                .Build.Dense(_baselines.Length, _baselines.Length, (target, source) =>
                    (target == source ? 1 : 0) - Branching[target][source]
                )
                .Solve(Vector<double>.Build.DenseOfArray(_baselines)),
        ];
}
