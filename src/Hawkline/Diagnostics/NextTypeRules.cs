namespace Hawkline.Diagnostics;

/// <summary>How often each rule that needs no model names an event's type.</summary>
/// <param name="Events">The number of events.</param>
/// <param name="Last">The type of the previous event.</param>
/// <param name="Imbalance">
/// The upward type if the imbalance just after the previous event is positive, the downward one if it is negative, and half a point at
/// zero. Null unless the data has that column and two types with a direction.
/// </param>
/// <param name="ImbalanceGivenTime">The same for the imbalance just before the event, which rows of no type may have moved since.</param>
/// <param name="Commonest">Always the type that has most events in the window.</param>
internal sealed record NextTypeRules(int Events, double Last, double? Imbalance, double? ImbalanceGivenTime, double Commonest);
