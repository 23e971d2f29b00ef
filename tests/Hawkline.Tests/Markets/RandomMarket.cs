using Hawkline.Books;
using Hawkline.Data;
using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Tests.Data;
using Hawkline.Tests.Support;

namespace Hawkline.Tests.Markets;

/// <summary>
/// Twenty simulated minutes of random orders as an ITCH file, and market models of five levels and of one, fitted to fifteen.
/// </summary>
public sealed class RandomMarket : IDisposable
{
    public const int Open = 34_200,
        Split = Open + 900;

    private readonly Lazy<HawkesModel> _deep,
        _shallow;

    public RandomMarket()
    {
        File.WriteAllBytes(Input, ItchWriter.Bytes(Write));
        Episode = Read(Input);
        (_deep, _shallow) = (new(() => Fit("market levels=5")), new(() => Fit("market levels=1 factor=none")));
    }

    internal Scratch Files { get; } = new();

    internal string Input => Files["day.itch"];

    internal EventSeries Episode { get; }

    internal HawkesModel Deep => _deep.Value;

    internal HawkesModel Shallow => _shallow.Value;

    /// <summary>Each time of a message, and the five best levels after it, ask before bid.</summary>
    internal Dictionary<long, PriceLevel[]> Books { get; } = [];

    public void Dispose() => Files.Dispose();

    internal static EventSeries Read(string input, string scheme = MarketSpec.Scheme) =>
        EventReader.Read(input, new ReadOptions { Settings = new DataSettings { Scheme = scheme } }).Episodes[0];

    internal static PriceLevel[] Top(OrderBook book, int levels = 5) =>
        [.. Enumerable.Range(0, 2 * levels).Select(at => book.Level(onBid: at % 2 == 1, (at / 2) + 1))];

    private HawkesModel Fit(string spec) => Estimator.Fit(ModelSpec.Parse(spec), [Episode.WithWindow(Open + 1, Split)]).Model;

    /// <summary>Orders arrive near the other side's quote, each is cancelled at one rate, and trades take from the front.</summary>
    private void Write(ItchWriter itch)
    {
        (var random, var book, List<ulong> ids, ulong last) = (new RandomStream(7), new OrderBook(), [], 0);
        itch.At(Open).Directory(1, "AAA").Event('Q');
        void Add(bool onBid, long price)
        {
            var order = new Order(++last, onBid, price, 100 * (1 + random.Next(3)));
            book.Set(order);
            ids.Add(order.Id);
            itch.Add((long)order.Id, onBid, (long)order.Size, 100 * price);
        }

        for (int at = 0; at < 60; at++)
        {
            Add(onBid: at % 2 == 0, at % 2 == 0 ? 5000 - (at / 6) : 5001 + (at / 6));
        }

        while (itch.Time < (Split + 300) * 1_000_000_000L)
        {
            (double rate, bool onBid) = (7 + (0.08 * book.Count), random.Next(2) == 0);
            (double draw, itch.Time) = (random.NextDouble() * rate, itch.Time + 1 + (long)(1e9 * random.NextExponential() / rate));
            ids.RemoveAll(id => !book.TryGet(id, out _));
            if (draw < 6 || book.Levels(onBid: true) < 7 || book.Levels(onBid: false) < 7)
            {
                Add(onBid, BookState.Behind(onBid, book.Level(!onBid, 1).Price, 1 + random.Next(12)));
            }
            else if (draw < 7 && book.TryFill(new Order(0, onBid, book.Level(!onBid, 1).Price, 100 * (1 + random.Next(2))), out Order fill))
            {
                itch.Execute((long)fill.Id, (long)fill.Size);
            }
            else if (book.TryRemove(ids[random.Next(ids.Count)], out Order order))
            {
                itch.Cancel((long)order.Id, (long)order.Size);
            }

            Books[itch.Time] = Top(book);
        }

        itch.Event('M');
    }
}

[CollectionDefinition(nameof(RandomMarket))]
public sealed class RandomMarketUsers : ICollectionFixture<RandomMarket>;
