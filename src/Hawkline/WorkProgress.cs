namespace Hawkline;

/// <summary>How far a long call has come. Reports can arrive on any thread.</summary>
/// <param name="Stage">What is being done, such as <c>fitting</c>.</param>
/// <param name="Fraction">The share of the stage that is done, from 0 to 1.</param>
public sealed record WorkProgress(string Stage, double Fraction);
