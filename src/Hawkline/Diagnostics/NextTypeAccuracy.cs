using Hawkline.Text;

namespace Hawkline.Diagnostics;

/// <summary>How often each rule names an event's type, given all that came strictly before it.</summary>
/// <param name="Model">The type with the highest intensity.</param>
/// <param name="Last">The type of the previous event.</param>
/// <param name="Imbalance">
/// The upward type if the imbalance is positive, the downward one if it is negative, and half a point at zero. Null unless the data
/// has that column and two types with a direction.
/// </param>
/// <param name="Commonest">Always the type that has most events in the window.</param>
internal sealed record NextTypeAccuracy(double Model, double Last, double? Imbalance, double Commonest)
{
    /// <summary>The end of a sentence that starts "The model names the next event's type".</summary>
    public override string ToString() =>
        $"{Words.Percent(Model)} of the time, against {Words.Percent(Last)} for the last type, "
        + (Imbalance is null ? "" : $"{Words.Percent(Imbalance)} for the imbalance's sign, ")
        + $"and {Words.Percent(Commonest)} for the commonest type";
}
