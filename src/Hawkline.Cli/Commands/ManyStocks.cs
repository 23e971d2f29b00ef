using Hawkline.Cli.Options;
using Hawkline.Cli.Output;
using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Text;

namespace Hawkline.Cli.Commands;

/// <summary>The forms of <c>hawkline events</c> that cover many stocks of an ITCH file.</summary>
internal static class ManyStocks
{
    public static OptionSpec Option =>
        OptionSpec.Flag("--list-symbols", "For ITCH: list the stocks. With {symbol} in --out, each gets a table.");

    /// <summary>Lists the stocks or writes their tables, and returns false if neither was asked for.</summary>
    public static bool TryRun(Invocation call)
    {
        (string[] paths, string? pattern) = (call.Given.Texts("INPUT"), call.Given.Text("--out"));
        bool lists = call.Given.Has("--list-symbols");
        if (!lists && pattern?.Contains(Instruments.Placeholder, StringComparison.Ordinal) != true)
        {
            return false;
        }

        if (Array.Find(lists ? ["--joint", "--with", "--out", "--symbol"] : (string[])["--joint"], call.Given.Has) is { } other)
        {
            throw call.Misuse($"{other} does not go with {(lists ? "--list-symbols" : Instruments.Placeholder)}. Leave it out.");
        }

        if (lists)
        {
            Show(call, "messages", "messages>", Instruments.List(paths, call.Terminal, call.Cancellation));
            return true;
        }

        ReadOptions options = DataOptions.Read(call.Given, saved: null, columns: null);
        Dictionary<string, long> events = [];
        foreach ((string symbol, EventData data) in Instruments.WriteTables(paths, pattern!, options, call.Terminal, call.Cancellation))
        {
            call.TellOf(data);
            events[symbol] = TypeCounts.Of(data.Episodes).Total;
        }

        Show(call, "tables", "events written>", events);
        return true;
    }

    private static void Show(Invocation call, string key, string heading, IReadOnlyDictionary<string, long> counts) =>
        call.Show(json => json.WriteNumbers(key, counts.Select(count => KeyValuePair.Create(count.Key, (double)count.Value))), () =>
        {
            var page = new Page([]);
            page.Table("Stocks", ["symbol", heading], counts.Select(count => new[] { count.Key, Words.Count(count.Value) }));
            return page;
        });
}
