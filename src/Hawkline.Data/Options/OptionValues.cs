using System.Globalization;
using Hawkline.Estimation;
using Hawkline.Estimation.Branching;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Data.Options;

/// <summary>
/// Options given as text, by their names, as from a command line, a study file or another language's keywords. A name may have its
/// dashes or not. A value is text until it is asked for, and a wrong one then throws an <see cref="InputException"/> with its mend.
/// Each reader gives null for an option that was not given.
/// </summary>
/// <param name="given">The texts of each option that was given. Of several, the last counts, unless the option is repeated.</param>
public sealed class OptionValues(IReadOnlyDictionary<string, string[]> given)
{
    /// <summary>The text of a flag that is set. A flag that is not set is left out.</summary>
    public const string Set = "true";

    private readonly Dictionary<string, string[]> _given = given.ToDictionary(value => value.Key.TrimStart('-'), value => value.Value);

    /// <summary>The value of <see cref="OptionSpec.Seed"/>, or 1.</summary>
    public long Seed => Whole("seed", long.MinValue, long.MaxValue) ?? 1;

    /// <summary>From one text for each option.</summary>
    internal static OptionValues OfKeys(IReadOnlyDictionary<string, string> values) =>
        new(values.ToDictionary(value => value.Key, value => new[] { value.Value }));

    /// <summary>The options of <see cref="OptionSpec.Window"/> and <see cref="OptionSpec.Reading"/>, over a model's settings.</summary>
    /// <param name="saved">A model's settings, if there is a model.</param>
    /// <param name="columns">The columns that will be used. Null for all.</param>
    /// <param name="windowed">False where <c>from</c> and <c>to</c> are not about the input.</param>
    public ReadOptions ToReadOptions(DataSettings? saved = null, IEnumerable<string>? columns = null, bool windowed = true) =>
        DataOptions.Read(this, saved, columns, windowed);

    /// <summary>The options of <see cref="OptionSpec.Fit"/>, and the seed. Those that only another method has are refused.</summary>
    /// <param name="spec">The model, if it is known yet, so that options that do not suit it are refused before any data is read.</param>
    public FitOptions ToFitOptions(ModelSpec? spec = null) => Fitting.Read(this, spec);

    /// <summary>The options of <see cref="OptionSpec.Branching"/>, and the seed.</summary>
    /// <param name="warn">Told of options that the chosen method does not use.</param>
    public BranchingOptions ToBranchingOptions(Action<string>? warn = null)
    {
        BranchingOptions options = BranchingFlags.Read(this);
        Array.ForEach(warn is null ? [] : BranchingFlags.Idle(this), idle => warn!(idle));
        return options;
    }

    /// <summary>The model to fit: the one that is given, or that of the start, or the method's own.</summary>
    /// <param name="start">The model that the fit starts from, if there is one.</param>
    /// <returns>Null where the data decides, by <see cref="DefaultSpecs.For"/>.</returns>
    public ModelSpec? ToSpec(HawkesModel? start = null) =>
        Specs() is [.., { } last] ? last
        : start is not null ? ModelSpec.Of(start)
        : Text("method") == Fitting.Alternating ? ModelSpec.Parse(DefaultSpecs.Alternating)
        : null;

    /// <summary>The inputs of <see cref="JointReader"/>: those of <c>joint</c>, after any INPUT, which is named after its file.</summary>
    public IReadOnlyList<(string Instrument, string Path)> Instruments() => DataOptions.Instruments(this);

    /// <summary>The specs that the option <c>model</c> gives.</summary>
    public IReadOnlyList<ModelSpec> Specs() => Array.ConvertAll(Texts("model"), Fitting.SpecOf);

    /// <summary>
    /// Refuses, before the work starts, an option's path that cannot be written, that another option names too, or that is an input.
    /// </summary>
    /// <param name="options">The options that may have been given, which say which of them are read and written.</param>
    /// <param name="kept">Other files that must not be overwritten, such as those that were found in a folder.</param>
    public void CheckOutputs(IEnumerable<OptionSpec> options, IEnumerable<string> kept) =>
        new OutputChecks(this, [.. options], [.. kept]).Run();

