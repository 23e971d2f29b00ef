using System.Globalization;
using Hawkline.Data.Tables;
using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>Writes event tables as CSV, whole or not at all. Times and numbers read back exactly.</summary>
public static class EventTable
{
    /// <summary>Writes every row of the episodes. If there are several, the column <c>episode</c> numbers them.</summary>
    /// <exception cref="InputException">The episodes have different columns, or the path cannot take a file.</exception>
    public static void Write(string path, IReadOnlyList<EventSeries> episodes, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(episodes);
        Write(
            path,
            episodes,
            [.. episodes.SelectMany(episode => episode.Columns).Select(column => column.Name).Distinct()],
            episodes.Count > 1,
            cancellationToken
        );
    }

    /// <summary>Writes one episode that comes in consecutive batches, as from <see cref="Simulation.Simulator.Stream"/>.</summary>
    /// <exception cref="InputException">The path cannot take a file.</exception>
    public static void WriteBatches(string path, IEnumerable<EventSeries> batches, CancellationToken cancellationToken = default) =>
        Write(path, batches, columns: null, numbered: false, cancellationToken);

    /// <summary>
    /// Writes each scored event's intensity, residual and exogenous share. The order of tied events means nothing,
    /// so their rows are sorted, by type and then by residual, and the file does not depend on it.
    /// </summary>
    internal static void WriteResiduals(string path, ModelScore score, CancellationToken cancellation) => TextFiles.Write(path, writer =>
        {
            writer.WriteLine($"time,type,intensity,residual,exogenous{(score.Episodes.Count > 1 ? "," + TableHeader.EpisodeColumn : "")}");
            int[] next = new int[score.Types.Count];
            List<(TypeScore Type, int At)> tied = [];
            foreach ((int index, EventSeries episode) in score.Episodes.Index())
            {
                foreach (
                    int row in episode.Stretches.SelectMany(stretch =>
                        Enumerable.Range(stretch.FirstRow, stretch.EndRow - stretch.FirstRow)
                    )
                )
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (episode.Codes[row] is not EventSeries.NoType and short code)
                    {
                        tied.Add((score.Types[code], next[code]++));
                    }

                    if (row + 1 == episode.Rows || episode.Times[row + 1] != episode.Times[row])
                    {
                        WriteTied(writer, episode, row, tied, score.Episodes.Count > 1 ? "," + Words.Exact(index + 1) : "");
                        tied.Clear();
                    }
                }
            }
        });

    private static void WriteTied(TextWriter writer, EventSeries episode, int row, List<(TypeScore Type, int At)> tied, string ending)
    {
        tied.Sort(
            (a, b) =>
                a.Type == b.Type
                    ? a.Type.Residuals.Span[a.At].CompareTo(b.Type.Residuals.Span[b.At])
                    : string.CompareOrdinal(a.Type.Type, b.Type.Type)
        );
        foreach ((TypeScore type, int at) in tied)
        {
            WriteTime(writer, episode, row);
            writer.WriteLine(
                $",{CellText.Write(type.Type)},{Words.Exact(type.Intensities.Span[at])},"
                    + $"{Words.Exact(type.Residuals.Span[at])},{Words.Exact(type.Exogenous.Span[at])}{ending}"
            );
        }
    }

    private static void Write(
        string path,
        IEnumerable<EventSeries> parts,
        string[]? columns,
        bool numbered,
        CancellationToken cancellation
    ) => TextFiles.Write(path, writer =>
        {
            foreach ((int index, EventSeries part) in parts.Index())
            {
                columns ??= [.. part.Columns.Select(column => column.Name)];
                if (index == 0)
                {
                    string[] own = numbered ? ["time", "type", TableHeader.EpisodeColumn] : ["time", "type"];
                    writer.WriteLine(
                        string.Join(
                            ',',
                            own.Concat(
                                columns.Select(name =>
                                    CellText.Write(own.Contains(name, StringComparer.OrdinalIgnoreCase) ? $"original_{name}" : name)
                                )
                            )
                        )
                    );
                }

                WriteRows(
                    writer,
                    part,
                    Array.ConvertAll(columns, name => ColumnOf(part, name)),
                    numbered ? "," + Words.Exact(index + 1) : "",
                    cancellation
                );
            }
        });

    /// <summary>Only days with a halt have the column for it.</summary>
    private static Column ColumnOf(EventSeries part, string name) =>
        name == EventSeries.HaltedColumn && !part.TryGetColumn(name, out _)
            ? new NumberColumn(name, part.Rows, _ => 0)
            : part.GetColumn(name);

    private static void WriteRows(TextWriter writer, EventSeries part, Column[] columns, string episode, CancellationToken cancellation)
    {
        string[] types = ["," + episode, .. part.Types.Select(type => $",{CellText.Write(type)}{episode}")];
        for (int row = 0; row < part.Rows; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            WriteTime(writer, part, row);
            writer.Write(types[part.Codes[row] + 1]);
            foreach (Column column in columns)
            {
                writer.Write(',');
                writer.Write(CellText.Write(column.TextAt(row)));
            }

            writer.Write('\n');
        }
    }

    private static void WriteTime(TextWriter writer, EventSeries series, int row)
    {
        Span<char> text = stackalloc char[32],
            whole = stackalloc char[32];
        double offset = series.Times[row];
        offset.TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
        if (offset is < 1e-4 or >= 1e15 || series.Origin < 0)
        {
            writer.Write(series.Origin == 0 && Math.Abs(offset) < 1e-9 ? text[..length] : TimeText.Exact(series.Clock(offset)));
            return;
        }

        // The origin is a whole number, so it changes only the digits before the point.
        (series.Origin + (long)offset).TryFormat(whole, out int digits, default, CultureInfo.InvariantCulture);
        writer.Write(whole[..digits]);
        writer.Write(text[..length].IndexOf('.') is >= 0 and int point ? text[point..length] : default);
    }
}
