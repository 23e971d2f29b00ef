using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Models.Factors;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Penalties;

/// <summary>
/// A penalty of strength 1, as Σ c |x| + ½ Σ (r · x)² over a problem's variables. It acts on standardised parameters u, which have no
/// unit: a weight × √(the source's events / the target's), and a log-linear factor's coefficient × the deviation of its column.
/// The lasso is √(the target's events) × Σ |u|, ridge is ½ Σ u², and smooth is ½ Σ (second differences of u along a grid)².
/// The adaptive lasso divides each of the lasso's terms by its value at the unpenalised estimate, where that is above 1.
/// </summary>
internal sealed class Penalty(string kind, int size)
{
    public const string Lasso = "lasso",
        AdaptiveLasso = "adaptive-lasso",
        Smooth = "smooth";

    /// <summary>A grid needs so many terms to have a second difference.</summary>
    private const int Neighbours = 3;

    /// <summary>For each variable, c.</summary>
    public double[] Slopes { get; } = new double[size];

    /// <summary>The entries of each r that are not zero.</summary>
    public List<(int Variable, double Value)[]> Rows { get; } = [];

    public static bool IsLasso(string kind) => kind is Lasso or AdaptiveLasso;

    /// <summary>The first of each three neighbours on a grid, among a spec's terms.</summary>
    public static IEnumerable<int> Differences(IReadOnlyList<TermSpec> terms) =>
        Enumerable.Range(0, terms.Count).Where(first => terms.ElementAtOrDefault(first + Neighbours - 1)?.PlaceOnGrid >= Neighbours - 1);

    /// <summary>Adds one target's penalty.</summary>
    /// <param name="map">Its coordinates.</param>
    /// <param name="variables">The variable of each, or −1.</param>
    /// <param name="share">What its log-likelihood is multiplied by.</param>
    /// <param name="unpenalised">The variables at the maximum of the likelihood.</param>
    public void Add(ParameterMap map, int[] variables, double share, double[] unpenalised)
    {
        double[] units = Units(map, withFactor: kind != Smooth);
        (int, double) Entry(int index, double times) => (variables[index], Math.Sqrt(share) * times * units[index]);
        if (kind == Smooth)
        {
            int[] firsts = [.. Differences(map.Data.Spec.Terms)];
            Rows.AddRange(
                from slot in Enumerable.Range(0, map.Slots.Length)
                where firsts.Contains(map.Slots[slot].Index) && units[map.CoordinateOf(slot, 0)] > 0
                select Enumerable.Range(0, Neighbours).Select(at => Entry(map.CoordinateOf(slot + at, 0), at == 1 ? -2 : 1)).ToArray()
            );
            return;
        }

        foreach (int index in Enumerable.Range(0, map.Size).Where(index => units[index] > 0 && variables[index] >= 0))
        {
            (int variable, double slope) = (variables[index], IsLasso(kind) ? Math.Sqrt(map.Events) * units[index] : 0);
            Slopes[variable] += share * slope / (kind == AdaptiveLasso ? Math.Max(1, slope * Math.Abs(unpenalised[variable])) : 1);
            Rows.AddRange(IsLasso(kind) ? [] : [[Entry(index, 1)]]);
        }
    }

    /// <summary>Turns an evaluation of the log-likelihood into one of the penalised log-likelihood.</summary>
    public void Subtract(Evaluation point, double strength)
    {
        foreach ((int Variable, double Value)[] row in Rows)
        {
            double product = row.Sum(entry => entry.Value * point.X[entry.Variable]);
            point.Value -= strength * product * product / 2;
            foreach ((int variable, double value) in row)
            {
                point.Gradient[variable] -= strength * product * value;
                point.Scale[variable] += strength * value * value;
            }
        }

        AddCurvature(point.Information, strength);
        for (int variable = 0; variable < size; variable++)
        {
            if (strength * Slopes[variable] is > 0 and double slope)
            {
                SubtractAbsolute(point, variable, slope);
            }
        }
    }

