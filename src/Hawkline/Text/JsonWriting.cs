using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Hawkline.Text;

/// <summary>The shapes that Hawkline's JSON documents are made of.</summary>
internal static class JsonWriting
{
    /// <summary>
    /// One indented object. Labels such as <c>2+</c> stay readable, so the text must be escaped before it goes into a page.
    /// </summary>
    public static string Document(Action<Utf8JsonWriter> members)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (
            var json = new Utf8JsonWriter(
                buffer,
                new JsonWriterOptions
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan) + "\n";
    }

    public static void WriteObject(this Utf8JsonWriter json, string key, Action members)
    {
        json.WriteStartObject(key);
        members();
        json.WriteEndObject();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> members)
    {
        json.WriteStartArray(key);
        foreach (T item in items)
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>JSON has no infinity and no NaN, so those are null.</summary>
    public static void WriteNumberOrNull(this Utf8JsonWriter json, string key, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumber(key, number);
        }
        else
        {
            json.WriteNull(key);
        }
    }

    public static void WriteTime(this Utf8JsonWriter json, string key, decimal seconds)
    {
        json.WritePropertyName(key);
        json.WriteRawValue(TimeText.Exact(seconds));
    }

    public static void WriteNumbers(this Utf8JsonWriter json, string key, IEnumerable<KeyValuePair<string, double>> values)
    {
        json.WriteStartObject(key);
        foreach ((string name, double value) in values)
        {
            json.WriteNumberOrNull(name, value);
        }

        json.WriteEndObject();
    }

    public static void WriteList(this Utf8JsonWriter json, string key, IEnumerable<string> texts)
    {
        json.WriteStartArray(key);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    /// <summary>A list of numbers on one line, with null for any that is not finite.</summary>
    public static void WriteList(this Utf8JsonWriter json, string key, IEnumerable<double> values)
    {
        json.WritePropertyName(key);
        json.WriteRawValue(Line(values));
    }

    /// <summary>A list of lists of numbers, with a line for each.</summary>
    public static void WriteRows(this Utf8JsonWriter json, string key, IEnumerable<IEnumerable<double>> rows)
    {
        string indent = "\n" + new string(' ', 2 * json.CurrentDepth);
        json.WritePropertyName(key);
        json.WriteRawValue($"[{string.Join(',', rows.Select(row => $"{indent}  {Line(row)}"))}{indent}]");
    }

    private static string Line(IEnumerable<double> values) =>
        $"[{string.Join(", ", values.Select(value => double.IsFinite(value) ? Words.Exact(value) : "null"))}]";
}
