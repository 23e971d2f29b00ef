using System.Text.Json;

namespace Hawkline.Models.Kernels;

/// <summary>The shape of a kernel term: a density over the lag, in seconds, from an event to its direct offspring.</summary>
public abstract class Kernel
{
    private protected Kernel() { }

    /// <summary>The kind's name in specs and model files.</summary>
    public abstract string Kind { get; }

    /// <summary>The typical lag, in seconds.</summary>
    public abstract double TimeScale { get; }

    /// <summary>The density at a lag. It is zero at and below zero, since tied events do not excite each other.</summary>
    public abstract double Density(double lag);

    /// <summary>The density's integral from zero to the lag, which rises to 1.</summary>
    public abstract double Integral(double lag);

    internal abstract void WriteParameters(Utf8JsonWriter json);
}
