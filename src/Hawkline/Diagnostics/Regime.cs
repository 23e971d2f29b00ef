namespace Hawkline.Diagnostics;

/// <summary>The ordinary Hawkes process that a model would be if the book stayed as it is.</summary>
public sealed class Regime
{
    internal Regime(string name, double[][] branching)
    {
        (Name, Branching) = (name, branching);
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
}
