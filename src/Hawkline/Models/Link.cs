using System.Text.Json;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>
/// The function that turns the linear predictor, baseline + Σ impact × kernel, into a rate. Under any link but the identity, weights
/// may be negative.
/// </summary>
public sealed class Link : ModelPart
{
    private Link(string kind, double scale) => (Kind, Scale) = (kind, scale);

    /// <summary>x itself: the linear Hawkes process.</summary>
    public static Link Identity { get; } = new("identity", 0);

    /// <summary>max(x, 0).</summary>
    public static Link Relu { get; } = new("relu", 0);

    /// <summary>Its name in specs and model files.</summary>
    public string Kind { get; }

    /// <summary>The scale of a softplus, as a rate. Zero for the other links.</summary>
    public double Scale { get; }

    internal static string[] Kinds => ["identity", "relu", "softplus"];

    internal bool IsIdentity => Kind == Identity.Kind;

    internal override IReadOnlyList<string> ParameterNames => Scale > 0 ? ["scale"] : [];

    internal override IReadOnlyList<double> ParameterValues => Scale > 0 ? [Scale] : [];

    internal override int FileVersion => IsIdentity ? 1 : 2;

    /// <summary>scale × log(1 + exp(x / scale)).</summary>
    /// <exception cref="InputException">The scale is not above zero.</exception>
    public static Link Softplus(double scale) => new("softplus", Require.Positive(nameof(scale), scale));

    /// <summary>The rate at a value of the linear predictor.</summary>
    public double Apply(double predictor) =>
        Math.Max(predictor, 0) + (Scale > 0 ? Scale * LogOnePlus(Math.Exp(-Math.Abs(predictor) / Scale)) : 0);

    /// <summary>Whether the other is a link of the same kind and scale.</summary>
    public override bool Equals(object? obj) => obj is Link other && (Kind, Scale) == (other.Kind, other.Scale);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Scale);

    /// <summary>
    /// The rate, its derivatives in x and in the scale s, and its second derivative in x. Since the rate is homogeneous in x and s, its
    /// Hessian in both is that second derivative times v vᵀ, where v = (1, −x / s).
    /// </summary>
    internal (double Rate, double Slope, double InScale, double Curvature) Derivatives(double predictor)
    {
        if (Scale == 0)
        {
            return predictor > 0 ? (predictor, 1, 0, 0) : default;
        }

        double distance = Math.Abs(predictor) / Scale,
            odds = Math.Exp(-distance),
            share = odds / (1 + odds),
            excess = LogOnePlus(odds);
        return (
            Math.Max(predictor, 0) + (Scale * excess),
            predictor > 0 ? 1 - share : share,
            excess + (distance * share),
            share * (1 - share) / Scale
        );
    }

    internal override ModelPart Rebuilt(double[] values) => Scale > 0 ? Softplus(values[0]) : new Link(Kind, 0);

    /// <summary>The logarithm of <see cref="Apply"/>, which stays finite where a softplus underflows.</summary>
    internal double LogOf(double predictor) =>
        Scale > 0 && predictor < -40 * Scale ? Math.Log(Scale) + (predictor / Scale) : Math.Log(Apply(predictor));

    internal static Link Read(JsonValue json)
    {
        string kind = json["kind"].Text;
        return json["kind"].Build(() => Require.OneOf("link", kind, Kinds)) switch
        {
            "identity" => Identity,
            "relu" => Relu,
            _ => Softplus(json.Parameter("scale", Require.Positive)),
        };
    }

    internal void Write(Utf8JsonWriter json)
    {
        json.WriteString("kind", Kind);
        if (Scale > 0)
        {
            json.WriteNumber("scale", Scale);
        }
    }

    /// <summary>The framework's LogP1 rounds 1 + x first, and so gives zero for a small x.</summary>
    private static double LogOnePlus(double x) => 1 + x is var sum && sum == 1 ? x : Math.Log(sum) * x / (sum - 1);
}
