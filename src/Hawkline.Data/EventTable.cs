using System.Runtime.CompilerServices;
using Hawkline.Data.Output;
using Hawkline.Data.Rows;
using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;

namespace Hawkline.Data;

/// <summary>
/// Writes event tables whole or not at all: as Parquet if the name ends in <c>.parquet</c>, and otherwise as CSV. Times keep their
/// nanoseconds, and numbers read back exactly.
/// </summary>
public static class EventTable
{
    private const int CheckedRows = 256,
        ReportedRows = 1 << 16;

    /// <summary>Writes every row of the episodes. If there are several, the column <c>episode</c> numbers them.</summary>
    /// <exception cref="InputException">The episodes have different columns, or the path cannot take a file.</exception>
    public static void Write(
        string path,
        IReadOnlyList<EventSeries> episodes,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(episodes);
        (double all, long done) = (Episodes.Rows(episodes), 0);
        Write(path, episodes, episodes, rows =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            if ((done += rows) % ReportedRows < rows)
            {
                progress?.Report(new WorkProgress("writing", done / all));
            }
        });
    }

    internal static void Write(string path, IReadOnlyList<EventSeries> episodes, CancellationToken cancellation) =>
        Write(path, episodes, progress: null, cancellation);

    /// <summary>Writes the rows in the windows, without their history. An order book gets its learnt columns too.</summary>
    /// <exception cref="InputException">The episodes have different columns, or the path cannot take a file.</exception>
    public static void WriteWindows(
        string path,
        EventData data,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        LearntEncoding[] learnt =
            data.HasBook && data.Episodes[0].Rows > 0 ? LearntEncoding.Learn(LearntEncoding.Names, data.Episodes) : [];
        Write(path, [.. data.Episodes.Select(each => LearntEncoding.Apply(learnt, each).WithoutHistory())], progress, cancellationToken);
    }

    /// <summary>Writes one episode that comes in consecutive batches, as from <see cref="Simulation.Simulator.Stream"/>.</summary>
    /// <exception cref="InputException">The path cannot take a file.</exception>
    public static void WriteBatches(string path, IEnumerable<EventSeries> batches, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(batches);
        using IEnumerator<EventSeries> rest = batches.GetEnumerator();
        EventSeries[] first = rest.MoveNext() ? [rest.Current] : [];
        IEnumerable<EventSeries> Later()
        {
            while (rest.MoveNext())
            {
                yield return rest.Current;
            }
        }

        Write(path, first, first.Concat(Later()), _ => cancellationToken.ThrowIfCancellationRequested());
    }

    /// <summary>
    /// Writes each scored event's intensity, residual and exogenous share. The order of tied events means nothing,
    /// so their rows are sorted, by type and then by residual, and the file does not depend on it.
    /// </summary>
    /// <exception cref="ArgumentException">The score is a fit's own, which keeps no intensities. Score the model anew.</exception>
    /// <exception cref="InputException">The path cannot take a file.</exception>
    public static void WriteResiduals(string path, ModelScore score, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(score);
        if (score.Types.Any(type => type.Intensities.Length != type.Events))
        {
            throw new ArgumentException("A fit's own score keeps no intensities. Give one from Scorer.Score.", nameof(score));
        }

        Field[] fields =
        [
            Field.Time(score.Episodes),
            new("type", FieldKind.Text),
            new("intensity", FieldKind.Number),
            new("residual", FieldKind.Number),
            new("exogenous", FieldKind.Number),
            .. EpisodeField(score.Episodes),
        ];
        TableWriter.Write(path, fields, table =>
        {
            int[] next = new int[score.Types.Count];
            List<(TypeScore Type, int At)> tied = [];
            foreach ((int index, EventSeries episode) in score.Episodes.Index())
            {
                foreach (
                    int row in episode.Intervals.SelectMany(interval =>
                        Enumerable.Range(interval.FirstRow, interval.EndRow - interval.FirstRow)
                    )
                )
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    if (episode.Codes[row] is not EventSeries.NoType and short code)
                    {
                        tied.Add((score.Types[code], next[code]++));
                    }

                    if (row + 1 == episode.Rows || episode.Times[row + 1] != episode.Times[row])
                    {
                        WriteTied(table, episode, row, tied, score.Episodes.Count > 1 ? index + 1 : null);
                        tied.Clear();
                    }
                }
            }
        });
    }

    private static Field[] EpisodeField(IReadOnlyList<EventSeries> episodes) =>
        episodes.Count > 1 ? [new(ColumnNames.Episode, FieldKind.Whole)] : [];

    private static void WriteTied(TableWriter table, EventSeries episode, int row, List<(TypeScore Type, int At)> tied, int? number)
    {
        tied.Sort(
            (a, b) =>
                a.Type == b.Type
                    ? a.Type.Residuals.Span[a.At].CompareTo(b.Type.Residuals.Span[b.At])
                    : string.CompareOrdinal(a.Type.Type, b.Type.Type)
        );
        foreach ((TypeScore type, int at) in tied)
        {
            table.Time(episode, row);
            table.Text(type.Type);
            table.Number(type.Intensities.Span[at]);
            table.Number(type.Residuals.Span[at]);
            table.Number(type.Exogenous.Span[at]);
            if (number is not null)
            {
                table.Whole(number);
            }
        }
    }

    /// <summary>Writes the parts under the columns of <paramref name="episodes"/>, which are the parts or their first batch.</summary>
    private static void Write(string path, IReadOnlyList<EventSeries> episodes, IEnumerable<EventSeries> parts, Action<int> starting)
    {
        ArgumentNullException.ThrowIfNull(path);
        string[] names = InOrder([.. episodes.SelectMany(episode => episode.Columns).Select(column => column.Name).Distinct()]);
        Field[] own = [Field.Time(episodes), new("type", FieldKind.Text), .. EpisodeField(episodes)];
        IEnumerable<Field> others = names.Select(name =>
            Field.For(
                name.ToLowerInvariant() is "time" or "type" or ColumnNames.Episode ? $"original_{name}" : name,
                TableWriter.IsParquet(path) ? episodes.Select(episode => ColumnOf(episode, name)) : []
            )
        );
        TableWriter.Write(path, [.. own, .. others], table =>
        {
            int number = 0;
            foreach (EventSeries part in parts)
            {
                Column[] columns = Array.ConvertAll(names, name => ColumnOf(part, name));
                WriteRows(table, part, episodes.Count > 1 ? ++number : null, columns, starting);
            }
        });
    }

    /// <summary>The learnt codes of the spread are added to a series last, and belong beside the one that is not learnt.</summary>
    private static string[] InOrder(List<string> names)
    {
        if (names.Contains("spread_s2") && names.Remove("spread_s1"))
        {
            names.Insert(names.IndexOf("spread_s2"), "spread_s1");
        }

        if (names.Contains("spread_s2") && names.Remove("spread_s3"))
        {
            names.Insert(names.IndexOf("spread_s2") + 1, "spread_s3");
        }

        return [.. names];
    }

    /// <summary>Only days with a halt have the column for it.</summary>
    private static Column ColumnOf(EventSeries part, string name) =>
        name == EventSeries.HaltedColumn && !part.TryGetColumn(name, out _)
            ? new NumberColumn(name, part.Rows, _ => 0)
            : part.GetColumn(name);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteRows(TableWriter table, EventSeries part, int? number, Column[] columns, Action<int> starting)
    {
        string[] types = ["", .. part.Types];
        ReadOnlySpan<short> codes = part.Codes;
        for (int row = 0; row < codes.Length; row++)
        {
            if (row % CheckedRows == 0)
            {
                starting(Math.Min(CheckedRows, codes.Length - row));
            }

            table.Time(part, row);
            table.Text(types[codes[row] - EventSeries.NoType]);
            if (number is not null)
            {
                table.Whole(number);
            }

            foreach (Column column in columns)
            {
                if (column is NumberColumn numbers && table.TakesNumber)
                {
                    table.Number(numbers.NumberAt(row));
                }
                else
                {
                    table.Text(column.TextAt(row));
                }
            }
        }
    }
}
