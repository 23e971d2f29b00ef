namespace Hawkline.Simulation;

/// <summary>An <see cref="EventSource"/> that draws each event as another's child, or as one of the baseline's.</summary>
internal interface IKnowsParents
{
    /// <summary>Of the latest event. The parent is a number: 0 for the baseline, and −1 for the history's last event.</summary>
    (long Parent, int Generation) Descent { get; }
}
