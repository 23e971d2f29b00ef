using Hawkline.Models;

namespace Hawkline.Estimation.Free;

/// <summary>One variable of an optimiser. Where its bounds meet, the data cannot tell it, and it stays as it is.</summary>
/// <param name="Motion">How the intensity changes with it.</param>
/// <param name="Low">Its lowest value.</param>
/// <param name="High">Its highest value.</param>
/// <param name="Start">A value within them.</param>
/// <param name="Effects">The parameters that it moves.</param>
internal sealed record Coordinate(Motion Motion, double Low, double High, double Start, params Effect[] Effects)
{
    /// <summary>Whether it is the logarithm of what it adds.</summary>
    public bool IsLog { get; init; }

    /// <summary>The most that one step should change it. Null for a lag, whose stride is the spread of its term.</summary>
    public double? Stride { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it only sets a scale that other parameters could set, and so is no parameter of the model.</summary>
    public bool IsGauge { get; init; }

    /// <summary>For a decay that all targets share, which of the spec's terms it belongs to.</summary>
    public int? SharedTerm { get; init; }

    /// <summary>Its value in a part of any kind, or null if that has none, where that is not just the parameter that it moves.</summary>
    public Func<ModelPart, double?>? Read { get; init; }

    public int Part => Effects[0].Part;

    public double ValueAt(double x) => IsLog ? Math.Exp(x) : x;

    public double SlopeAt(double x) => IsLog ? Math.Exp(x) : 1;

    /// <summary>The coordinate, within its bounds, that adds this value.</summary>
    public double Of(double value) => Math.Clamp(IsLog ? Math.Log(value) : value, Low, High);
}
