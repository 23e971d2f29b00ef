using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Models;
using Hawkline.Models.Factors;
using Hawkline.Models.History;
using Hawkline.Text;

namespace Hawkline.Intensity.History;

/// <summary>
/// An episode with a row of no type wherever a history factor changes between its rows, and a column with each type's log factor. On it,
/// that factor is an ordinary one of kind exp, so every pass can serve it. It has some tens of times as many rows.
/// </summary>
internal sealed class HistoryExpansion
{
    /// <summary>For each new row, the episode's row that holds there, or that it is.</summary>
    private readonly int[] _sources;

    /// <param name="network">The factors' network.</param>
    /// <param name="episode">An episode with the network's types.</param>
    /// <param name="names">The new columns' names, or null for those of <see cref="ColumnOf"/>.</param>
    public HistoryExpansion(HistoryNetwork network, EventSeries episode, string[]? names = null)
    {
        (var walk, double[] factors) = (new HistoryWalk(network, episode), new double[network.Types.Count]);
        (List<double> times, List<short> codes, List<int> sources, List<float> values) = ([], [], [], []);
        Places = new int[episode.Rows];

        // A row at the window's last moment lets integrals by row cover all of it.
        double end = Math.BitDecrement(episode.To);

        // The first row's values hold before it, so the factor with no history needs a row ahead of all the others.
        Add(Math.Min(episode.From, episode.Rows > 0 ? episode.Times[0] : 0) - 1, EventSeries.NoType, 0, network.Bins - 1);
        for (int row = 0; row < episode.Rows; row++)
        {
            walk.AddBefore(row + 1);
            (double from, double to) = (
                episode.Times[row],
                row + 1 < episode.Rows ? episode.Times[row + 1] : Math.Max(episode.To, episode.Times[row])
            );
            (int bin, int last) = walk.BinsOf(from, to);
            Places[row] = times.Count;
            Add(from, episode.Codes[row], row, bin);
            for (; bin <= last; bin++)
            {
                // Rounding must not move an edge onto the next row, which would then see the bin before.
                double edge = bin == last ? to : Math.Clamp(walk.State.Time + network.Edges[bin], from, Math.BitDecrement(to));
                if (times[^1] < end && end < edge)
                {
                    Add(end, EventSeries.NoType, row, bin);
                }

                if (bin < last)
                {
                    Add(edge, EventSeries.NoType, row, bin + 1);
                }
            }
        }

        (_sources, float[] byRow) = ([.. sources], [.. values]);
        IEnumerable<Column> held =
            episode.Rows == 0 ? [] : episode.Columns.Select(column => new PickedColumn(column, times.Count, row => _sources[row]));
        IEnumerable<Column> logs = factors.Select(
            (_, type) =>
                new NumberColumn(names?[type] ?? ColumnOf(type), times.Count, row => Math.Log(byRow[((long)row * factors.Length) + type]))
        );
        Series = new EventSeries(episode.Name, episode.Origin, [.. times], [.. codes], episode.Types, [.. held, .. logs], episode.Window);

        void Add(double time, short code, int source, int bin)
        {
            walk.State.Factors(bin, factors);
            times.Add(time);
            codes.Add(code);
            sources.Add(source);
            Array.ForEach(factors, factor => values.Add((float)factor));
        }
    }

    public EventSeries Series { get; }

    /// <summary>Where each of the episode's own rows stands in <see cref="Series"/>.</summary>
    public int[] Places { get; }

    /// <summary>The column of a type's log factor.</summary>
    public static string ColumnOf(int type) => $"log history factor {Words.Exact(type)}";

    /// <summary>The model that gives the same intensities on expanded episodes.</summary>
    public static HawkesModel Ordinary(HawkesModel model) =>
        model.With(
            model.Intensities.Select(
                (intensity, type) => Replace(intensity, HistoryFactor.Of(intensity.Factor), new ExpFactor([new(ColumnOf(type), 1)]))
            )
        );

    /// <summary>The model less any history factors.</summary>
    public static HawkesModel Without(HawkesModel model) =>
        model.History is null
            ? model
            : model.With(model.Intensities.Select(each => Replace(each, HistoryFactor.Of(each.Factor), added: null)));

    /// <summary>The intensity with one of its factors taken out, and another put last. Either may be null.</summary>
    public static TypeIntensity Replace(TypeIntensity intensity, Factor? old, Factor? added)
    {
        Factor[] factors = [.. (intensity.Factor?.Members ?? []).Where(member => member != old).Append(added).OfType<Factor>()];
        Factor? factor = factors.Length > 1 ? new ProductFactor(factors) : factors.SingleOrDefault();
        return new(intensity.Type, intensity.Baseline, intensity.Kernels, factor, intensity.Impacts) { Link = intensity.Link };
    }

    /// <summary>A value for each of the episode's rows, such as its state, repeated on the new ones.</summary>
    public T[] Expand<T>(T[] byRow) => byRow.Length == 0 ? new T[_sources.Length] : Array.ConvertAll(_sources, row => byRow[row]);
}
