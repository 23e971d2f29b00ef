using System.Runtime.InteropServices;

namespace Hawkline.Models.Parameters;

/// <summary>One variable of an optimiser. Where its bounds meet, it stays as it is.</summary>
/// <param name="Smoothness">How the intensity changes with it.</param>
/// <param name="Low">Its lowest value.</param>
/// <param name="High">Its highest value.</param>
/// <param name="Start">A value within them.</param>
/// <param name="Effects">The model's parameters that it moves.</param>
internal sealed record Coordinate(Smoothness Smoothness, double Low, double High, double Start, params Effect[] Effects)
{
    /// <summary>The most that one step changes a logarithm, such as that of a decay or of a factor.</summary>
    public const double LogStep = 1.5;

    /// <summary>Whether it is the logarithm of what it adds.</summary>
    public bool IsLog { get; init; }

    /// <summary>The most that one step should change it. Null for a lag, which moves by the spread of its kernel.</summary>
    public double? LongestStep { get; init; } = double.PositiveInfinity;

    /// <summary>Whether its kind holds it, as to fix a scale that other parameters could set, so that it is no free parameter.</summary>
    public bool IsReference { get; init; }

    /// <summary>
    /// Whether the data could say nothing about it, as about a label that the window never has. AIC and BIC leave it out.
    /// </summary>
    public bool IsUnreached { get; init; }

    /// <summary>For a decay that all targets share, which of the spec's terms it belongs to.</summary>
    public int? SharedTerm { get; init; }

    /// <summary>For a baseline's coordinate: its value in a baseline of any kind, or null if that says nothing about it.</summary>
    public Func<ModelPart, double?>? Read { get; init; }

    public int Part => Effects[0].Part;

    public bool IsLinear => Smoothness == Smoothness.Linear;

    public bool IsFree => Low < High;

    /// <summary>A coordinate that cannot move.</summary>
    public static Coordinate Held(double value, Effect effect) => new(Smoothness.Smooth, value, value, value, effect);

    /// <summary>The same coordinate, held at its start since no data reaches it.</summary>
    public Coordinate Unreached() => this with { Low = Start, High = Start, IsUnreached = true };

    public double ValueAt(double x) => IsLog ? Math.Exp(x) : x;

    /// <summary>The derivative of <see cref="ValueAt"/>.</summary>
    public double DerivativeAt(double x) => IsLog ? Math.Exp(x) : 1;

    /// <summary>The coordinate, within its bounds, that adds this value.</summary>
    public double Of(double value) => Clamp(IsLog ? Math.Log(value) : value);

    public double Clamp(double x) => Math.Clamp(x, Low, High);

    public bool IsInterior(double x) => x > Low && x < High;

    /// <summary>The same coordinate, once its part has a place among those of an intensity.</summary>
    public Coordinate InPart(int part) => this with { Effects = Array.ConvertAll(Effects, effect => effect with { Part = part }) };
}

/// <summary>A coordinate adds Multiplier × its value to one parameter of one part.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Effect(int Parameter, double Multiplier = 1)
{
    public int Part { get; init; }
}

/// <summary>How the intensity changes with a <see cref="Coordinate"/>.</summary>
internal enum Smoothness
{
    /// <summary>A rate or a weight. The intensity is linear in all of these together.</summary>
    Linear,

    /// <summary>It has two derivatives.</summary>
    Smooth,

    /// <summary>It moves a corner of a density, so only its first derivative is of use.</summary>
    Kinked,

    /// <summary>It moves a jump of a density, so no derivative is of use.</summary>
    Jump,
}

/// <summary>
/// A part as the model file has it. A fit centres the columns of a factor or an impact, and the file folds those centres into the
/// rates and weights where it can.
/// </summary>
/// <param name="Part">The part in the file.</param>
/// <param name="Scale">What the rates and weights under it are multiplied by.</param>
internal sealed record FileForm(ModelPart Part, double Scale = 1)
{
    /// <summary>The gradient of the scale's logarithm, in the parameters of the fit's part. Empty for zero.</summary>
    public double[] LogScaleGradient { get; init; } = [];

    /// <summary>The same for what is added to the part's first parameter.</summary>
    public double[] InterceptGradient { get; init; } = [];
}
