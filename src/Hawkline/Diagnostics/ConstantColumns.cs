using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;

namespace Hawkline.Diagnostics;

/// <summary>The states of a model that never change in some data, and so have nothing to show in a figure.</summary>
internal static class ConstantColumns
{
    /// <summary>The columns of labels that the kernels, the baselines and the factors read.</summary>
    public static string[] StatesOf(HawkesModel model) =>
        [
            .. model
                .Intensities.SelectMany(each => (ModelPart[])[each.Baseline, .. each.Factor?.Members ?? []])
                .SelectMany(part => part.ReadsLabels ? part.Columns : [])
                .Prepend(model.States?.Column)
                .OfType<string>()
                .Distinct(),
        ];

    /// <summary>Those that keep one label through every episode's window, each with that label.</summary>
    public static Dictionary<string, string> Of(HawkesModel model, IReadOnlyList<EventSeries> prepared)
    {
        Dictionary<string, string> constant = [];
        foreach (string column in StatesOf(model))
        {
            if (prepared.SelectMany(episode => Seen(episode, column)).Distinct().Take(2).ToArray() is [string only])
            {
                constant[column] = only;
            }
        }

        return constant;
    }

    private static IEnumerable<string> Seen(EventSeries episode, string column)
    {
        if (episode.Rows == 0)
        {
            return [];
        }

        Labels labels = episode.GetColumn(column).Labels;
        return episode
            .Intervals.SelectMany(interval => labels.Codes.Take(Math.Max(0, interval.FirstRow - 1)..Math.Max(1, interval.EndRow)))
            .Distinct()
            .Where(code => code != Labels.Blank)
            .Select(code => labels.Names[code]);
    }
}
