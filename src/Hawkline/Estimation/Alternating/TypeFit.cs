using Hawkline.Estimation.Uncertainty;

namespace Hawkline.Estimation.Alternating;

/// <summary>One type's estimates: its intensity is the factor of these variables times this Hawkes term.</summary>
internal sealed record TypeFit(double[] Variables, HawkesTerm Hawkes, bool Converged)
{
    /// <summary>For each iteration of algorithm 1: its Hawkes term, the normalised factor that followed, and the factor's change.</summary>
    public IReadOnlyList<(TypeFit Fit, double Change)> Iterations { get; init; } = [];

    /// <summary>The bound that the penalised likelihood chose, if it was asked to.</summary>
    public double? ChosenBound { get; init; }

    public double LogLikelihood { get; init; }

    /// <summary>Of the variables and then the Hawkes term, at a maximum of the likelihood.</summary>
    public Covariance? Covariance { get; init; }

    public double[] ToVector() => [.. Variables, .. Hawkes.ToVector()];

    /// <summary>The same intensity, with the factor divided by this and the Hawkes term multiplied by it.</summary>
    public TypeFit Rescaled(double mean) =>
        this with
        {
            Variables = Array.ConvertAll(Variables, value => value / mean),
            Hawkes = Hawkes.Times(mean),
        };
}
