namespace Hawkline.Estimation.Uncertainty;

/// <summary>Why a parameter has no standard error, as the model file says it.</summary>
internal static class ErrorNotes
{
    public const string AtZero = "at zero",
        AtBound = "at a bound",
        NotIdentified = "not identified";

    /// <summary>An entry for <see cref="Models.ModelParts.WithErrors"/>. An error that is NaN gets its reason.</summary>
    public static (string, double?, string?) Mark(string parameter, double value, double error, bool atBound) =>
        double.IsFinite(error) ? (parameter, error, null)
        : !atBound ? (parameter, null, NotIdentified)
        : (parameter, null, value == 0 ? AtZero : AtBound);
}
