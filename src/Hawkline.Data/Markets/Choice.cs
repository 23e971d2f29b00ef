using System.Globalization;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Picks the rows of one instrument or exchange. Where the file and the option do not agree, it lists what the file has.</summary>
internal sealed class Choice
{
    /// <summary>The choice of every exchange.</summary>
    public const string All = "all";

    private const int MostRowsToList = 1_000_000;

    private readonly string _name;
    private readonly (string Option, string Nouns) _words;
    private readonly IEnumerable<string> _all;
    private readonly string? _wanted;
    private readonly uint? _number;
    private readonly bool _mayMix;
    private string? _first;
    private bool _wasOffered,
        _wasFound;

    /// <param name="name">The file.</param>
    /// <param name="words">What messages call the option and its values.</param>
    /// <param name="choice">The user's choice, and the model's, which applies only to a file that has it.</param>
    /// <param name="all">Every row's value, read anew each time.</param>
    /// <param name="mayMix">Whether no choice takes all. If not, the file must have just one.</param>
    /// <param name="reading">Where notes go.</param>
    private Choice(
        string name,
        (string, string) words,
        (string? Given, string? Saved) choice,
        IEnumerable<string> all,
        bool mayMix,
        Reading reading
    )
    {
        (_name, _words, _all, _mayMix) = (name, words, all, mayMix);
        _wanted = choice.Given ?? (choice.Saved is { } saved && all.Contains(saved, StringComparer.OrdinalIgnoreCase) ? saved : null);
        _number = uint.TryParse(_wanted, NumberStyles.None, CultureInfo.InvariantCulture, out uint number) ? number : null;
        if (_wanted is null && choice.Saved is not null)
        {
            reading.Note($"{name}: the model was fitted with {_words.Option} {choice.Saved}, which is not in this file.");
        }
    }

    public static Choice OfSymbols(string name, IEnumerable<string> all, Reading reading) =>
        new(name, ($"{OptionName.Symbol}", "instruments"), (reading.Given.Symbol, reading.Options.Symbol), all, mayMix: false, reading);

    public static Choice OfExchanges(
        string name,
        IEnumerable<string> all,
        bool mayMix,
        Reading reading,
        Func<string, string>? respell = null
    )
    {
        string? Code(string? text) =>
            text is null || (mayMix && All.Equals(text, StringComparison.OrdinalIgnoreCase)) ? null : respell?.Invoke(text) ?? text;
        return new(
            name,
            ($"{OptionName.Exchange}", "exchanges"),
            (Code(reading.Given.Exchange), Code(reading.Options.Exchange)),
            all,
            mayMix,
            reading
        );
    }

    /// <summary>Whether to take a row with this value, which the user may also have chosen by its number.</summary>
    public bool Takes(ReadOnlySpan<char> value, uint? number = null)
    {
        bool takes = _wanted is null
            ? _mayMix || IsFirst(value)
            : value.Equals(_wanted, StringComparison.OrdinalIgnoreCase) || (number is not null && number == _number);
        (_wasOffered, _wasFound) = (true, _wasFound || takes);
        return takes;
    }

    /// <summary>Refuses a choice that no row had.</summary>
    public void Finish()
    {
        if (_wasOffered && !_wasFound)
        {
            throw Refusal($"{Words.Quote(_wanted)} is not among its {_words.Nouns}");
        }
    }

    private bool IsFirst(ReadOnlySpan<char> value) =>
        value.Equals(_first ??= value.ToString(), StringComparison.OrdinalIgnoreCase)
        || Accents.Joined(value.ToString()) == Accents.Joined(_first)
            ? true
            : throw Refusal($"there are several {_words.Nouns}");

    private IEnumerable<string> CommonestFirst() =>
        _all.Take(MostRowsToList).CountBy(value => value).OrderByDescending(count => count.Value).Select(count => count.Key);

    private InputException Refusal(string problem) =>
        InputException.At(_name, $"{problem}. Give {_words.Option} one of: {Words.List(CommonestFirst())}.");
}
