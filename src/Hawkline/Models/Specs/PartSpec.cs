namespace Hawkline.Models.Specs;

/// <summary>A baseline, factor or marks as a spec names it, such as <c>exp(imbalance,size)</c> or <c>steps(30m)</c>.</summary>
/// <param name="Kind">The word before the bracket.</param>
/// <param name="Columns">The columns in the bracket.</param>
internal sealed record PartSpec(string Kind, IReadOnlyList<string> Columns)
{
    /// <summary>The width of a step, or the held period of a cosine, in seconds.</summary>
    public decimal? Duration { get; init; }
}
