using System.Globalization;
using Hawkline.Text;

namespace Hawkline.Models.Specs;

/// <summary>Reads the spec language, which docs/models.md describes.</summary>
internal static class SpecParser
{
    private const int MostTerms = 100;

    private static readonly string[] Keys = ["kernel", "kernel-state", "baseline", "factor", "cross"];

    public static ModelSpec Parse(string text)
    {
        List<SpecText> given = SplitWords(new SpecText(text, text));
        var words = new OrderedDictionary<string, SpecText>();
        if (given[0].Around('=') is null)
        {
            string preset = Preset.Expand(given[0].Text)
                ?? throw given[0]
                    .Fault(
                        $"{Words.Quote(given[0].Text)} is not a preset. "
                            + "Use one such as std-3 or msd-I-S1-3 ('hawkline models' lists them), or words such as kernel=2*exp."
                    );
            words = ReadWords(SplitWords(given[0].Replaced(preset)));
            given.RemoveAt(0);
        }

        foreach ((string key, SpecText value) in ReadWords(given))
        {
            words[key] = value;
        }

        if (!words.ContainsKey("kernel"))
        {
            words.Insert(0, "kernel", new SpecText("exp", text));
        }

        (string[] expColumns, string? tableColumn) = ReadFactor(words.GetValueOrDefault("factor"));
        return new ModelSpec(text, string.Join(' ', words.Select(word => $"{word.Key}={word.Value.Text}")))
        {
            Terms = ReadKernel(words["kernel"]),
            KernelState = words.GetValueOrDefault("kernel-state")?.Column(),
            BaselineState = ReadBaseline(words.GetValueOrDefault("baseline")),
            ExpColumns = expColumns,
            TableColumn = tableColumn,
            Cross =
                words.GetValueOrDefault("cross") is not { Text: not "all" } cross
                || (cross.Text == "none" ? false : throw cross.Fault($"cross is {Words.Quote(cross.Text)}. Use none or all.")),
        };
    }

    /// <summary>A space parts words, unless it stands beside a sign, as in <c>kernel = exp + exp</c>.</summary>
    private static List<SpecText> SplitWords(SpecText spec) =>
        spec.Split(at =>
            char.IsWhiteSpace(spec.Text[at])
            && !char.IsWhiteSpace(spec.Text[at - 1])
            && spec.Text[at - 1] is not ('=' or '+' or '*')
            && spec.Text.AsSpan(at).TrimStart()[0] is not ('=' or '+' or '*' or '(')
        );

    private static OrderedDictionary<string, SpecText> ReadWords(List<SpecText> pieces)
    {
        var words = new OrderedDictionary<string, SpecText>();
        foreach (SpecText piece in pieces)
        {
            (SpecText key, SpecText value) = piece.Around('=')
                ?? throw piece.Fault($"{Words.Quote(piece.Text)} is not a word. Write name=value, and put a preset first.");
            if (!Keys.Contains(key.Text))
            {
                throw key.Fault($"the word {Words.Quote(key.Text)} is not known. Use one of: {Words.List(Keys)}.");
            }

            if (!words.TryAdd(key.Text, value))
            {
                throw key.Fault($"{key.Text} is given twice. Keep one.");
            }
        }

        return words;
    }

    private static List<TermSpec> ReadKernel(SpecText kernel)
    {
        List<TermSpec> terms = [];
        foreach (SpecText piece in kernel.Text == "none" ? [] : kernel.Split('+'))
        {
            (int count, SpecText term) = piece.Around('*') is var (left, right) ? (ReadCount(left), right) : (1, piece);
            (string kind, List<SpecText> arguments) = term.Call();
            TermSpec[] read = kind == "grid" ? ReadGrid(term, arguments) : [ReadTerm(term, kind, arguments)];
            terms.AddRange(Enumerable.Repeat(read, count).SelectMany(each => each));
            if (terms.Count > MostTerms)
            {
                throw piece.Fault($"the kernel has too many terms. Use at most {Words.Count(MostTerms)}.");
            }

            if (terms.Where(each => each.Decay is not null).CountBy(each => each.Decay!.Value).Any(same => same.Value > 1))
            {
                throw piece.Fault("two terms have the same fixed decay, so their weights cannot be told apart. Give each its own.");
            }
        }

        return terms;
    }

