using System.Globalization;
using System.Runtime.CompilerServices;
using Hawkline.Data.Markets;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Sources;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Itch;

/// <summary>One pass through an ITCH file, which follows the books of some stocks and only counts the messages of the others.</summary>
internal sealed class ItchDay
{
    private readonly Source _source;
    private readonly Dictionary<string, ItchStock> _stocks = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The times of the system's events: O and C begin and end the messages, and Q and M the market's hours.</summary>
    private readonly Dictionary<char, long> _events = [];
    private string[] _symbols = [];
    private long _messages,
        _marketWide,
        _latestEvent,
        _lastTime;

    private ItchDay(Source source) => _source = source;

    /// <summary>The chosen stocks that had an order or a trade.</summary>
    public IEnumerable<ItchStock> Active => _stocks.Values.Where(stock => stock.FirstTime is not null);

    /// <param name="source">The file.</param>
    /// <param name="choose">For a chosen symbol, where its counts and notes go. Null for another.</param>
    /// <param name="reading">Where progress goes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ItchDay Read(Source source, Func<string, Reading?> choose, Reading reading)
    {
        using var file = new ItchFile(source, reading);
        var day = new ItchDay(source);
        var byLocate = new ItchStock?[ushort.MaxValue + 1];
        while (file.TryRead(out ItchMessage message))
        {
            if (message.IsMarketWide)
            {
                day.TakeMarketWide(message, file);
            }
            else if (file.SymbolOf(message) is { } symbol)
            {
                ItchStock? stock = byLocate[message.Locate] ??= day.Open(symbol, choose);
                if (stock is null)
                {
                    file.PassOver(message.Locate);
                }

                stock?.Take(message, file);
            }
        }

        (day._messages, day._lastTime, day._symbols) = (file.Messages, file.LastTime, [.. file.Symbols]);
        return day;
    }

    public static InputException Refusal(Source source, string problem, IEnumerable<string> symbols) =>
        InputException.At(source.Name, $"{problem}. Give {OptionName.Symbol} one of: {Words.List(symbols)}. "
            + $"{OptionName.ListSymbolsCommand} lists them all.");

    public ItchStock Stock(string symbol) =>
        _stocks.GetValueOrDefault(symbol) ?? throw Refusal(_source, $"{Words.Quote(symbol)} is not among its instruments", _symbols);

    /// <summary>Completes a stock's account, and gives its episode.</summary>
    public EventSeries Finish(ItchStock stock, Scheme scheme)
    {
        (Reading reading, string name) = (stock.Reading, $"{_source.Name} ({stock.Symbol})");
        stock.Classifier.Finish();
        stock.Tell(name);
        reading.Rows.LeaveOut("otherRecord", _marketWide);
        reading.Rows.LeaveOut("otherSymbol", _messages - _marketWide - stock.Messages);
        reading.Zones.Add("America/New_York");
        ReadOptions given = reading.Given;
        if ((given.TimeColumn ?? given.Exchange ?? given.Map) is not null || given.TimeZone is not (null or "America/New_York"))
        {
            reading.Warn("An ITCH file is one exchange on its own clock, so the options for columns, times and exchanges had no effect.");
        }

        (Window window, DateOnly? date) = (WindowOf(stock, name), DateIn(_source.FileName));
        if (stock.Classifier.Rows.Count > 0)
        {
            var units = BookUnits.UsEquities(ItchMessage.UnitsPerDollar);
            return BookSeries.Of(name, stock.Classifier, scheme, window, units, reading, date, isRebuilt: true);
        }

        reading.Warn($"{name} has no events: its book never has both a bid and an ask while trading is open. Choose another "
            + $"{OptionName.Symbol}.");
        return new EventSeries(name, 0, [], [], scheme.Types, [], window with { To = window.From }) { Date = date };
    }

    /// <summary>The date in Nasdaq's names, <c>01302019.NASDAQ_ITCH50</c> and <c>S013019-v50.txt</c>, or in a usual spelling.</summary>
    private static DateOnly? DateIn(string name)
    {
        string stem = name.Split('.', '-', '_')[0];
        (string digits, string format) = stem is ['S', ..] ? (stem[1..], "MMddyy") : (stem, "MMddyyyy");
        return DateOnly.TryParseExact(digits, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            ? date
            : FileDates.In(name);
    }

    private ItchStock? Open(string symbol, Func<string, Reading?> choose) =>
        _stocks.GetValueOrDefault(symbol) ?? (choose(symbol) is { } reading ? _stocks[symbol] = new ItchStock(symbol, reading) : null);

    private void TakeMarketWide(ItchMessage message, ItchFile file)
    {
        _marketWide++;
        if (message.Type == 'S')
        {
            _events[message.Code] = _latestEvent = file.TimeOf(message, _latestEvent);
        }
    }

    /// <summary>The market's hours, as far as the file goes. The file also covers the hours around them, for a window that asks.</summary>
    private Window WindowOf(ItchStock stock, string name)
    {
        (ReadOptions options, decimal last) = (stock.Reading.Options, _lastTime / 1e9m);
        decimal? Event(char code) => _events.TryGetValue(code, out long time) ? time / 1e9m : null;
        decimal first = Math.Min(Event('O') ?? last, (stock.FirstTime ?? _lastTime) / 1e9m);
        decimal open = Event('Q') ?? Math.Min(last, (stock.FirstTime ?? _lastTime) / 1e9m);
        if (Event('O') is not null && Event('M') is null && Event('C') is null)
        {
            stock.Reading.Note($"{name}: the file stops before the market's close, so its window ends with its last message.");
        }

        decimal from = options.From < open ? Math.Max(Math.Min(first, open), options.From.Value) : options.To <= open ? first : open;
        return Event('M') is { } close && close > from && !(options.To > close) && !(options.From >= close)
            ? new Window(Math.Min(from, open), close)
            : new Window(Math.Min(from, open), Math.Max(open, last), IncludesEnd: true);
    }
}
