using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.Factors;
using Hawkline.Models.Specs;

namespace Hawkline.Estimation;

/// <summary>What a spec's baseline and factor read from the episodes, and how much of each label and column the window holds.</summary>
internal sealed class FitBook
{
    /// <summary>The largest log of the factor that one coefficient may give.</summary>
    public const double LargestEffect = 30;

    private const double LargestExponent = 0.9 * ExpFactor.LargestExponent;

    public FitBook(ModelSpec spec, EventSeries[] episodes, int types)
    {
        Rates = spec.BaselineState is { } rates ? new LabelCensus(episodes, rates, types) : null;
        Table = spec.TableColumn is { } table ? new LabelCensus(episodes, table, types) : null;
        int count = spec.ExpColumns.Count;
        (Centres, Reaches) = (new double[count], new double[count]);
        double[][]? numbers = count == 0 ? null : [.. episodes.Select(episode => new double[checked(episode.Rows * count)])];
        for (int index = 0; index < count; index++)
        {
            // Centring parts the factor from the scale of the rates and weights, unless the spec holds a weight to its scale.
            Read(episodes, spec.ExpColumns[index], index, numbers!, centre: spec.Terms.All(term => term.Weight is null));
        }

        Design = new BookDesign
        {
            Rates = Rates?.Names.Length ?? 1,
            RateCodes = Rates?.Codes,
            Coefficients = Table?.Names.Length ?? count,
            Labels = Table?.Codes,
            Numbers = numbers,
        };
    }

    public BookDesign Design { get; }

    /// <summary>The labels of a per-state baseline.</summary>
    public LabelCensus? Rates { get; }

    /// <summary>The labels of a table factor.</summary>
    public LabelCensus? Table { get; }

    /// <summary>For each column of an exponential factor, what the design has taken off it.</summary>
    public double[] Centres { get; }

    /// <summary>For each such column, its largest distance from its centre in the window; zero if it never changes there.</summary>
    public double[] Reaches { get; }

    /// <summary>The largest size of a column's coefficient. The factor must stay finite with all columns at their extremes.</summary>
    public double LargestCoefficient(int index) =>
        Reaches[index] > 0 ? Math.Min(LargestEffect, LargestExponent / Centres.Length) / Reaches[index] : 0;

    /// <summary>
    /// The centres that a model file folds into its rates and weights. That is all of them, or zeros if the factor would then overflow.
    /// </summary>
    public double[] FoldedCentres(ReadOnlySpan<double> thetas) => KeepsCentres(thetas) ? new double[Centres.Length] : Centres;

    /// <summary>The exponential factor of a model file.</summary>
    public ExpFactor FactorOf(IReadOnlyList<string> columns, double[] thetas) =>
        new(columns.Zip(thetas, KeyValuePair.Create))
        {
            Centres = KeepsCentres(thetas) ? ColumnCentres.Of(columns, Centres) : ColumnCentres.None,
        };

    private bool KeepsCentres(ReadOnlySpan<double> thetas)
    {
        double exponent = 0;
        for (int index = 0; index < Centres.Length; index++)
        {
            exponent += Math.Abs(thetas[index]) * (Math.Abs(Centres[index]) + Reaches[index]);
        }

        return exponent > LargestExponent;
    }

    private void Read(EventSeries[] episodes, string name, int index, double[][] numbers, bool centre)
    {
        (int count, double sum, long rows, double low, double high) = (
            Centres.Length,
            0,
            0,
            double.PositiveInfinity,
            double.NegativeInfinity
        );
        foreach ((EventSeries episode, double[] values) in episodes.Zip(numbers))
        {
            Column column = Episodes.Filled(episode, name);
            for (int row = 0; row < episode.Rows; row++)
            {
                values[(row * count) + index] = column.NumberAt(row);
            }

            foreach (Interval interval in episode.Intervals)
            {
                for (int row = Math.Max(0, interval.FirstRow - 1); row < Math.Max(1, interval.EndRow); row++, rows++)
                {
                    // A row that starts at the window's end holds for no time.
                    double value = values[((episode.Times[row] < interval.To ? row : episode.RowSeenBy(row)) * count) + index];
                    (sum, low, high) = (sum + value, Math.Min(low, value), Math.Max(high, value));
                }
            }
        }

        Centres[index] = centre ? Math.Clamp(sum / rows, low, high) : 0;
        Reaches[index] = low < high ? Math.Max(high - Centres[index], Centres[index] - low) : 0;
        foreach (double[] values in numbers)
        {
            for (int at = index; at < values.Length; at += count)
            {
                values[at] -= Centres[index];
            }
        }
    }
}
