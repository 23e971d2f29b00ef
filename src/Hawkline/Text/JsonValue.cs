using System.Text;
using System.Text.Json;

namespace Hawkline.Text;

/// <summary>
/// A JSON value that knows its file, line and path, so that a message can point at it. The framework's trees keep no positions.
/// </summary>
internal sealed class JsonValue
{
    private readonly string _file;
    private readonly string _path;
    private readonly int _line;
    private readonly JsonTokenType _kind;
    private readonly string _text;
    private readonly OrderedDictionary<string, JsonValue> _members = [];
    private readonly List<JsonValue> _items = [];
    private bool _wasRead;

    private JsonValue(ref Utf8JsonReader reader, Lines lines, string file, string path, JsonValue? root = null)
    {
        Root = root ?? this;
        (_file, _path, _line, _kind) = (file, path, lines.At(reader.TokenStartIndex), reader.TokenType);
        if (reader.CurrentDepth >= Limits.JsonDepth)
        {
            throw InputException.At(
                file,
                _line,
                $"lists and objects are nested deeper than the limit of {Words.Count(Limits.JsonDepth)}. Check that it is a model file."
            );
        }

        _text = _kind == JsonTokenType.String ? reader.GetString()! : Encoding.UTF8.GetString(reader.ValueSpan);
        while (_kind == JsonTokenType.StartArray && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            _items.Add(new JsonValue(ref reader, lines, file, $"{path}[{Words.Exact(_items.Count)}]", Root));
        }

        while (_kind == JsonTokenType.StartObject && reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            string key = reader.GetString()!;
            reader.Read();
            var member = new JsonValue(ref reader, lines, file, path.Length == 0 ? key : $"{path}.{key}", Root);
            if (!_members.TryAdd(key, member))
            {
                throw member.Fault("this key is given twice. Keep one.");
            }
        }
    }

    /// <summary>The whole document.</summary>
    public JsonValue Root { get; }

    public IReadOnlyList<JsonValue> Items => _kind == JsonTokenType.StartArray ? _items : throw Expected("a list in [ ]");

    public IEnumerable<KeyValuePair<string, JsonValue>> Members =>
        _kind == JsonTokenType.StartObject ? _members : throw Expected("an object in { }");

    /// <summary>A string, or a number's own spelling, since labels such as 1 are often typed without quotes.</summary>
    public string Text => _kind is JsonTokenType.String or JsonTokenType.Number ? _text : throw Expected("text in quotes");

    public double Number =>
        _kind is JsonTokenType.Number or JsonTokenType.String && NumberText.TryParse(_text, out double value)
            ? value
            : throw Expected("a number");

    public int Integer => double.IsInteger(Number) && Math.Abs(Number) <= int.MaxValue ? (int)Number : throw Expected("a whole number");

    public decimal Time => TimeText.TryParse(Text, out decimal seconds) ? seconds : throw Expected("a time in seconds");

    public bool Boolean =>
        _kind is JsonTokenType.True or JsonTokenType.False ? _kind == JsonTokenType.True : throw Expected("true or false");

    public JsonValue this[string key] => Optional(key) ?? throw Fault($"the key \"{key}\" is missing. Add it.");

    /// <summary>Reads one document. Comments and trailing commas are allowed, since people write these files by hand.</summary>
    public static JsonValue Parse(string text, string file)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(
            Unfenced(text.TrimStart('\ufeff')).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n')
        );
        var reader = new Utf8JsonReader(
            bytes,
            new JsonReaderOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = Limits.JsonDepth + 1,
            }
        );
        var lines = new Lines(bytes);
        try
        {
            reader.Read();
            var root = new JsonValue(ref reader, lines, file, "");
            reader.Read();
            return root;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            int line = fault is JsonException { LineNumber: { } number } ? (int)number + 1 : lines.At(reader.TokenStartIndex);
            string cause = fault.Message.Split(". ")[0].TrimEnd('.');
            throw InputException.At(
                file,
                line,
                $"this is not valid JSON ({cause}). Check the quotes, commas and brackets, and that it is a model file. "
                    + "Quotes must be straight, and numbers need a decimal point."
            );
        }
    }

    /// <summary>The member, in any letter case, or null if it is missing or null.</summary>
    public JsonValue? Optional(string key)
    {
        _ = Members;
        JsonValue? member = _members.GetValueOrDefault(key)
            ?? _members.FirstOrDefault(other => other.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;
        if (member is null)
        {
            return null;
        }

        member._wasRead = true;
        return member._kind == JsonTokenType.Null ? null : member;
    }

    /// <summary>The member as a number that passes the check.</summary>
    public double Parameter(string key, Func<string, double, double> check) => this[key].Checked(key, check);

    /// <summary>The members as numbers that each pass the check.</summary>
    public KeyValuePair<string, double>[] Parameters(string noun, Func<string, double, double> check) =>
        [.. Members.Select(member => KeyValuePair.Create(member.Key, member.Value.Checked(noun, check)))];

    public double Checked(string name, Func<string, double, double> check)
    {
        double value = Number;
        return Build(() => check(name, value));
    }

    public string[] Texts() => [.. Items.Select(item => item.Text)];

    public double[] Numbers() => [.. Items.Select(item => item.Number)];

    /// <summary>Builds something from values that were already read, and gives this place to its complaint.</summary>
    public T Build<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (InputException fault)
        {
            throw Fault(fault.Message);
        }
    }

    /// <summary>Refuses a key that nothing has asked for, so that a misspelt part is not left out in silence.</summary>
    public void RefuseUnreadKeys(params string[] allowed)
    {
        foreach ((string key, JsonValue member) in _members)
        {
            if (!member._wasRead && member._kind != JsonTokenType.Null && key != "comment" && !allowed.Contains(key))
            {
                throw member.Fault($"the key {Words.Quote(key)} has no meaning here. Check its spelling, or name it \"comment\".");
            }
        }
    }

    /// <summary>Writes the value back as it was read. A number keeps its spelling.</summary>
    public void WriteTo(Utf8JsonWriter json)
    {
        switch (_kind)
        {
            case JsonTokenType.StartObject:
                json.WriteStartObject();
                foreach ((string key, JsonValue member) in _members)
                {
                    json.WritePropertyName(key);
                    member.WriteTo(json);
                }

                json.WriteEndObject();
                break;
            case JsonTokenType.StartArray:
                json.WriteStartArray();
                _items.ForEach(item => item.WriteTo(json));
                json.WriteEndArray();
                break;
            case JsonTokenType.String:
                json.WriteStringValue(_text);
                break;
            default:
                // A raw value would not be indented as the others are.
                JsonElement.Parse(_text).WriteTo(json);
                break;
        }
    }

    public InputException Fault(string problem) => InputException.At(_file, _line, _path.Length == 0 ? problem : $"in {_path}, {problem}");

    /// <summary>The text without the code fence that comes with a copy from a web page. Its lines keep their numbers.</summary>
    private static string Unfenced(string text) =>
        text.StartsWith("```", StringComparison.Ordinal) && text.AsSpan().IndexOfAny('\n', '\r') is >= 0 and int end
            ? text[end..].TrimEnd().TrimEnd('`')
            : text;

    private InputException Expected(string what) => Fault($"found {Words.Quote(_text)}. Write {what}.");

    /// <summary>Counts lines as the reader moves forward.</summary>
    private sealed class Lines(byte[] bytes)
    {
        private int _position;
        private int _line = 1;

        public int At(long position)
        {
            _line += bytes.AsSpan(_position, (int)position - _position).Count((byte)'\n');
            _position = (int)position;
            return _line;
        }
    }
}
