using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Diagnostics;

/// <summary>How much of the activity a model puts down to earlier events, and how the book changes that.</summary>
public static class Endogeneity
{
    /// <summary>
    /// A regime for each kernel state and each label of a table factor. With an exponential factor, each of those comes
    /// with all columns at their means over time, and then with each column in turn at its 5% and its 95% quantile.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="episodes">The data that gives the columns' means and quantiles.</param>
    public static IReadOnlyList<Regime> ByState(HawkesModel model, IReadOnlyList<EventSeries> episodes)
    {
        ArgumentNullException.ThrowIfNull(model);
        return ByState(model, CovariateRange.Of(model, model.Prepare(episodes)));
    }

    internal static Regime[] ByState(HawkesModel model, CovariateRange[] ranges)
    {
        var choices = new OrderedDictionary<string, IEnumerable<string>>();
        if (model.States is { } states)
        {
            choices[states.Column] = states.Names;
        }

        foreach (TableFactor table in model.Intensities.Select(intensity => intensity.Factor).OfType<TableFactor>())
        {
            choices.TryAdd(table.Column, table.Values.Keys);
        }

        List<OrderedDictionary<string, string>> books =
        [
            [],
        ];
        foreach ((string column, IEnumerable<string> labels) in choices)
        {
            books = [.. books.SelectMany(book => labels.Select(label => new OrderedDictionary<string, string>(book) { [column] = label }))];
        }

        List<Regime> regimes = [];
        foreach (OrderedDictionary<string, string> labels in books)
        {
            string[] held = [.. labels.Select(label => $"{label.Key} = {label.Value}")];
            double Mean(string column) => Array.Find(ranges, range => range.Column == column)!.Mean;
            regimes.Add(Hold(model, ranges.Length == 0 ? held : [.. held, "mean covariates"], labels, Mean));
            foreach (CovariateRange range in ranges.Where(range => range.Low < range.High))
            {
                foreach (double value in new[] { range.Low, range.High })
                {
                    regimes.Add(
                        Hold(model, [.. held, $"{range.Column} = {Words.Short(value)}"], labels, column =>
                            column == range.Column ? value : Mean(column)
                        )
                    );
                }
            }
        }

        return [.. regimes];
    }

    private static Regime Hold(HawkesModel model, string[] name, OrderedDictionary<string, string> labels, Func<string, double> numbers)
    {
        List<string> types = [.. model.Types];
        double[][] branching = new double[types.Count][];
        foreach ((int target, TypeIntensity intensity) in model.Intensities.Index())
        {
            double factor = intensity.Factor?.At(column => labels[column], numbers) ?? 1;
            branching[target] = new double[types.Count];
            foreach (KernelTerm term in intensity.Kernels.Where(term => term.State is null || term.State == labels[model.States!.Column]))
            {
                branching[target][types.IndexOf(term.Source)] += factor * term.Weight;
            }
        }

        return new Regime(string.Join(", ", name), branching);
    }
}
