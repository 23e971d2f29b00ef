using Hawkline.Intensity;

namespace Hawkline.Diagnostics;

/// <summary>How well a model explains the events of one type.</summary>
public sealed class TypeScore
{
    internal TypeScore(string type, IntensityPath path)
    {
        (Type, Path, TestedResiduals) = (type, path, path.JoinedResiduals());
        Check = new ResidualCheck(type, TestedResiduals);
    }

    /// <summary>The event type.</summary>
    public string Type { get; }

    /// <summary>The number of its events in the window.</summary>
    public int Events => Path.Residuals.Length;

    /// <summary>Σ log λ − ∫ λ. It is minus infinity if the model gives one of the events no intensity.</summary>
    public double LogLikelihood => Path.LogSum - Path.Compensator;

    /// <summary>The number of its events that the model forbids, by giving them an intensity that is zero, or rounds to it.</summary>
    public int ForbiddenEvents => Path.Forbidden.Count;

    /// <summary>∫ λ: the number of events that the model expects.</summary>
    public double Compensator => Path.Compensator;

    /// <summary>For each event, episode by episode: ∫ λ since the previous event of this type, or the window's start.</summary>
    public ReadOnlyMemory<double> Residuals => Path.Residuals;

    /// <summary>λ at each event.</summary>
    public ReadOnlyMemory<double> Intensities => Path.Intensities;

    /// <summary>
    /// At each event, the baseline's share of baseline plus kernels: the chance that nothing triggered it. NaN under a nonlinear link.
    /// </summary>
    public ReadOnlyMemory<double> Exogenous => Path.Exogenous;

    /// <summary>Whether the residuals are exponential with mean 1. Null without events.</summary>
    public ResidualTest? Ks => Check.Ks;

    /// <summary>Whether the residuals are independent. Null with too few events.</summary>
    public ResidualTest? Runs => Check.Runs;

    /// <summary>Whether the residuals are uncorrelated over 20 lags. Null with too few events.</summary>
    public ResidualTest? LjungBox => Check.LjungBox;

    /// <summary>The mean of <see cref="Exogenous"/>. NaN without events.</summary>
    internal double ExogenousShare => Path.Exogenous.Sum() / Path.Exogenous.Length;

    /// <inheritdoc cref="IntensityPath.JoinedResiduals"/>
    internal double[] TestedResiduals { get; }

    internal ResidualCheck Check { get; }

    internal IntensityPath Path { get; }
}
