using Hawkline.Data;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Simulation;
using Hawkline.Tests.Support;
using Hawkline.Trading;

namespace Hawkline.Tests.Trading;

/// <summary>The demo's simulated day, and a market model of its first two hours.</summary>
public sealed class TradingDay : IDisposable
{
    internal const int Split = (11 * 3600) + 1800;

    public TradingDay()
    {
        Hawkline.Data.Demo.DemoDay.Save(Files["day"]);
        Run fit =
            Run.With(CancellationToken.None, "fit", Files["day"], "--model", "market", "--to", "11:30", "--out", Files["market.json"]);
        Assert.True(fit.Code == 0, fit.Error);
        Model = HawkesModel.Load(Files["market.json"]);
        Episodes = EventReader.Read(Files["day"], new ReadOptions { Settings = Model.Data }).Episodes;
    }

    internal Scratch Files { get; } = new();

    internal HawkesModel Model { get; }

    internal IReadOnlyList<EventSeries> Episodes { get; }

    internal static TradingOptions Order =>
        new()
        {
            Side = Side.Buy,
            Quantity = 1000,
            Duration = 20,
            From = Split,
            After = 10,
            Paths = 40,
            Threads = 1,
        };

    public void Dispose() => Files.Dispose();

    internal Market Start(long seed = 1) => new(Model, new MarketOptions { History = Episodes[0], From = Split, Seed = seed }, Check.Token);

    internal TradingCost Cost(TradingOptions options) => TradingCost.Of(Model, Episodes, options, cancellationToken: Check.Token);

    /// <summary>The command's arguments for a short order, with these options in place of the usual ones.</summary>
    internal string[] Arguments(params string[] more) =>
        [
            "execute",
            Files["market.json"],
            Files["day"],
            .. "--from 11:30 --side buy --quantity 1000 --duration 20s --after 10s --paths 40"
                .Split(' ')
                .Chunk(2)
                .Where(option => !more.Contains(option[0]))
                .SelectMany(option => option),
            .. more,
        ];
}

/// <summary>The tests that share one <see cref="TradingDay"/>.</summary>
[CollectionDefinition(nameof(OnTradingDay))]
public sealed class OnTradingDay : ICollectionFixture<TradingDay>;
