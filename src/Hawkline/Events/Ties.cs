namespace Hawkline.Events;

/// <summary>What to do with events that share a timestamp.</summary>
public enum Ties
{
    /// <summary>All count. They do not excite each other, and they see the state before their timestamp.</summary>
    Keep,

    /// <summary>Only the last counts. The others become rows with no type.</summary>
    Last,

    /// <summary>They are spread at random, in their order, over one step of the clock.</summary>
    Jitter,
}
