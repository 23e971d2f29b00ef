namespace Hawkline.Summaries;

/// <summary>The data that a day's model is scored on.</summary>
internal enum ScoredOn
{
    Fit,
    Test,
    Next,
}
