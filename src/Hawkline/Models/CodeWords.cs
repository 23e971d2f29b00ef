using System.Text.RegularExpressions;
using Hawkline.Events;
using Hawkline.Events.Columns;
using Hawkline.Events.Encodings;
using Hawkline.Text;

namespace Hawkline.Models;

/// <summary>
/// The values of coded columns in words, for pages and printed text: <c>spread_s1 = -1</c> is "spread up to 13 ticks". Files and JSON
/// keep the codes.
/// </summary>
/// <param name="encodings">The rules that were learnt. Without its rule, <c>spread_s1</c> is only narrow or wide.</param>
internal sealed partial class CodeWords(IReadOnlyList<LearntEncoding> encodings)
{
    private const string AboveMedian = "spread_s1",
        AboveOneTick = "spread_s2",
        Frequency = "spread_s3";

    public CodeWords(HawkesModel model)
        : this(model.Data.Encodings) { }

    /// <summary>For several days at once, each of which has its own rules.</summary>
    public static CodeWords General { get; } = new([]);

    /// <summary>Whether the column's only values are −1 and 1.</summary>
    public static bool IsSign(string column) => Plain(column) is AboveMedian or AboveOneTick;

    /// <summary>What a column is called beside its values' words.</summary>
    public static string Title(string column) =>
        Plain(column) == Frequency ? $"{column} (-1 is the rarest spread, 1 the commonest)" : column;

    /// <summary>A value's words, or else the number.</summary>
    public string Value(string column, double value) => Meaning(column, value) ?? Words.Short(value);

    /// <summary>A value's words, or else "column = value".</summary>
    public string Equation(string column, double value) => Meaning(column, value) ?? $"{column} = {Words.Short(value)}";

    /// <summary>A label's words, or else the label. The column may be a product.</summary>
    public string Label(string column, string label)
    {
        (string[] columns, string[] labels) = (ColumnExpression.Parts(column), label.Split(ProductColumn.Sign));
        string?[] meanings = [.. columns.Zip(labels, (name, text) => Words.TryNumber(text, out double code) ? Meaning(name, code) : null)];
        return columns.Length != labels.Length || Array.TrueForAll(meanings, meaning => meaning is null)
            ? label
            : string.Join(", ", meanings.Select((meaning, at) => meaning ?? $"{columns[at]} = {labels[at]}"));
    }

    /// <summary>A regime's name or key, or a sentence that holds some, with words in place of each code.</summary>
    public string Reword(string text) =>
        CodedValue()
            .Replace(text, match =>
            {
                (string column, string label) = (match.Groups["column"].Value, match.Groups["label"].Value);
                string words =
                    label.Length > 0 ? Label(column, label)
                    : Plain(column) == Frequency ? Whose(column, match.Groups["end"].Value == "low" ? "rare spread" : "common spread")
                    : Meaning(column, match.Groups["end"].Value == "low" ? -1 : 1) ?? label;
                return words == label ? match.Value : words;
            });

    /// <summary>A sentence for each coded column among these, which a reader of its coefficients or labels needs.</summary>
    public IEnumerable<string> Legend(IEnumerable<string> columns) =>
        columns.SelectMany(ColumnExpression.Inputs).Distinct().Select(Legend).OfType<string>();

    [GeneratedRegex(
        @"(?<![\w*.:])(?<column>([\w:]+\*)*([\w.-]+:)?spread_s[123](\*[\w:]+)*) (= (?<label>[^\s,;)]*[^\s,;:).])|(?<end>low|high)\b)",
        RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: -1
    )]
    private static partial Regex CodedValue();

    private static string Plain(string column) => JointSeries.Split(column).Plain;

    /// <summary>Names the instrument, if the column does.</summary>
    private static string Whose(string column, string words) =>
        JointSeries.Split(column).Instrument is [.. { } instrument, _] ? $"{words} in {instrument}" : words;

    private static string Ticks(double spread) => $"{Words.Exact(Math.Round(spread, 4))} tick{(spread == 1 ? "" : "s")}";

    private static string Side(double threshold, double code) =>
        $"spread {(code > 0 ? "over" : threshold == 1 ? "of" : "up to")} {Ticks(threshold)}";

    private static string Cuts(string source, double[] edges) =>
        edges.Length == 0 ? $"{source} has one bin" : $"{source} is cut at {Words.List(edges.Select(Words.Exact))}";

    private LearntEncoding? Rule(string column) => encodings.FirstOrDefault(encoding => encoding.Name == column);

    private string? Legend(string column) =>
        IsSign(column) ? $"{column} is -1 for a {Meaning(column, -1)}, and 1 for a {Meaning(column, 1)}."
        : Plain(column) == Frequency ? $"{column} runs from -1 for the rarest spread to 1 for the commonest."
        : Rule(column) is QuantileEncoding rule
            ? $"{column} numbers the bins of {string.Join(" and ", rule.Sources)} from the smallest: "
                + $"{string.Join("; ", rule.Sources.Zip(rule.Edges, Cuts))}."
        : null;

    private string? Meaning(string column, double code) => PlainMeaning(column, code) is { } words ? Whose(column, words) : null;

    private string? PlainMeaning(string column, double code) =>
        (Plain(column), code, Rule(column)) switch
        {
            (AboveMedian, -1 or 1, ThresholdEncoding rule) when Plain(rule.Sources[0]) == "spread" => Side(rule.Threshold, code),
            (AboveMedian, -1 or 1, null) => code > 0 ? "wide spread" : "narrow spread",
            (AboveMedian, -1 or 1, ThresholdEncoding rule) =>
                $"{rule.Sources[0]} {(code > 0 ? "over" : "up to")} {Words.Exact(rule.Threshold)}",
            (AboveOneTick, -1 or 1, _) => Side(1, code),
            (Frequency, -1, _) => "rarest spread",
            (Frequency, _, FrequencyEncoding rule) when Plain(rule.Sources[0]) == "spread" => SpreadOf(rule, code),
            (Frequency, 1, _) => "commonest spread",
            _ => null,
        };

    /// <summary>The code may have been rounded to three digits.</summary>
    private static string? SpreadOf(FrequencyEncoding rule, double code) =>
        rule.Values.Where((_, at) => Words.Short(rule.Codes[at]) == Words.Short(code)).ToArray() is [double spread]
            ? (code == 1 ? $"commonest spread ({Ticks(spread)})" : $"spread of {Ticks(spread)}")
            : null;
}
