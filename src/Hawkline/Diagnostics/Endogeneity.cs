using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Text;

namespace Hawkline.Diagnostics;

/// <summary>How much of the activity a model puts down to earlier events, and how the book changes that.</summary>
public static class Endogeneity
{
    /// <summary>
    /// A regime for each kernel state and each label of a table factor. With a factor of numbers, each of those comes with all
    /// columns at their means over time, and then with each column in turn at its 5% and its 95% quantile. Marks count by
    /// their mean impact. A model with a history factor has none.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="episodes">The data that gives the columns' means and quantiles.</param>
    public static IReadOnlyList<Regime> ByState(HawkesModel model, IReadOnlyList<EventSeries> episodes)
    {
        ArgumentNullException.ThrowIfNull(model);
        Episodes.RequireTime(episodes);
        return ByState(new ModelMeans(model, model.Prepare(episodes)));
    }

    /// <summary>The radii without data, for which every mark has the impact 1.</summary>
    internal static Regime[] ByState(HawkesModel model, CovariateRange[] ranges) => ByState(new ModelMeans(model, [], ranges));

    internal static Regime[] ByState(ModelMeans means)
    {
        if (means.Model.Structure.HasHistory)
        {
            return [];
        }

        List<Regime> regimes = [];
        foreach (OrderedDictionary<string, string> labels in Books(means.Model))
        {
            regimes.Add(Hold(means, labels, means.Ranges.Length == 0 ? [] : ["mean covariates"]));
            foreach (CovariateRange range in means.Ranges.Where(range => range.Low < range.High))
            {
                regimes.Add(Hold(means, labels, [$"{range.Column} low"], (range.Column, range.Low)));
                regimes.Add(Hold(means, labels, [$"{range.Column} high"], (range.Column, range.High)));
            }
        }

        return [.. regimes];
    }

    /// <summary>The radius against each covariate. Of two covariates, each is drawn with the other at its low and its high value.</summary>
    internal static RadiusCurve[] Curves(ModelMeans means)
    {
        CovariateRange[] moving = [.. means.Ranges.Where(range => range.Low < range.High && means.HasKernels)];
        List<RadiusCurve> curves = [];
        foreach (CovariateRange range in moving)
        {
            (string, double)[][] others =
                moving.Length == 2 && moving[moving[0] == range ? 1 : 0] is var other
                    ?
                    [
                        [(other.Column, other.Low)],
                        [(other.Column, other.High)],
                    ]
                    :
                    [
                        [],
                    ];
            curves.AddRange(
                from labels in Books(means.Model)
                from held in others
                select new RadiusCurve(
                    range.Column,
                    Name(labels, held.Select(Equation)),
                    range.Grid,
                    Array.ConvertAll(range.Grid, value => Hold(means, labels, [], [(range.Column, value), .. held]).SpectralRadius)
                )
            );
        }

        return [.. curves];
    }

    /// <summary>The window as a whole: each factor at its mean over time, and each state by its share of a source's events.</summary>
    internal static Regime Average(ModelMeans means)
    {
        double[] unknown = [.. means.Model.Types.Select(_ => double.NaN)];
        return means.Model.Structure.HasHistory
            ? new Regime("on average", Array.ConvertAll(unknown, _ => unknown), unknown)
            : Build(means, "on average", "on average", means.Factors, means.Baselines, means.StateShare);
    }

    /// <summary>The matrix that gives the radius, where every factor is 1: for each kernel state, or just one.</summary>
    internal static double[][][] WithoutFactors(ModelMeans means)
    {
        double[] ones = [.. means.Model.Types.Select(_ => 1.0)];
        bool inhibits = means.Model.Structure.HasNegativeWeights;
        double[][] In(string held) => Branching(means, ones, (_, state) => state == held ? 1 : 0, positiveParts: inhibits);
        return [.. (means.Model.States?.Names ?? [""]).Select(In)];
    }

    /// <summary>Every combination of a kernel state and the labels of table factors.</summary>
    private static List<OrderedDictionary<string, string>> Books(HawkesModel model)
    {
        var choices = new OrderedDictionary<string, IEnumerable<string>>();
        if (model.States is { } states)
        {
            choices[states.Column] = states.Names;
        }

        foreach (TableFactor table in model.Intensities.SelectMany(intensity => intensity.Factor?.Members ?? []).OfType<TableFactor>())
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

        return books;
    }

    private static string Equation((string Column, double Value) held) => $"{held.Column} = {Words.Short(held.Value)}";

    private static string Name(OrderedDictionary<string, string> labels, IEnumerable<string> rest) =>
        string.Join(", ", labels.Select(label => $"{label.Key} = {label.Value}").Concat(rest));

    private static Regime Hold(
        ModelMeans means,
        OrderedDictionary<string, string> labels,
        string[] key,
        params (string Column, double Value)[] numbers
    )
    {
        HawkesModel model = means.Model;
        Func<string, double> number = ColumnExpression.Holding(means.Covariates, numbers);
        double Rate(TypeIntensity intensity, int target) =>
            intensity.Baseline is StateBaseline byState
            && labels.TryGetValue(byState.Column, out string? label)
            && byState.Rates.TryGetValue(label, out double rate)
                ? rate
                : means.Baselines[target];
        return Build(
            means,
            Name(labels, numbers.Length == 0 ? key : numbers.Select(Equation)),
            Name(labels, key),
            [.. model.Intensities.Select(intensity => intensity.Factor?.At(column => labels[column], number) ?? 1)],
            [.. model.Intensities.Select(Rate)],
            (_, state) => state == labels[model.States!.Column] ? 1 : 0
        );
    }

    private static Regime Build(
        ModelMeans means,
        string name,
        string key,
        double[] factors,
        double[] rates,
        Func<int, string, double> share
    )
    {
        (ModelStructure structure, double[][] signed) = (means.Model.Structure, Branching(means, factors, share, positiveParts: false));
        double[][]? positive =
            structure.HasNegativeWeights ? Branching(means, factors, share, positiveParts: true)
            : structure.HasLink ? signed
            : null;
        return new(name, signed, [.. factors.Zip(rates, (factor, rate) => factor * rate)], positive) { Key = key };
    }

    private static double[][] Branching(ModelMeans means, double[] factors, Func<int, string, double> share, bool positiveParts)
    {
        List<string> types = [.. means.Model.Types];
        double[][] branching = new double[types.Count][];
        foreach ((int target, TypeIntensity intensity) in means.Model.Intensities.Index())
        {
            branching[target] = new double[types.Count];
            IEnumerable<(int, string?, double)> norms = positiveParts
                ? means.PositiveNorms[target]
                : intensity.Kernels.Select(term => (types.IndexOf(term.Source), term.State, term.Weight));
            foreach ((int source, string? state, double norm) in norms)
            {
                branching[target][source] +=
                    factors[target] * means.Impacts[target][source] * norm * (state is null ? 1 : share(source, state));
            }
        }

        return branching;
    }
}

/// <summary>The spectral radius as one covariate moves.</summary>
/// <param name="Column">The covariate.</param>
/// <param name="Held">The labels and the other covariate that are held, such as <c>spread_s2 = -1</c>. The rest are at their means.</param>
/// <param name="Values">The covariate's values, in rising order.</param>
/// <param name="Radii">The radius at each.</param>
internal sealed record RadiusCurve(string Column, string Held, double[] Values, double[] Radii)
{
    /// <summary>One for each value, if the fit was bootstrapped.</summary>
    public Band[]? Bands { get; init; }
}
