using System.Globalization;
using Hawkline.Data.Clocks;
using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Rows;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>One option that says how an input is read. The command line and a study's file both take their options from here.</summary>
/// <param name="Name">Its name, without the dashes.</param>
/// <param name="Value">What help calls its value, or null for a flag.</param>
/// <param name="Description">Its help.</param>
/// <param name="Wanted">The values that it takes, in words.</param>
/// <param name="Apply">The options with this one set, or null if the text is no such value.</param>
internal sealed record ReadOption(
    string Name,
    string? Value,
    string Description,
    string Wanted,
    Func<ReadOptions, string, ReadOptions?> Apply
)
{
    private const string ATime = "seconds or a time of day, such as 43200, 12:00 or 14:30:00.5";

    /// <summary>The names of <see cref="DateOrder"/> and of <see cref="DecimalMark"/>, in their order.</summary>
    private static readonly string[] DateOrders = ["dmy", "mdy", "ymd"],
        DecimalMarks = ["point", "comma"];

    public static IReadOnlyList<ReadOption> All { get; } =
    [
        new("from", "T", "The window's start, such as 43200 or 12:00. Earlier events are history.", ATime, (options, text) =>
            TimeText.TryParse(text, out decimal time) ? options with { From = time } : null
        ),
        new("to", "T", "The window's end, which is not included.", ATime, (options, text) =>
            TimeText.TryParse(text, out decimal time) ? options with { To = time } : null
        ),
        new(
            "events",
            "SCHEME",
            "For market data: level1, level1-8, pressure (the default), trades, large-trades or mid.",
            "a scheme",
            (options, text) => options with { Settings = options.Settings with { Scheme = Scheme.Named(text).Name } }
        ),
        new(
            "hidden",
            null,
            "For order books: count hidden executions, signed by their price against the mid.",
            "true or false",
            (options, text) =>
                bool.TryParse(text, out bool hidden) ? options with { Settings = options.Settings with { Hidden = hidden } } : null
        ),
        new(
            "tick",
            "PRICE",
            "For order books: the price step, such as 0.01. Default: found from the quotes.",
            "a price step above 0, such as 0.01",
            (options, text) =>
                decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal tick) && tick > 0
                    ? options with
                    {
                        Settings = options.Settings with { Tick = tick },
                    }
                    : null
        ),
        new("ties", "RULE", "Events with one timestamp: keep (the default), last or jitter.", "keep, last or jitter", (options, text) =>
            TiedEvents.Parse(text) is { } ties ? options with { Settings = options.Settings with { Ties = ties } } : null
        ),
        new("seed", "N", $"The seed of {OptionName.Ties.With("jitter")}. Default: 1.", "a whole number", (options, text) =>
            decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal seed)
            && decimal.IsInteger(seed)
            && seed is >= long.MinValue and <= long.MaxValue
                ? options with
                {
                    Settings = options.Settings with { Seed = (long)seed },
                }
                : null
        ),
        new("symbol", "NAME", "For market data: the instrument to read from a file that has several.", "a symbol", (options, text) =>
            options with
            {
                Symbol = text,
            }
        )
        {
            Saved = ("symbol", options => options.Symbol),
        },
        new(
            "exchange",
            "CODE",
            "For market data: the exchange to read, or all for their best quotes. Default: the one that quotes most.",
            "an exchange",
            (options, text) => options with { Exchange = text }
        )
        {
            Saved = ("exchange", options => options.Exchange),
        },
        new(
            "map",
            "ROLE=NAME,...",
            $"For trades and quotes: the columns that have unusual names. Roles: {ColumnMap.RoleNames}.",
            $"pairs such as price=px,size=qty, with these roles: {ColumnMap.RoleNames}",
            (options, text) => ColumnMap.IsValid(text) ? options with { Map = text } : null
        )
        {
            Saved = ("map", options => options.Map),
        },
        new(
            "time-zone",
            "ZONE",
            "The zone, such as America/New_York, whose midnights begin the days. Default: the file's own clock.",
            "a name that this machine knows, such as America/New_York, or UTC, or an offset such as +05:30",
            (options, text) => Zone.Named(text) is null ? null : options with { TimeZone = text }
        )
        {
            Saved = ("timeZone", options => options.TimeZone),
        },
        new(
            "columns",
            "NAMES",
            "For a file with no header: the names of its columns, in order, such as time,price,size.",
            "names with commas between them, such as time,price,size",
            (options, text) => text.Any(char.IsLetter) ? options with { Header = text } : null
        )
        {
            Saved = ("columns", options => options.Header),
        },
        new(
            "time-column",
            "NAME",
            "The column of times, or DATE+TIME, or with no header its position from 1. Default: time, or another usual name.",
            "a column's name",
            (options, text) => options with { TimeColumn = text }
        )
        {
            Saved = ("timeColumn", options => options.TimeColumn),
        },
        new("type-column", "NAME", "For tables: the column of types, or its position. Default: type.", "a column's name", (options, text) =>
            options with
            {
                TypeColumn = text,
            }
        )
        {
            Saved = ("typeColumn", options => options.TypeColumn),
        },
        new(
            "episode-column",
            "NAME",
            "For tables: the column whose different values are different episodes. Default: episode.",
            "a column's name",
            (options, text) => options with { EpisodeColumn = text }
        )
        {
            Saved = ("episodeColumn", options => options.EpisodeColumn),
        },
        new(
            "time-unit",
            "UNIT",
            "The unit of numeric times: ns, us, ms, s, m, h or d; hhmmss for a packed clock; excel. Default: found, or else s.",
            $"one of: {Words.List(TimeUnits.Names)}",
            (options, text) => TimeUnits.Parse(text) is { } unit ? options with { TimeUnit = unit } : null
        )
        {
            Saved = ("timeUnit", options => NameOf(TimeUnits.Names, (int?)options.TimeUnit)),
        },
        new("date-order", "ORDER", "For dates such as 01/02/2024: dmy, mdy or ymd.", "dmy, mdy or ymd", (options, text) =>
            Array.IndexOf(DateOrders, text.ToLowerInvariant()) is >= 0 and int at ? options with { DateOrder = (DateOrder)at } : null
        )
        {
            Saved = ("dateOrder", options => NameOf(DateOrders, (int?)options.DateOrder)),
        },
        new("decimal", "MARK", "For numbers such as 1,234: the decimal mark, point or comma.", "point or comma", (options, text) =>
            Array.IndexOf(DecimalMarks, text) is >= 0 and int at ? options with { DecimalMark = (DecimalMark)at } : null
        )
        {
            Saved = ("decimal", options => NameOf(DecimalMarks, (int?)options.DecimalMark)),
        },
        new(
            "encoding",
            "NAME",
            "The code page of text that is not Unicode, such as cp1251 or gbk. Default: cp1252.",
            "a code page, such as cp1251, gbk or shift_jis",
            (options, text) => DecodedText.CodePage(text) is null ? null : options with { Encoding = text }
        )
        {
            Saved = ("encoding", options => options.Encoding),
        },
    ];

    /// <summary>Its key in <see cref="DataSettings.Choices"/> and its value, if a model keeps it there.</summary>
    private (string Key, Func<ReadOptions, string?> Text)? Saved { get; init; }

    /// <summary>The options that were given, over the settings that a model was saved with.</summary>
    /// <param name="textOf">An option's value by its name, or null if it was not given. A flag's is true or false.</param>
    /// <param name="saved">A model's settings.</param>
    /// <exception cref="InputException">A value is wrong.</exception>
    public static ReadOptions Build(Func<string, string?> textOf, DataSettings? saved)
    {
        var options = new ReadOptions { Settings = saved is null ? new DataSettings() : saved with { Encodings = [] } };
        foreach (ReadOption option in All)
        {
            options = textOf(option.Name) is { } text ? option.Set(options, text) : options;
        }

        return options with { Named = [.. All.Select(option => option.Name).Where(name => textOf(name) is not null)] };
    }

    /// <summary>Starts a reading with these options, or with the defaults.</summary>
    /// <exception cref="InputException">A value is wrong.</exception>
    public static Reading Begin(ReadOptions? options, IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
        new(options ??= new ReadOptions(), Complete(options), progress, cancellation);

    /// <summary>Checks the options, fills those not given from the model's choices, and makes them all the choices to save.</summary>
    private static ReadOptions Complete(ReadOptions options)
    {
        Dictionary<string, string> choices = [];
        foreach (ReadOption option in All)
        {
            if (option.Saved is { } saved && (saved.Text(options) ?? options.Settings.Choices.GetValueOrDefault(saved.Key)) is { } text)
            {
                options = option.Set(options, choices[saved.Key] = text);
            }
        }

        return choices.Count == 0 ? options : options with { Settings = options.Settings with { Choices = choices } };
    }

    /// <summary>A value that its enumeration lacks stays a number, and is refused as one.</summary>
    private static string? NameOf(string[] names, int? value) => value is { } at ? names.ElementAtOrDefault(at) ?? Words.Exact(at) : null;

    private ReadOptions Set(ReadOptions options, string text) =>
        Apply(options, text) ?? throw new InputException($"{new OptionName(Name)} is {Words.Quote(text)}. Give {Wanted}.");
}
