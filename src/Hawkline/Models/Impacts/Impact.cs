using System.Text.Json;
using Hawkline.Events;

namespace Hawkline.Models.Impacts;

/// <summary>A function of an event's marks, the values in its own row, which scales all that it adds to one type's intensity.</summary>
public abstract class Impact : ModelPart
{
    private protected Impact(string source) => Source = source ?? throw new ArgumentNullException(nameof(source));

    /// <summary>The type whose events it applies to.</summary>
    public string Source { get; }

    /// <summary>The kind's name in specs and model files.</summary>
    public abstract string Kind { get; }

    internal override IReadOnlyList<Impact> Members => [this];

    /// <summary>The value for one event, given as each column's label or number.</summary>
    internal abstract double At(Func<string, string> labels, Func<string, double> numbers);

    /// <summary>The same without the members that read labels, to show what the numbers do.</summary>
    internal double AtNumbers(Func<string, double> numbers) =>
        Members.Where(member => !member.ReadsLabels).Aggregate(1.0, (product, member) => product * member.At(_ => "", numbers));

    /// <summary>The value for the event in each of the rows.</summary>
    /// <param name="series">The episode.</param>
    /// <param name="rows">Rows of the source type.</param>
    /// <param name="derivatives">If given, for each parameter an array of zeros as long as the rows, which gets the derivatives.</param>
    internal abstract double[] Of(EventSeries series, ReadOnlySpan<int> rows, double[][]? derivatives = null);

    /// <summary>The mean over the source's events in the episodes' windows, or 1 if there are none.</summary>
    internal double Mean(IEnumerable<EventSeries> episodes)
    {
        (double sum, long count) = (0, 0);
        foreach (EventSeries episode in episodes)
        {
            int[] rows =
            [
                .. Enumerable.Range(episode.FirstRow, episode.EndRow - episode.FirstRow).Where(row => episode.TypeAt(row) == Source),
            ];
            (sum, count) = (sum + Of(episode, rows).Sum(), count + rows.Length);
        }

        return count > 0 ? sum / count : 1;
    }

    internal abstract void WriteParameters(Utf8JsonWriter json);
}
