namespace Hawkline.Simulation;

/// <summary>A simulation was stopped because its events multiply without bound.</summary>
public sealed class ExplosionException : Exception
{
    internal ExplosionException(string message)
        : base(message) { }
}
