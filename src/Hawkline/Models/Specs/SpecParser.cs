using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Impacts;
using Hawkline.Models.Parameters;
using Hawkline.Text;

namespace Hawkline.Models.Specs;

/// <summary>Reads the spec language, which docs/models.md describes.</summary>
internal static class SpecParser
{
    private const string OneBaseline = "a model has one baseline, so baselines cannot be added or multiplied. Keep one. "
        + "For rates by two columns of labels, use state(a*b).";

    private static readonly string[] Keys =
    [
        "kernel",
        "kernel-state",
        "baseline",
        "factor",
        "marks",
        "cross",
        "link",
        "symmetry",
        "penalty",
    ];

    public static ModelSpec Parse(string text)
    {
        List<SpecText> given = SplitWords(new SpecText(text, text));
        if (given[0].Text.Equals(ModelSpec.Market, StringComparison.OrdinalIgnoreCase))
        {
            // It refuses a word that a market does not take.
            _ = MarketSpec.Parse(text);
            return new ModelSpec(text, ModelSpec.Market) { DefaultScheme = MarketSpec.Scheme };
        }

        if (given[0].Text.Equals(ModelSpec.Auto, StringComparison.OrdinalIgnoreCase))
        {
            return given is [_, { } extra, ..]
                ? throw extra.Fault("auto chooses the whole model, so no word can follow it. Remove the rest.")
                : new ModelSpec(text, ModelSpec.Auto);
        }

        var words = new OrderedDictionary<string, SpecText>();
        string? scheme = null;
        if (given[0].Around('=') is null)
        {
            (string preset, scheme) = Preset.Expand(given[0].Text)
                ?? throw given[0]
                    .Fault(
                        $"{Words.Quote(given[0].Text)} is not a preset. "
                            + $"Use one such as std-3 or msd-I-S1-3 ({OptionName.ModelsCommand} lists them), "
                            + "or words such as kernel=2*exp."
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

        return Build(text, words, scheme);
    }

    private static ModelSpec Build(string text, OrderedDictionary<string, SpecText> words, string? scheme)
    {
        SpecText? baseline = words.GetValueOrDefault("baseline")?.Single(OneBaseline);
        var spec = new ModelSpec(text, string.Join(' ', words.Select(word => $"{word.Key}={word.Value.Text}")))
        {
            Terms = TermParser.Read(words["kernel"]),
            KernelState = words.GetValueOrDefault("kernel-state")?.Column(),
            Baseline = baseline is null ? ModelSpec.ConstantBaseline : ReadPart(baseline, "baseline", BaselineKind.Known),
            Factor = ReadProduct(words.GetValueOrDefault("factor"), "factor", FactorKind.Known),
            Marks = ReadProduct(words.GetValueOrDefault("marks"), "marks", ImpactKind.Known),
            Link = ReadChoice(words, "link", ["identity", "relu", "softplus(SCALE)"], Require.Positive),
            Mirror = ReadChoice(words, "symmetry", ["none", "mirror"], Require.Finite) is not null,
            Penalty = ReadChoice(
                words,
                "penalty",
                ["none", "lasso(STRENGTH)", "adaptive-lasso(STRENGTH)", "ridge(STRENGTH)", "smooth(STRENGTH)"],
                Require.NotNegative
            ),
            DefaultScheme = scheme,
            Cross =
                words.GetValueOrDefault("cross") is not { Text: not "all" } cross
                || (cross.Text == "none" ? false : throw cross.Fault($"cross is {Words.Quote(cross.Text)}. Use none or all.")),
        };
        return spec.Link is null && spec.Terms.Any(term => term.Weight < 0)
            ? throw words["kernel"].Fault("a weight is negative, which needs a link. Add link=relu or link=softplus.")
            : spec;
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
            if (piece.Split(at => piece.Text[at] is '+' or ',' or ';').Skip(1).FirstOrDefault(IsWord) is { } joined)
            {
                throw joined.Fault($"{Words.Quote(joined.Text)} is joined to the word before it. Part words with a space alone.");
            }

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

    private static bool IsWord(SpecText piece) => piece.Around('=') is var (key, _) && Keys.Contains(key.Text);

    /// <summary>Null if the spec lacks the word, or gives the first of its forms. The number in a form's bracket may be left out.</summary>
    private static Choice? ReadChoice(
        OrderedDictionary<string, SpecText> words,
        string word,
        string[] forms,
        Func<string, double, double> check
    )
    {
        if (words.GetValueOrDefault(word) is not { } given || given.Text == forms[0])
        {
            return null;
        }

        (string name, List<SpecText> arguments) = given.Call();
        return (Array.Find(forms[1..], form => form.Split('(')[0] == name)?.Split('(', ')'), arguments) switch
        {
            (not null, []) => new Choice(name),
            ([_, string noun, _], [{ } number]) => new Choice(name, number.Number(noun.ToLowerInvariant(), check)),
            _ => throw given.Fault($"{word} is {Words.Quote(given.Text)}, which is not known. Use one of: {Words.List(forms)}."),
        };
    }

    /// <summary>One part, or several joined by <c>*</c>. Null if the spec lacks the word, or says none.</summary>
    private static PartSpec? ReadProduct<T>(SpecText? product, string word, KindRegistry<T> kinds)
        where T : PartKind
    {
        List<PartSpec> members = [];
        foreach (SpecText piece in product is null or { Text: "none" } ? [] : product.Split('*'))
        {
            if (product!.Text.Length > 0 && (piece.Text is "" or "none"))
            {
                string fault = piece.Text == "none" ? "none" : "missing";
                throw piece.Fault($"a member of the product is {fault}. Name one, or remove the '*'.");
            }

            PartSpec member = ReadPart(piece.Single($"{word} cannot be a sum or a list. Multiply its members, with '*'."), word, kinds);
            IEnumerable<string> before = members.Where(other => other.Kind == member.Kind).SelectMany(other => other.Columns);
            members.Add(
                member.Columns.Intersect(before, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } twice
                    ? throw piece.Fault($"{word} has {member.Kind} of {Words.Quote(twice)} twice. Keep one.")
                    : member
            );
        }

        return PartSpec.Product(members);
    }

    private static PartSpec ReadPart<T>(SpecText part, string word, KindRegistry<T> kinds)
        where T : PartKind
    {
        (string name, List<SpecText> arguments) = part.Call();
        T kind =
            kinds.Find(name)
            ?? throw part.Fault(
                $"{word} is {Words.Quote(part.Text)}, which is not known. "
                    + $"Use {string.Join(", ", kinds.All.Select(each => each.Usage))}{(word == "baseline" ? "" : " or none")}."
            );
        PartSpec spec = kind.Parse(arguments) ?? throw part.Fault($"{Words.Quote(part.Text)} has the wrong arguments. Use {kind.Usage}.");
        return spec.Columns.Distinct(StringComparer.OrdinalIgnoreCase).Count() == spec.Columns.Count
            ? spec
            : throw part.Fault($"{word} names a column twice. Keep one.");
    }
}