    /// <summary>Whether the option was given.</summary>
    public bool Has(string name) => _given.ContainsKey(name.TrimStart('-'));

    /// <summary>All the texts of a repeated option.</summary>
    public string[] Texts(string name) => _given.TryGetValue(name.TrimStart('-'), out string[]? texts) ? texts : [];

    /// <summary>The option's text.</summary>
    public string? Text(string name) => Texts(name) is [.., string last] ? last : null;

    /// <summary>One of some words, of which the first is the default.</summary>
    public string Choice(string name, params string[] words) =>
        Text(name) is not { } text ? words[0]
        : Array.IndexOf(words, text) >= 0 ? text
        : throw Wrong(name, $"{string.Join(", ", words[..^1])} or {words[^1]}");

    /// <summary>Seconds, or a time of day.</summary>
    public decimal? Time(string name) =>
        Text(name) is not { } text ? null
        : TimeText.TryParse(text, out decimal seconds) ? seconds
        : throw Wrong(name, "seconds or a time of day, such as 43200, 12:00 or 14:30:00.5");

    /// <summary>Seconds above zero.</summary>
    public decimal? Duration(string name) =>
        Text(name) is not { } text ? null
        : TimeText.TryParse(text, out decimal seconds) && seconds > 0 ? seconds
        : throw Wrong(name, "a duration above zero, such as 20us, 5ms or 30m");

    /// <summary>A whole number in the range.</summary>
    public long? Whole(string name, long least, long most) =>
        Text(name) is not { } text ? null
        : TryWhole(text, least, most, out long value) ? value
        : throw Wrong(name, "a whole number" + Range(least, most));

    /// <summary>A count in the range.</summary>
    public int? Count(string name, int least = 1, int most = int.MaxValue) => (int?)Whole(name, least, most);

    /// <summary>A count in the range, or zero to turn something off.</summary>
    internal int? CountOrZero(string name, int least, int most) =>
        Text(name) is not { } text ? null
        : TryWhole(text, 0, most, out long value) && (value == 0 || value >= least) ? (int)value
        : throw Wrong(name, "0, or a whole number" + Range(least, most));

    /// <summary>A number that passes the check, which <paramref name="wanted"/> puts in words.</summary>
    public double? Number(string name, Func<double, bool> check, string wanted) =>
        Text(name) is not { } text ? null
        : Words.TryNumber(text, out double value) && check(value) ? value
        : throw Wrong(name, wanted);

    /// <summary>The two sides of each value of the form NAME=VALUE.</summary>
    public (string Name, string Value)[] Pairs(string name, string wanted) =>
        Array.ConvertAll(Texts(name), text =>
            text.Split('=', 2) is [{ Length: > 0 } left, { Length: > 0 } right]
                ? (left, right)
                : throw new InputException($"{Named(name)} is {Words.Quote(text)}. Give {wanted}.")
        );

    /// <summary>Refuses two options that both do <paramref name="job"/>.</summary>
    public void RefuseBoth(string one, string other, string job)
    {
        if (Has(one) && Has(other))
        {
            throw new InputException($"{Named(one)} and {Named(other)} both {job}. Give one of them.");
        }
    }

    /// <summary>The refusal of an option's value, with the values that are <paramref name="wanted"/>.</summary>
    public InputException Wrong(string name, string wanted) => new($"{Named(name)} is {Words.Quote(Text(name))}. Give {wanted}.");

    /// <summary>An option in the front end's words, or an argument by its name in capitals.</summary>
    internal static string Named(string name) => char.IsUpper(name[0]) ? name : new OptionName(name.TrimStart('-')).ToString();

    private static bool TryWhole(string text, long least, long most, out long value)
    {
        bool valid =
            decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            && decimal.IsInteger(number)
            && number >= least
            && number <= most;
        value = valid ? (long)number : 0;
        return valid;
    }

    private static string Range(long least, long most) =>
        least == long.MinValue ? ""
        : most >= int.MaxValue ? $" of {Words.Count(least)} or more"
        : $" from {Words.Count(least)} to {Words.Count(most)}";
}
