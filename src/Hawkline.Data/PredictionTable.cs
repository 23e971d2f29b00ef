using Hawkline.Data.Output;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Predicting;

namespace Hawkline.Data;

/// <summary>Writes predictions as a table, with a row for each moment.</summary>
public static class PredictionTable
{
    /// <summary>Does what <see cref="WalkForward.Of"/> does, and streams the rows to CSV or Parquet, whole or not at all.</summary>
    /// <exception cref="InputException">The episodes do not suit the model or hold no moment, or the path cannot take a file.</exception>
    public static WalkForward Write(
        string path,
        HawkesModel model,
        IReadOnlyList<EventSeries> episodes,
        PredictionOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var walk = new WalkForward(model, episodes, options);
        var columns = new PredictionColumns(walk.Shape, episodes, withOutcomes: true);
        TableWriter.Write(path, columns.Fields, table => walk.Run(row => columns.Write(table, row), progress, cancellationToken));
        return walk;
    }

    /// <summary>
    /// Reads an event table as CSV, and writes a row of predictions as CSV as soon as each event's line has arrived. The table has a
    /// header, times in seconds or as times of day, and the columns that the model reads.
    /// </summary>
    /// <returns>The number of rows written, once the input has ended.</returns>
    /// <exception cref="InputException">A line is wrong, or the model is a market model.</exception>
    public static long Follow(
        TextReader input,
        TextWriter output,
        HawkesModel model,
        PredictionOptions options,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(model);
        return new PredictionFeed(input, output, model, PredictionOptions.Checked(options)).Run(cancellationToken);
    }

    /// <summary>
    /// The different times of a table's column of times, or of a bare list, in rising order and on the clock of an event table.
    /// </summary>
    /// <exception cref="InputException">The file is missing or wrong.</exception>
    public static IReadOnlyList<decimal> ReadTimes(string path, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        var own = new ReadOptions
        {
            Encoding = options?.Encoding,
            DecimalMark = options?.DecimalMark,
            TimeZone = options?.TimeZone,
            Columns = [],
        };
        return EventReader.Read(path, own, progress: null, cancellationToken).Episodes is [{ } only]
            ? [.. only.Times.ToArray().Select(only.Clock).Distinct()]
            : throw new InputException($"{path} has the times of several days. Give one day's, which then serve every day of the input.");
    }
}
