using System.Runtime.CompilerServices;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>
/// The rows of data under a header. Units, totals and repeats of the header are passed over, and counted as read and skipped.
/// </summary>
/// <param name="file">The rows.</param>
/// <param name="names">The header.</param>
/// <param name="time">The column of times.</param>
/// <param name="hasRows">Whether the reader stands on the row after the header.</param>
/// <param name="reading">Where counts and notes go.</param>
internal sealed class DataRows(RowReader file, string[] names, int time, bool hasRows, Reading reading)
{
    private bool _isStarted,
        _hasData;

    /// <summary>What a row of units says of the times.</summary>
    public string? TimeUnit { get; private set; }

    /// <summary>The rows after a header whose place is known. The reader has not been moved yet.</summary>
    public static DataRows After(RowReader file, int headerRows, string[] names, int time, Reading reading)
    {
        try
        {
            for (int row = 0; row < headerRows && file.MoveNext(); row++)
            {
                file.EmptyLines = 0;
            }

            if (headerRows > 1)
            {
                reading.Note($"{file.Path}: the header is on line {Words.Count(file.Line)}, and the text above it was passed over.");
            }

            return new DataRows(file, names, time, file.MoveNext(), reading);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        for (bool more = _isStarted ? file.MoveNext() : hasRows; more; more = file.MoveNext())
        {
            _isStarted = true;
            if ((file[time] is not [>= '0' and <= '9', ..] || IsSummedTotal()) && Reason() is { } reason)
            {
                reading.Rows.LeaveOut(reason);
                continue;
            }

            if (file.Count != names.Length)
            {
                file.CheckWidth(names);
            }

            return _hasData = true;
        }

        reading.Rows.LeaveOut("emptyOrComment", file.EmptyLines);
        return false;
    }

    private string? Reason()
    {
        ReadOnlySpan<char> cell = file[time];
        if (cell.ContainsAnyInRange('0', '9') && !cell.Equals(names[time], StringComparison.Ordinal) && !IsSummedTotal())
        {
            return null;
        }

        string[] cells = file.Cells();
        (string Key, string Words)? found =
            cell.Equals(names[time], StringComparison.OrdinalIgnoreCase) && !cell.IsEmpty ? ("repeatedHeader", "a repeat of the header")
            : IsTotal(cells.FirstOrDefault(each => each.Length > 0)) ? ("total", "a row of totals")
            : cells[0] == "END" && _hasData ? ("trailer", "the trailer")
            : !_hasData && TimeUnit is null && IsUnit(cell.ToString()) && !cells.Any(CellText.IsTime) ? ("units", "a row of units")
            : null;
        if (found is { Key: "units" })
        {
            TimeUnit = cell.ToString();
        }

        if (found is { } odd && !reading.Rows.HasSkipped(odd.Key))
        {
            reading.Note($"{file.Path}, {file.LineWord} {Words.Exact(file.Line)}: {odd.Words} was passed over.");
        }

        return found?.Key;
    }

    /// <summary>A spreadsheet may sum the times too. Its empty cells then tell the row from an event whose type is "total".</summary>
    private bool IsSummedTotal() => time > 0 && file is DelimitedReader && IsTotal(file[0]) && file.Cells().Contains("");

    private static bool IsTotal(ReadOnlySpan<char> cell) =>
        cell.TrimEnd(':') is "Total" or "TOTAL" or "total" or "Totals" or "Grand Total" or "Sum" or "SUM";

    private static bool IsUnit(string cell) =>
        cell is "" or "-" or "UTC" or ['[' or '(', ..]
        || TimeText.UnitInName(cell) is not null
        || TimeText.Unit(cell) is not null
        || cell.Contains("mm", StringComparison.OrdinalIgnoreCase);
}