    /// <summary>Adds the penalty's Hessian to a matrix.</summary>
    public void AddCurvature(double[] matrix, double strength)
    {
        foreach ((int Variable, double Value)[] row in Rows)
        {
            foreach ((int variable, double value) in row)
            {
                Array.ForEach(row, other => matrix[(variable * size) + other.Variable] += strength * value * other.Value);
            }
        }
    }

    /// <summary>
    /// |x| is smooth on each side of zero, so the next step keeps to one side, and may end exactly at zero. From there a variable leaves
    /// only to a side on which the likelihood rises faster than the penalty.
    /// </summary>
    private static void SubtractAbsolute(Evaluation point, int variable, double slope)
    {
        (double x, double gradient) = (point.X[variable], point.Gradient[variable]);
        int side =
            x != 0 ? Math.Sign(x)
            : Math.Abs(gradient) > slope ? Math.Sign(gradient)
            : 0;
        point.Value -= slope * Math.Abs(x);
        point.Gradient[variable] = side == 0 ? 0 : gradient - (side * slope);
        point.Low[variable] = side < 0 ? point.Low[variable] : Math.Max(0, point.Low[variable]);
        point.High[variable] = side > 0 ? point.High[variable] : Math.Min(0, point.High[variable]);

        // Where the likelihood is flat, as under a link that is cut off already, only the penalty moves a weight.
        point.Scale[variable] = point.Scale[variable] > 0 || x == 0 ? point.Scale[variable] : slope / Math.Abs(x);
    }

    /// <summary>What turns each coordinate into u. Zero for one that has no penalty.</summary>
    private static double[] Units(ParameterMap map, bool withFactor)
    {
        (FitData data, double[] units) = (map.Data, new double[map.Size]);
        foreach ((int slot, TermSlot term) in map.Slots.Index())
        {
            if (map.CoordinateOf(slot, 0) is >= 0 and int weight)
            {
                units[weight] = Math.Sqrt((double)Math.Max(1, SourceEvents(data, term)) / Math.Max(1, map.Events));
            }
        }

        if (withFactor && data is { Spec.Structure.Factor: FactorForm.LogLinear, Factor: RowFactorParameters factor })
        {
            Deviations(factor, data.Episodes, map.Start()[map.FactorStart..]).CopyTo(units, map.FactorStart);
        }

        return [.. units.Select((unit, index) => map.Coordinates[index].IsFree ? unit : 0)];
    }

    /// <summary>The scored events of a term's source, in its state if it has one.</summary>
    private static int SourceEvents(FitData data, TermSlot term)
    {
        int group = data.Sources.IndexOf(term.Source, term.State);
        int Within(int episode, Interval rows) =>
            data.Sources.Position(group, episode, rows.EndRow) - data.Sources.Position(group, episode, rows.FirstRow);
        return term.State < 0
            ? data.Counts[term.Source]
            : data.Episodes.Select((series, episode) => series.Intervals.Sum(rows => Within(episode, rows))).Sum();
    }

    /// <summary>The standard deviation over the scored rows of each feature, which is the gradient of the factor's logarithm.</summary>
    private static double[] Deviations(RowFactorParameters factor, EventSeries[] episodes, double[] x)
    {
        (double[] features, double[] means, double[] squares) = (new double[x.Length], new double[x.Length], new double[x.Length]);
        long rows = 0;
        foreach ((int episode, Interval interval) in episodes.SelectMany((series, at) => series.Intervals.Select(each => (at, each))))
        {
            for (int row = interval.FirstRow; row < interval.EndRow; row++)
            {
                Array.Clear(features);
                double value = factor.At(episode, row, x);
                factor.AddGradient(episode, row, x, value, 1 / value, features);
                rows++;
                for (int at = 0; at < features.Length; at++)
                {
                    double step = features[at] - means[at];
                    means[at] += step / rows;
                    squares[at] += step * (features[at] - means[at]);
                }
            }
        }

        return Array.ConvertAll(squares, sum => Math.Sqrt(sum / Math.Max(1, rows)));
    }
}
