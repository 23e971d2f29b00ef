namespace Hawkline.Estimation;

/// <summary>How hard a fit looks past local optima.</summary>
public enum Search
{
    /// <summary>Moves terms to other time scales for as long as that helps, within a budget of work.</summary>
    Normal,

    /// <summary>Goes to the nearest maximum, and stops.</summary>
    Local,

    /// <summary>As <see cref="Normal"/>, with more starts and about ten times the budget.</summary>
    Thorough,
}
