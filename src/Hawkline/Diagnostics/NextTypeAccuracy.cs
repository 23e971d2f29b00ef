using Hawkline.Text;

namespace Hawkline.Diagnostics;

/// <summary>How often a model names an event's type.</summary>
/// <param name="Forecast">The likeliest type just after the previous event, as in <see cref="NextTypeForecast"/>.</param>
/// <param name="Forecasts">The number of events that were forecast: all, unless there are very many.</param>
/// <param name="GivenTime">The type with the highest intensity just before the event. No forecast knows that time.</param>
/// <param name="Rules">The same for the rules that need no model.</param>
internal sealed record NextTypeAccuracy(double Forecast, int Forecasts, double GivenTime, NextTypeRules Rules)
{
    /// <summary>Two sentences about a model, which is named as at the start of one.</summary>
    public string Describe(string model) =>
        $"{model} forecasts the next event's type rightly {Words.Percent(Forecast)} of the time"
        + (Forecasts < Rules.Events ? $" (in a random sample of {Words.Count(Forecasts, "event")})" : "")
        + $", against {Words.Percent(Rules.Last)} for the last type, "
        + (Rules.Imbalance is null ? "" : $"{Words.Percent(Rules.Imbalance)} for the imbalance's sign, ")
        + $"and {Words.Percent(Rules.Commonest)} for the commonest type. "
        + $"Given the event's arrival time, which no forecast has, it names the type {Words.Percent(GivenTime)} of the time.";
}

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
