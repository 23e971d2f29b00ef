using System.Text.Json;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Diagnostics;

/// <summary>
/// The scored events to which a model gives no intensity. One is enough to make the log-likelihood minus infinity. A softplus's rate is
/// never zero, but those that round to zero count too, since their logarithms swamp the rest.
/// </summary>
/// <param name="Types">The types that have any.</param>
/// <param name="AllowedLogLikelihood">Σ log λ over the other events − ∫ λ. It flatters the model, and ranks it against no other.</param>
/// <param name="Events">All the scored events.</param>
internal sealed record ForbiddenEvents(ForbiddenEvents.OfType[] Types, double AllowedLogLikelihood, int Events)
{
    private bool HasLikelihood { get; init; }

    public int Count => Types.Sum(type => type.Count);

    /// <summary>What follows the model's name in a sentence. Null if it forbids nothing.</summary>
    public string? Finding =>
        Types.MinBy(type => (type.Episode, type.First)) is not { } first
            ? null
            : $"gives no intensity to {Words.Count(Count)} of {Words.Count(Events, "event")} "
                + $"({Words.List(Types.Select(type => $"{Words.Count(type.Count)} of type {Words.Quote(type.Type)}"))}), "
                + $"the first at {TimeText.Exact(first.First)}"
                + (first.Episode is { } episode ? $" in episode {Words.Count(episode)}, " : ", ")
                + (HasLikelihood ? "so they swamp its log-likelihood. " : "so there is no log-likelihood. ")
                + $"That of the other events, which flatters it, is {Words.Fixed(AllowedLogLikelihood, 2)}.";

    public string? Warning => Finding is null ? null : $"The model {Finding}";

    public static ForbiddenEvents Of(IReadOnlyList<EventSeries> episodes, IReadOnlyList<TypeScore> types) =>
        new(
            [.. types.Index().Where(type => type.Item.ForbiddenEvents > 0).Select(type => Locate(episodes, type.Index, type.Item))],
            types.Sum(type => type.ForbiddenEvents > 0 ? type.Path.AllowedLogSum - type.Compensator : type.LogLikelihood),
            types.Sum(type => type.Events)
        )
        {
            HasLikelihood = types.All(type => double.IsFinite(type.LogLikelihood)),
        };

    public void Write(Utf8JsonWriter json) => json.WriteObject("forbidden", () =>
        {
            json.WriteNumber("events", Count);
            json.WriteNumberOrNull("allowedLogLikelihood", AllowedLogLikelihood);
            json.WriteObjects("types", Types, type =>
            {
                json.WriteString("type", type.Type);
                json.WriteNumber("events", type.Count);
                json.WriteTime("first", type.First);
                json.WriteNumber("episode", type.Episode ?? 1);
            });
        });

    private static OfType Locate(IReadOnlyList<EventSeries> episodes, int code, TypeScore score)
    {
        (int episode, int row) = (
            from series in episodes.Index()
            from interval in series.Item.Intervals
            from each in Enumerable.Range(interval.FirstRow, interval.EndRow - interval.FirstRow)
            where series.Item.Codes[each] == code
            select (series.Index, each)
        ).ElementAt(score.Path.Forbidden[0]);
        decimal first = episodes[episode].Clock(episodes[episode].Times[row]);
        return new(score.Type, score.ForbiddenEvents, Math.Round(first, 9), episodes.Count > 1 ? episode + 1 : null);
    }

    /// <summary>One type's count, and the time of its first, with the episode from 1 if there are several.</summary>
    internal sealed record OfType(string Type, int Count, decimal First, int? Episode);
}
