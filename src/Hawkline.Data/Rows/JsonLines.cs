using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Rows;

/// <summary>
/// A file with a JSON object on each line. Each key is a column, in the order that they first appear, and a nested object's keys follow
/// its own after a dot. Numbers stay as they are written, so that no digit is lost.
/// </summary>
internal sealed partial class JsonLines(Source source, Reading reading, string[] knownNames) : IDisposable
{
    private readonly DecodedText _text = new(source.Name, source.Open(reading), reading);
    private readonly Dictionary<string, int> _columns = knownNames.Index().ToDictionary(name => name.Item, name => name.Index);

    /// <summary>For each column, the last line that had it, and where its text is in <see cref="_values"/>.</summary>
    private readonly List<(int Line, int Start, int Length)> _cells = [.. knownNames.Select(_ => (0, 0, 0))];
    private readonly ArrayBufferWriter<char> _line = new(),
        _values = new();
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private char[] _key = new char[256];
    private bool _afterReturn;

    public List<string> Names { get; } = [.. knownNames];

    /// <summary>The keys that held a list, which is no cell.</summary>
    public SortedSet<string> Lists { get; } = new(StringComparer.Ordinal);

    public int Line { get; private set; }

    /// <summary>The lines of the last <see cref="MoveNext"/> that were blank or comments.</summary>
    public int Passed { get; private set; }

    /// <summary>The current line's cell, which is empty for a key that it lacks.</summary>
    public ReadOnlySpan<char> this[int column] =>
        column < _cells.Count && _cells[column] is var cell && cell.Line == Line
            ? _values.WrittenSpan.Slice(cell.Start, cell.Length).Trim()
            : default;

    public bool MoveNext()
    {
        for (Passed = 0; ReadLine(); Passed++)
        {
            if ((Line & 0xFFFF) == 0)
            {
                reading.Reach(_text.Fraction);
            }

            ReadOnlySpan<char> line = _line.WrittenSpan.Trim().Trim("\ufeff\u001a\u001e,");
            if (line is not ([] or ['#', ..] or ['/', '/', ..] or ['`', '`', '`', ..]))
            {
                Parse(line);
                return true;
            }
        }

        return false;
    }

    public void Dispose() => _text.Dispose();

    /// <summary>A string, or what Python writes for a number that is not finite, though JSON has no such thing.</summary>
    [GeneratedRegex("""
        "(?:[^"\\]|\\.)*"?|NaN|-?Infinity
        """, RegexOptions.None, matchTimeoutMilliseconds: -1)]
    private static partial Regex StringOrNotFinite();

    private static string Respell(Match match) =>
        match.Value switch
        {
            "NaN" => "null",
            ['"', ..] => match.Value,
            _ => $"\"{match.Value}\"",
        };

    private bool ReadLine()
    {
        _line.ResetWrittenCount();
        Line++;
        while (_text.Start < _text.End || _text.Fill())
        {
            _text.Start += _afterReturn && _text.Characters[_text.Start] == '\n' ? 1 : 0;
            ReadOnlySpan<char> ready = _text.Characters.AsSpan(_text.Start.._text.End);
            int end = ready.IndexOfAny('\n', '\r');
            _line.Write(end < 0 ? ready : ready[..end]);
            (_text.Start, _afterReturn) = (end < 0 ? _text.End : _text.Start + end + 1, end >= 0 && ready[end] == '\r');
            if (_line.WrittenCount > Limits.LineLength)
            {
                throw Fault($"the line is longer than the limit of {Words.Count(Limits.LineLength)} characters. {Signatures.JsonMend}");
            }

            if (end >= 0)
            {
                return true;
            }
        }

        return _line.WrittenCount > 0;
    }

    private void Parse(ReadOnlySpan<char> line)
    {
        bool isStandard = !line.Contains("NaN", StringComparison.Ordinal) && !line.Contains("Infinity", StringComparison.Ordinal);
        _bytes.ResetWrittenCount();
        _values.ResetWrittenCount();
        Encoding.UTF8.GetBytes(isStandard ? line : StringOrNotFinite().Replace(line.ToString(), Respell), _bytes);
        _key = _key.Length > _bytes.WrittenCount ? _key : new char[2 * _bytes.WrittenCount];
        var options = new JsonReaderOptions { AllowTrailingCommas = true, MaxDepth = Limits.JsonDepth };
        var json = new Utf8JsonReader(_bytes.WrittenSpan, options);
        try
        {
            if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
            {
                throw Fault($"{Words.Quote(line)} is not a JSON object. Put one event's object on each line.");
            }

            ReadObject(ref json, prefix: 0);

            // Anything after the object makes this throw.
            json.Read();
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw Fault(
                line is "{"
                    ? "this is a JSON document over several lines, and not JSON Lines. If it is a model, check the order of the arguments. "
                        + Signatures.JsonMend
                : json.CurrentDepth >= Limits.JsonDepth - 1
                    ? $"the object is nested deeper than the limit of {Words.Count(Limits.JsonDepth)}. Flatten it."
                : $"{Words.Quote(line)} is not one whole JSON object; it goes wrong after byte {Words.Count(json.BytesConsumed)}. "
                    + "Put one object on each line, as jq -c does. If the file was cut off, fetch it again or remove this line."
            );
        }
    }

    private void ReadObject(ref Utf8JsonReader json, int prefix)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            int length = prefix + json.CopyString(_key.AsSpan(prefix));
            json.Read();
            if (json.TokenType == JsonTokenType.StartObject)
            {
                _key[length] = '.';
                ReadObject(ref json, length + 1);
            }
            else if (json.TokenType == JsonTokenType.StartArray)
            {
                if (Lists.Count < Limits.Columns)
                {
                    Lists.Add(new string(_key, 0, length));
                }

                json.Skip();
            }
            else
            {
                ReadCell(ref json, ColumnOf(_key.AsSpan(0, length).Trim()));
            }
        }
    }

    private void ReadCell(ref Utf8JsonReader json, int column)
    {
        if (_cells[column].Line == Line)
        {
            throw Fault($"the key {Words.Quote(Names[column])} is given twice. Remove or rename one.");
        }

        int start = _values.WrittenCount;
        if (json.TokenType == JsonTokenType.String)
        {
            _values.Advance(json.CopyString(_values.GetSpan(json.ValueSpan.Length)));
        }
        else if (json.TokenType == JsonTokenType.Number)
        {
            Encoding.UTF8.GetChars(json.ValueSpan, _values);
        }
        else if (json.TokenType != JsonTokenType.Null)
        {
            _values.Write(StoredNumber.FormatFlag(json.GetBoolean()).AsSpan());
        }

        _cells[column] = (Line, start, _values.WrittenCount - start);
    }

    private int ColumnOf(ReadOnlySpan<char> key)
    {
        if (_columns.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out int column))
        {
            return column;
        }

        if (Names.Count == Limits.Columns)
        {
            throw Fault($"there are more keys than the limit of {Words.Count(Limits.Columns)} columns. {Signatures.JsonMend}");
        }

        Names.Add(key.ToString());
        _cells.Add(default);
        return _columns[Names[^1]] = Names.Count - 1;
    }

    private InputException Fault(string problem) => InputException.At(source.Name, Line, problem);
}
