using System.Text.Json;
using Hawkline.Text;

namespace Hawkline.Models.Kernels;

/// <summary>The density β exp(−β u), where β is the decay.</summary>
/// <param name="decay">Per second, above zero.</param>
public sealed class ExpKernel(double decay) : Kernel
{
    /// <summary>β, per second.</summary>
    public double Decay { get; } = Require.Positive(nameof(decay), decay);

    /// <inheritdoc/>
    public override string Kind => "exp";

    /// <summary>The mean lag, 1 / β.</summary>
    public override double TimeScale => 1 / Decay;

    /// <inheritdoc/>
    public override double Density(double lag) => lag > 0 ? Decay * Math.Exp(-Decay * lag) : 0;

    /// <inheritdoc/>
    public override double Integral(double lag) => lag > 0 ? 1 - Math.Exp(-Decay * lag) : 0;

    internal static Kernel Read(JsonValue json) => new ExpKernel(json.Parameter("decay", Require.Positive));

    internal override void WriteParameters(Utf8JsonWriter json) => json.WriteNumber("decay", Decay);
}