    private static int ReadCount(SpecText count) =>
        int.TryParse(count.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value is >= 1 and <= MostTerms
            ? value
            : throw count.Fault(
                $"the number of terms is {Words.Quote(count.Text)}. Give a whole number from 1 to {Words.Count(MostTerms)}."
            );

    private static TermSpec ReadTerm(SpecText piece, string kind, List<SpecText> arguments)
    {
        CheckKind(piece, kind);
        var term = new TermSpec();
        var named = new HashSet<string>();
        foreach (SpecText argument in arguments)
        {
            (SpecText name, SpecText value) = argument.Around('=')
                ?? throw argument.Fault($"{Words.Quote(argument.Text)} has no name. Write it as in exp(decay=10).");
            term = (name.Text, value.Text) switch
            {
                _ when !named.Add(name.Text) => throw name.Fault($"{name.Text} is given twice. Keep one."),
                ("decay", "shared") => term with { Sharing = DecaySharing.All },
                ("decay", "per-target") => term with { Sharing = DecaySharing.PerTarget },
                ("decay", _) when !Words.TryNumber(value.Text, out _) => throw value.Fault(
                    $"decay is {Words.Quote(value.Text)}. Give a rate per second (200 for a time scale of 5ms), or shared, or per-target."
                ),
                ("decay", _) => term with { Decay = value.Number("decay", Require.Positive) },
                ("weight", _) => term with { Weight = value.Number("weight", Require.NotNegative) },
                _ => throw name.Fault($"exp has no parameter {Words.Quote(name.Text)}. Use decay or weight."),
            };
        }

        return term;
    }

    private static TermSpec[] ReadGrid(SpecText piece, List<SpecText> arguments)
    {
        if (arguments is not ([_, _, _, _] or [_, _, _, _, { Text: "log" }]))
        {
            throw piece.Fault("this grid is not complete. Write it as in grid(exp,6,100us,10s,log).");
        }

        CheckKind(arguments[0], arguments[0].Text);
        (int count, double low, double high) = (ReadCount(arguments[1]), ReadDuration(arguments[2]), ReadDuration(arguments[3]));
        if (count > 1 && low >= high)
        {
            throw arguments[3].Fault("the grid's last time scale is not above its first. Give the shorter one first.");
        }

        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(index => (double)index / Math.Max(1, count - 1))
                .Select(share => new TermSpec(
                    1 / (arguments.Count == 5 ? low * Math.Pow(high / low, share) : low + ((high - low) * share))
                )),
        ];
    }

    private static double ReadDuration(SpecText piece) =>
        TimeText.TryParse(piece.Text, out decimal seconds) && seconds > 0
            ? TimeText.ToDouble(seconds)
            : throw piece.Fault($"{Words.Quote(piece.Text)} is not a duration above zero. Write it as in 20us, 5ms or 30m.");

    private static void CheckKind(SpecText piece, string kind)
    {
        if (kind != "exp")
        {
            throw piece.Fault($"the kernel kind {Words.Quote(kind)} is not known. Use exp, as in kernel=3*exp, or kernel=none.");
        }
    }

    private static string? ReadBaseline(SpecText? baseline) =>
        baseline?.Call() switch
        {
            null or ("constant", []) => null,
            ("state", [{ } column]) => column.Column(),
            _ => throw baseline!.Fault($"the baseline {Words.Quote(baseline.Text)} is not known. Use constant or state(COLUMN)."),
        };

    private static (string[] ExpColumns, string? TableColumn) ReadFactor(SpecText? factor) =>
        factor?.Call() switch
        {
            null or ("none", []) => ([], null),
            ("exp", { Count: > 0 } columns) => columns.DistinctBy(column => column.Text, StringComparer.OrdinalIgnoreCase).Count()
            == columns.Count
                ? ([.. columns.Select(column => column.Column())], null)
                : throw factor!.Fault("the factor names a column twice. Keep one."),
            ("table", [{ } column]) => ([], column.Column()),
            _ => throw factor!.Fault($"the factor {Words.Quote(factor.Text)} is not known. Use exp(COLUMN,...), table(COLUMN) or none."),
        };
}
