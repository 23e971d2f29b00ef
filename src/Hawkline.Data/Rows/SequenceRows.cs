using System.Text;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>A file with one sequence of times on each line, as a table of episodes and times. A line may be of any length.</summary>
internal sealed class SequenceRows : RowReader
{
    /// <summary>Rows of one width are taken for sequences from this width on, which few tables of rising numbers have.</summary>
    private const int Wide = 8;

    private const int LongestNumber = 64;

    private const string Gaps = " \t;,|\"";

    private static readonly string[] Header = [ColumnNames.Episode, "time"];

    private readonly DecodedText _text;
    private readonly bool _hasDecimalCommas;
    private readonly StringBuilder _word = new();
    private readonly string[] _cells = [.. Header];
    private int _nextLine = 1,
        _sequences;
    private char _last = '\n';

    private SequenceRows(string path, DecodedText text, bool hasDecimalCommas)
        : base(path) => (_text, _hasDecimalCommas, Line, Count) = (text, hasDecimalCommas, -1, Header.Length);

    public override Sample Sample { get; } = new(' ', [Header]);

    public override ReadOnlySpan<char> this[int index] => _cells[index];

    /// <summary>The rows, or null unless the file has no header, and its first lines are each numbers in rising order.</summary>
    public static SequenceRows? Open(Source source, Reading reading)
    {
        bool namesColumns = reading.Given is not { Header: null, TimeColumn: null, TypeColumn: null, EpisodeColumn: null };
        if (namesColumns || source.ContentOf(reading) != Content.Text)
        {
            return null;
        }

        using var head = new DecodedText(source.Name, source.OpenHead(reading), reading.Quiet());
        string[] lines = [.. Sample.LinesOf(head.Head, out _)];
        bool commas = reading.Options.DecimalMark == DecimalMark.Comma || lines.Any(HasDecimalCommas);
        return AreSequences(lines, commas, isCut: head.Head.Length >= Source.Block / 4)
            ? new SequenceRows(source.Name, new DecodedText(source.Name, source.Open(reading), reading), commas)
            : null;
    }

    public override bool MoveNext()
    {
        if (Line < 0)
        {
            Line = 0;
            return true;
        }

        _word.Clear();
        for (bool isComment = false; _text.Start < _text.End || _text.Fill(); _last = _text.Characters[_text.Start++])
        {
            char sign = _text.Characters[_text.Start];
            bool isBreak = sign is '\n' or '\r';
            isComment = !isBreak && (isComment || sign == '#');
            if (!isBreak && !isComment && !IsGap(sign, _hasDecimalCommas))
            {
                Append(sign);
            }
            else if (_word.Length > 0)
            {
                break;
            }
            else if (isBreak && (sign, _last) != ('\n', '\r'))
            {
                EmptyLines += _nextLine++ == Line ? 0 : 1;
            }
        }

        if (_word.Length > 0)
        {
            (_cells[0], _cells[1], Line) = (Line == _nextLine ? _cells[0] : Words.Exact(++_sequences), _word.ToString(), _nextLine);
        }

        return _word.Length > 0;
    }

    public override void Dispose() => _text.Dispose();

    private static bool IsGap(char sign, bool hasDecimalCommas) =>
        Gaps.Contains(sign, StringComparison.Ordinal) && !(sign == ',' && hasDecimalCommas);

    /// <summary>Whether something else parts the numbers, some of which have one comma inside them.</summary>
    private static bool HasDecimalCommas(string line) =>
        line.Split([' ', '\t', ';', '|'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } words
        && words.Any(word => word.Split(',') is [[_, ..], [_, ..]]);

    private void Append(char sign)
    {
        if (_word.Append(sign == ',' ? '.' : sign).Length > LongestNumber)
        {
            throw Fault(_nextLine, $"{Words.Quote(_word.ToString())} is no time. Put a space or a comma between times.");
        }
    }

    private static bool AreSequences(string[] lines, bool commas, bool isCut)
    {
        char[] gaps = [.. Gaps.Where(sign => IsGap(sign, commas))];
        List<double[]> rows = [];
        foreach ((int index, string line) in lines.Index())
        {
            string[] words = line.Split(gaps, StringSplitOptions.RemoveEmptyEntries);
            double[] times =
            [
                .. words
                    .SkipLast(isCut && index == lines.Length - 1 ? 1 : 0)
                    .Select(word => Words.TryNumber(word.Replace(',', '.'), out double time) ? time : double.NaN),
            ];
            if (!times.All(double.IsFinite) || times.Zip(times.Skip(1)).Any(pair => pair.First > pair.Second))
            {
                return false;
            }

            rows.AddRange(times.Length > 0 ? [times] : []);
        }

        // A table's rows have one width, unless the last is cut off, and its first column, of times or row numbers, rises.
        int widest = rows.Select(row => row.Length).DefaultIfEmpty().Max();
        double[] firsts = [.. rows.Select(row => row[0])];
        bool firstRises = firsts.Zip(firsts.Skip(1)).All(pair => pair.First <= pair.Second) && firsts.Distinct().Skip(1).Any();
        return widest >= 3 && (widest >= Wide || !firstRises || rows.SkipLast(rows.Count > 3 ? 1 : 0).Any(row => row.Length < widest));
    }
}
