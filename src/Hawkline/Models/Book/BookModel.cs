using System.Text.Json;
using Hawkline.Books;
using Hawkline.Text;

namespace Hawkline.Models.Book;

/// <summary>What makes a model a market: how its events move an order book. It is the <c>book</c> block of the model file.</summary>
/// <param name="View">The tick, the lot and the depth.</param>
/// <param name="Marks">A tree for each <see cref="Mark"/>.</param>
/// <param name="Start">The orders at the end of the fitting window, from which a warm-up starts. Their ids mean nothing.</param>
/// <param name="Observed">What the fitting window had.</param>
internal sealed record BookModel(BookView View, MarkTree[] Marks, Order[] Start, BookTotals Observed)
{
    public const string Key = "book";

    /// <summary>
    /// For each type, what its intensity is multiplied by in a simulation, so that the closed loop keeps the data's rates.
    /// </summary>
    public double[] RateFactors { get; init; } = [.. Enumerable.Repeat(1.0, View.Kinds)];

    /// <summary>What simulations with those factors had, at the end of the fit.</summary>
    public BookTotals? Simulated { get; init; }

    public static BookModel Read(JsonValue json)
    {
        decimal Step(string key) =>
            json[key].Time is >= 1e-12m and <= 1e9m and decimal step ? step : throw json[key].Fault("this is no step. Give one above 0.");
        int levels = json["levels"].Integer is >= 1 and <= BookView.MostLevels and int count
            ? count
            : throw json["levels"].Fault($"this is no depth. Give from 1 to {Words.Count(BookView.MostLevels)} levels.");
        var view = new BookView(Step("tick"), Step("lot"), levels, json["allOrders"].Boolean);
        if (!json["markInputs"].Texts().SequenceEqual(MarkContext.Names))
        {
            throw json["markInputs"].Fault("these are not the inputs that this Hawkline gives to marks. Fit the model again.");
        }

        MarkTree[] marks = [.. Enum.GetValues<Mark>().Select(mark => MarkTree.Read(json["marks"][KeyOf(mark)]))];
        var book = new BookModel(view, marks, ReadStart(json["start"]), BookTotals.Read(json["observed"], view))
        {
            RateFactors = BookTotals.ReadList(json["rateFactors"], view.Kinds),
            Simulated = json.Optional("simulated") is { } simulated ? BookTotals.Read(simulated, view) : null,
        };
        json["marks"].RefuseUnreadKeys();
        json.RefuseUnreadKeys("assumption");
        return book;
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteTime("tick", View.Tick);
        json.WriteTime("lot", View.Lot);
        json.WriteNumber("levels", View.Levels);
        json.WriteBoolean("allOrders", View.AllOrders);
        json.WriteString("assumption", View.Assumption);
        json.WriteObject("observed", () => Observed.Write(json));
        if (Simulated is not null)
        {
            json.WriteObject("simulated", () => Simulated.Write(json));
        }

        json.WriteList("rateFactors", RateFactors);
        json.WriteRows("start", Start.Select(order => new[] { order.OnBid ? 1 : -1, order.Price, order.Size }));
        json.WriteList("markInputs", MarkContext.Names);
        json.WriteObject(
            "marks", () => Array.ForEach(Enum.GetValues<Mark>(), mark => json.WriteObject(KeyOf(mark), () => Marks[(int)mark].Write(json)))
        );
    }

    private static string KeyOf(Mark mark) => JsonNamingPolicy.CamelCase.ConvertName(mark.ToString());

    private static Order[] ReadStart(JsonValue json)
    {
        Order[] orders =
        [
            .. json.Items.Select(row =>
                row.Numbers() is [(1 or -1) and double side, > -1e15 and < 1e15 and double price, >= 1 and < 1e15 and double size]
                    ? new Order(0, side > 0, (long)price, Math.Round(size))
                    : throw row.Fault(
                        "this is no order. Give its side (1 for a bid, -1 for an ask), its price in ticks and its size in lots."
                    )
            ),
        ];
        long? Best(bool onBid) => orders.Where(order => order.OnBid == onBid).Max(order => (long?)(onBid ? order.Price : -order.Price));
        return Best(onBid: true) < -Best(onBid: false)
            ? orders
            : throw json.Fault("this is no book. Give both bids and asks, with every bid below every ask.");
    }
}
