namespace Hawkline.Models.Parameters;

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
