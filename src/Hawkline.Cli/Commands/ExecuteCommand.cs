using System.Globalization;
using Hawkline.Cli.Shell;
using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Models;
using Hawkline.Reports;
using Hawkline.Simulation;
using Hawkline.Trading;

namespace Hawkline.Cli.Commands;

/// <summary><c>hawkline execute</c>.</summary>
internal sealed class ExecuteCommand()
    : HawklineCommand(
        "execute",
        "Gives the cost, the fills and the impact of an order, in the simulated market of 'fit --model market'.",
        "market.json day --from 14:00 --side buy --quantity 500 --duration 30s --schedule twap --paths 200"
    )
{
    /// <summary>The schedules that have a name, each with the option that is its alone.</summary>
    private static readonly (string Name, string Option)[] Named = [("twap", "--slices"), ("pov", "--share"), ("limit", "--price")];

    protected override OptionSpec[] OwnOptions =>
        [
            ModelArgument,
            new("--from", "T", "The order's start. The real book and the earlier rows are used. Default: the end of the input."),
            new("--side", "buy|sell", "The order's side.") { Required = true },
            new("--quantity", "Q", "Its whole size, in the input's units.") { Required = true },
            new("--duration", "D", "The time that it has, such as 30s or 5m. What still rests then is cancelled.") { Required = true },
            new(
                "--schedule",
                "twap|pov|limit|FILE",
                "Equal market orders, a share of the volume, one resting limit order, or a table of time,size[,price]. Default: twap."
            ),
            new("--slices", "N", "For twap: the number of orders. Default: each about the data's mean trade, from 10 to 1,000 of them."),
            new("--share", "P", "For pov: the order's share of all volume, such as 0.2 or 20%. Default: 10%."),
            new("--price", "P", "For limit: the price. Default: the best quote of the order's own side."),
            new("--latency", "D", "The time that each order and cancellation takes to reach the exchange. Default: 0."),
            new("--after", "D", "How long to follow the impact after the end. Default: the duration, or 500 events if that is longer."),
            new("--paths", "N", "The pairs of paths to simulate. Default: 1,000, or fewer where they are long."),
            .. OutputPaths.ReportOptions,
            .. OptionSpec.Inputs,
            .. OptionSpec.Reading,
        ];

    public override void Run(Invocation call)
    {
        OptionValues given = call.Given;
        HawkesModel model = call.ReadModel();
        var options = new TradingOptions
        {
            Side = given.Choice("--side", "buy", "sell") == "buy" ? Side.Buy : Side.Sell,
            Quantity = given.Number("--quantity", size => size > 0, "a number above zero, such as 500")!.Value,
            Duration = given.Duration("--duration")!.Value,
            Schedule = ReadSchedule(call),
            From = given.Time("--from"),
            Latency = given.Text("--latency")?.TrimEnd('n', 'u', 'm', 's') is "0" or "0.0" ? 0 : given.Duration("--latency") ?? 0,
            After = given.Duration("--after"),
            Paths = given.Count("--paths", 2, 100_000),
            Seed = given.Seed,
            Threads = call.Threads,
        };
        EventData data = call.ReadInputs(model.Data, NeededColumns.ToSimulate(model), windowed: false);

        call.Show(TradingCost.Of(model, data.Episodes, options, call.Terminal, call.Cancellation).Summary());
    }

    private static Schedule ReadSchedule(Invocation call)
    {
        OptionValues given = call.Given;
        string text = given.Text("--schedule") ?? "twap",
            name = text.ToLowerInvariant();
        if (Array.Find(Named, each => each.Name != name && given.Has(each.Option)) is ({ } owner, { } option))
        {
            throw call.Misuse($"{option} is for --schedule {owner}. Give that, or leave {option} out.");
        }

        switch (name)
        {
            case "twap":
                return Schedule.Twap(given.Count("--slices", 1, 100_000));
            case "pov":
                return given.Has("--share") ? Schedule.Pov(Share(given)) : Schedule.Pov();
            case "limit":
                return Schedule.Limit((decimal?)given.Number("--price", price => Math.Abs(price) < 1e18, "a price, such as 220.15"));
            case var _ when File.Exists(text):
                call.Outputs.Check(text);
                return ScheduleFile.Read(text, given.ToReadOptions(windowed: false), call.Cancellation);
            default:
                throw given.Wrong("--schedule", "twap, pov, limit, or a file that exists");
        }
    }

    private static double Share(OptionValues given)
    {
        string text = given.Text("--share")!;
        return
            double.TryParse(text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && (text.EndsWith('%') ? number / 100 : number) is > 0 and < 1 and double share
            ? share
            : throw given.Wrong("--share", "a share above 0 and below 1, such as 0.2 or 20%");
    }
}
