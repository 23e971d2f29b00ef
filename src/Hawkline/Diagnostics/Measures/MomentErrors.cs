using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Diagnostics.Measures;

/// <summary>
/// How far paths simulated on the data's windows lie from the data: (2.37) and (2.40) in Labyad's thesis, averaged over paths.
/// </summary>
/// <param name="M1">The relative error of the counts in bins. Even the true model has that of two independent paths.</param>
/// <param name="M2">The relative error of those counts' covariances, at lags of one bin and more.</param>
/// <param name="Bin">The bins' width in seconds.</param>
/// <param name="Lags">The longest lag, in bins.</param>
/// <param name="Paths">The number of paths.</param>
internal sealed record MomentErrors(double M1, double M2, double Bin, int Lags, int Paths)
{
    private const int EventsInBin = 20,
        MostLags = 50,
        MostPaths = 20,
        UsualBins = 100_000;

    private const double MostCells = 2e7,
        UsualEvents = 4e6;

    /// <param name="model">The model.</param>
    /// <param name="episodes">From <see cref="HawkesModel.Prepare"/>.</param>
    /// <param name="bin">Null for the time in which about 20 events come.</param>
    /// <param name="seed">The same seed gives the same paths.</param>
    /// <param name="execution">The threads to use.</param>
    /// <exception cref="ExplosionException">A path has far more events than the data.</exception>
    public static MomentErrors Of(HawkesModel model, EventSeries[] episodes, double? bin, long seed, Execution execution)
    {
        (double observed, long events) = (Episodes.ObservedTime(episodes), Math.Max(1, Episodes.Counts(episodes, model.Types).Sum()));
        double longest = episodes.SelectMany(episode => episode.Intervals).Max(interval => interval.To - interval.From),
            width =
                bin
                ?? Math.Min(
                    longest / 8,
                    observed / Math.Min(events / (double)EventsInBin, Math.Min(UsualBins, MostCells / 2 / model.Types.Count))
                );
        if (width > longest / 4 || observed / width * model.Types.Count > MostCells)
        {
            throw new InputException(
                $"Bins of {Words.Short(width)} s do not suit these windows. "
                    + $"Give {OptionName.MomentBin} from {Words.Short(observed * model.Types.Count / MostCells)} to "
                    + $"{Words.Short(longest / 4)} seconds."
            );
        }

        (int lags, int paths) = ((int)Math.Min(MostLags, longest / width / 4), (int)Math.Clamp(UsualEvents / events, 1, MostPaths));
        double[][][] seen = [.. episodes.SelectMany(episode => Counts(episode, episode, width))];
        double[] covariances = Covariances(seen, lags, execution.Cancellation);
        EpisodePaths[] sources = Array.ConvertAll(episodes, episode => new EpisodePaths(model, episode));
        var errors = new (double M1, double M2)[paths];
        execution.For(paths, (path, _) =>
        {
            var random = new RandomStream(seed, path);
            double[][][] made =
            [
                .. episodes.Zip(sources).SelectMany(each => Counts(each.Second.Draw(random, execution), each.First, width)),
            ];
            errors[path] = (Relative(Flat(made), Flat(seen)), Relative(Covariances(made, lags, execution.Cancellation), covariances));
        });
        return new MomentErrors(errors.Average(each => each.M1), errors.Average(each => each.M2), width, lags, paths);
    }

    /// <summary>By lag, earlier type and later type, the sum over intervals of the centred products, over their number.</summary>
    internal static double[] Covariances(double[][][] intervals, int lags, CancellationToken cancellation)
    {
        int types = intervals[0].Length;
        double[] all = new double[lags * types * types];
        for (int lag = 1; lag <= lags; lag++)
        {
            double[][][] used = Array.FindAll(intervals, counts => counts[0].Length > lag);
            double pairs = used.Sum(counts => counts[0].Length - lag);
            double[] leads = [.. Enumerable.Range(0, types).Select(type => used.Sum(counts => counts[type][..^lag].Sum()) / pairs)],
                trails = [.. Enumerable.Range(0, types).Select(type => used.Sum(counts => counts[type][lag..].Sum()) / pairs)];
            for (int cell = 0; cell < types * types; cell++)
            {
                cancellation.ThrowIfCancellationRequested();
                (int earlier, int later) = Math.DivRem(cell, types);
                double products = used.Sum(counts => Spans.Dot(counts[later].AsSpan(lag), counts[earlier]));
                all[((lag - 1) * types * types) + cell] = (products / pairs) - (leads[earlier] * trails[later]);
            }
        }

        return all;
    }

    /// <summary>For each of an episode's intervals, each type's events of a path in its whole bins.</summary>
    private static IEnumerable<double[][]> Counts(EventSeries path, EventSeries episode, double width)
    {
        double shift = TimeText.ToDouble(episode.Origin - path.Origin);
        foreach (Interval interval in episode.Intervals)
        {
            (double from, int bins) = (interval.From + shift, (int)(((interval.To - interval.From) / width) + 1e-9));
            double[][] counts = [.. path.Types.Select(_ => new double[bins])];
            for (int row = path.RowsBefore(from); row < path.Rows && (path.Times[row] - from) / width < bins; row++)
            {
                if (path.Codes[row] != EventSeries.NoType)
                {
                    counts[path.Codes[row]][(int)((path.Times[row] - from) / width)]++;
                }
            }

            yield return counts;
        }
    }

    private static double[] Flat(double[][][] counts) => [.. counts.SelectMany(interval => interval).SelectMany(bins => bins)];

    private static double Relative(double[] made, double[] seen) =>
        Math.Sqrt(made.Zip(seen, (a, b) => (a - b) * (a - b)).Sum() / Spans.Dot(seen, seen));
}
