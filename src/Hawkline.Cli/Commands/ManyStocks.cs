using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Reports;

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
            call.Show(Summary.OfInstruments(Instruments.List(paths, call.Terminal, call.Cancellation)));
            return true;
        }

        ReadOptions options = call.Given.ToReadOptions();
        IReadOnlyDictionary<string, EventData> tables = Instruments.WriteTables(paths, pattern!, options, call.Terminal, call.Cancellation);
        foreach (EventData data in tables.Values)
        {
            call.TellOf(data);
        }

        call.Show(Summary.OfInstrumentTables(tables));
        return true;
    }
}
