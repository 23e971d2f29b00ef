using System.Runtime.CompilerServices;
using Hawkline.Data.Clocks;
using Hawkline.Data.Rows;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Tables;

/// <summary>
/// A table's rows of data, gathered by column. A row that brings anything new or odd is read on its own, and the plain rows after it
/// are read a column at a time, which is several times quicker and gives the same.
/// </summary>
/// <param name="file">The rows.</param>
/// <param name="header">Which column is which.</param>
/// <param name="expectedRows">How many rows are likely to come, or 0.</param>
internal sealed class TableBody(RowReader file, TableHeader header, int expectedRows)
{
    private readonly ChunkedList<double> _times = new(expectedRows);
    private readonly double[] _timesAhead = new double[PlainRun.Most];

    /// <summary>The episode of the last row, and its cell in the column of episodes.</summary>
    private TableEpisode? _episode;
    private string _key = "";

    /// <summary>How many lines to try at once. It follows the length of the last run, since those read past an odd one are lost.</summary>
    private int _linesAhead = 1;

    public OrderedDictionary<string, TableEpisode> Episodes { get; } = [];

    public Cells Types { get; } = new(expectedRows);

    /// <summary>The columns of <see cref="TableHeader.Values"/>.</summary>
    public Cells[] Values { get; } = Array.ConvertAll(header.Values, _ => new Cells(expectedRows));

    public RowLines Lines { get; } = new(file.Path, file.LineWord);

    /// <summary>Adds the reader's current row, and moves on over the plain rows after it, which it adds too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(TimeColumn times)
    {
        TableEpisode episode = EpisodeOfRow(times);
        AddRow(episode);
        while (file is DelimitedReader text && file.Count == header.Names.Length && text.TryAhead(_linesAhead, out PlainRun run))
        {
            (int lines, int tried) = (ReadAhead(run, episode.Clock), _linesAhead);
            _linesAhead = lines == run.Lines && lines < tried ? tried : Math.Min(PlainRun.Most, (2 * lines) + 1);
            if (lines > 0)
            {
                AddAhead(episode, lines);
                text.Skip(lines);
            }

            if (lines < tried)
            {
                return;
            }
        }
    }

    private TableEpisode EpisodeOfRow(TimeColumn times)
    {
        bool isWhole = header.Episode < 0;
        if (_episode is null || (!isWhole && !file[header.Episode].SequenceEqual(_key)))
        {
            _key = isWhole ? "" : file[header.Episode].ToString();
            _episode = Episodes[_key] = Episodes.GetValueOrDefault(_key) ?? new TableEpisode(new TableClock(times, file), _times);
        }

        return _episode;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(TableEpisode episode)
    {
        Lines.Add(Types.Count, file.Line);
        episode.Add([episode.Clock.Offset()], file.Line);
        ReadOnlySpan<char> type = header.Type < 0 ? EventSeries.OnlyType : file.Label(header.Type);
        if (!Types.TryAddLabel(type, header.Type >= 0 && file.IsWritten(header.Type, type)))
        {
            throw TooManyTypes();
        }

        for (int value = 0; value < Values.Length; value++)
        {
            Values[value].Add(file, header.Values[value]);
        }
    }

    /// <summary>How many lines of the run every column can take as they stand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadAhead(in PlainRun run, TableClock clock)
    {
        int lines = clock.ReadAhead(run, _timesAhead.AsSpan(0, header.Time > 0 || header.Episode >= 0 ? OfEpisode(run) : run.Lines));
        lines = header.Type < 0 ? lines : Types.ReadAhead(run, header.Type, lines);
        for (int value = 0; value < Values.Length && lines > 0; value++)
        {
            lines = Values[value].ReadAhead(run, header.Values[value], lines);
        }

        return lines;
    }

    /// <summary>How many lines stay in the episode, and start as neither a comment nor a row of totals can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int OfEpisode(in PlainRun run)
    {
        (int line, int lines) = (0, header.Episode < 0 || file.IsWritten(header.Episode, _key) ? run.Lines : 0);
        while (
            line < lines
            && run[line, 0] is [(>= '0' and <= '9') or (>= 'a' and <= 'z' and not 't'), ..]
            && (header.Episode < 0 || run[line, header.Episode].SequenceEqual(_key))
        )
        {
            line++;
        }

        return line;
    }

    private void AddAhead(TableEpisode episode, int lines)
    {
        episode.Add(_timesAhead.AsSpan(0, lines), file.Line + 1);
        Types.AddAhead(lines);
        foreach (Cells cells in Values)
        {
            cells.AddAhead(lines);
        }
    }

    private InputException TooManyTypes() =>
        file.Fault(
            $"column {Words.Quote(header.Names[header.Type])} has more than the limit of {Words.Count(Limits.Types)} types. "
                + $"If it holds prices or sizes, name the right column with {OptionName.TypeColumn}."
        );
}
