namespace Hawkline.Models;

/// <summary>
/// A parameter of your own kind of baseline, factor or impact. A fit keeps it within its bounds, and holds it if they meet.
/// </summary>
/// <param name="Name">Its name in model files: letters, digits and hyphens.</param>
/// <param name="Start">The value from which a fit starts.</param>
/// <param name="Low">Its lowest value.</param>
/// <param name="High">Its highest value.</param>
public sealed record PartParameter(string Name, double Start, double Low = double.NegativeInfinity, double High = double.PositiveInfinity)
{
    /// <summary>Whether a factor or an impact has one value of it for each of its columns, in their order.</summary>
    public bool PerColumn { get; init; }
}
