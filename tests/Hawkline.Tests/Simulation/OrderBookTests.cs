using Hawkline.Books;
using Hawkline.Numerics;

namespace Hawkline.Tests.Simulation;

public sealed class OrderBookTests
{
    [Theory]
    [InlineData(1, 12, 3)]
    [InlineData(2, 150, 8)]
    [InlineData(3, 150, 200)]
    public void TheBookAgreesWithAPlainListAfterEveryStep(int seed, int ids, int prices)
    {
        (RandomStream random, OrderBook book, PlainBook plain) = (new(seed), new(), new());
        (OrderBook spare, PlainBook plainSpare) = (new(), new());
        for (int step = 0; step < 3000; step++)
        {
            var order = new Order((ulong)random.Next(ids) << 33, random.Next(2) == 0, random.Next(prices) - 2, 1 + random.Next(9));
            Step(book, plain, order, random.Next(1000));
            if (step % 100 == 50)
            {
                // Going on with the copy shows that it is whole, and the original must stay as it was.
                AssertSame(plainSpare, spare);
                spare.CopyFrom(book);
                (book, spare, plainSpare) = (spare, book, plain.Copy());
            }

            AssertSame(plain, book);
        }
    }

    [Fact]
    public void AnOrderKeepsItsPositionOnlyIfItDoesNotGrow()
    {
        var book = new OrderBook();
        Array.ForEach<ulong>([1, 2, 3], id => book.Set(new Order(id, OnBid: true, 100, 10)));
        PriceLevel Ahead(ulong id) => book.TryGetAhead(id, out PriceLevel ahead) ? ahead : default;

        book.Set(new Order(1, OnBid: true, 100, 4));
        Assert.Equal(new PriceLevel(100, 14, 2), Ahead(3));
        book.Set(new Order(1, OnBid: true, 100, 5));
        Assert.Equal((new PriceLevel(100, 10, 1), new PriceLevel(100, 20, 2)), (Ahead(3), Ahead(1)));
    }

    [Fact]
    public void MessagesAndCopiesAllocateNothingOnceTheBookHasGrown()
    {
        (OrderBook book, OrderBook copy) = (new(), new());
        void Day()
        {
            for (ulong id = 0; id < 5000; id++)
            {
                book.Set(new Order(id, id % 2 == 0, (long)(id * 7 % 90), 10));
                book.TryReduce(id / 2, 6, out _);
                book.TryFill(new Order(0, id % 3 == 0, 45, 3), out _);
                book.TryGetAhead(id, out _);
            }

            copy.CopyFrom(book);
            book.Clear();
        }

        Day();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Day();

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.True(copy.Count > 1000);
    }

    private static void Step(OrderBook book, PlainBook plain, Order order, int kind)
    {
        if (kind < 600)
        {
            Order resting = plain.Orders.Find(other => other.Id == order.Id);
            order = kind < 150 && resting.Size > 0 ? resting with { Size = order.Size - 1 } : order;
            Assert.Equal(plain.Set(order), book.Set(order));
        }
        else if (kind < 800)
        {
            Assert.Equal(plain.Reduce(order.Id, order.Size), book.TryReduce(order.Id, order.Size, out Order before) ? before : null);
        }
        else if (kind < 880)
        {
            Assert.Equal(plain.Reduce(order.Id, 99), book.TryRemove(order.Id, out Order before) ? before : null);
        }
        else if (kind < 998)
        {
            Assert.Equal(plain.Fill(order), book.TryFill(order, out Order fill) ? fill : null);
        }
        else
        {
            plain.Orders.RemoveAll(other => other.OnBid == order.OnBid);
            book.Clear(order.OnBid);
        }
    }

    private static void AssertSame(PlainBook plain, OrderBook book)
    {
        Assert.Equal(plain.Orders.Count, book.Count);
        Assert.Equal(
            plain.Queues(onBid: true) is [[var bid, ..], ..] && plain.Queues(onBid: false) is [[var ask, ..], ..] && bid.Price >= ask.Price,
            book.IsCrossed
        );
        foreach (bool onBid in (bool[])[true, false])
        {
            List<Order[]> queues = plain.Queues(onBid);
            Assert.True(queues.Count == book.Levels(onBid) && book.Level(onBid, queues.Count + 1) == default);
            foreach ((int index, Order[] queue) in queues.Index())
            {
                var ahead = new PriceLevel(queue[0].Price, 0, 0);
                foreach (Order order in queue)
                {
                    Assert.True(book.TryGet(order.Id, out Order byId) && byId == order);
                    Assert.True(book.TryGetAt(onBid, index + 1, ahead.Orders, out Order byPlace) && byPlace == order);
                    Assert.True(book.TryGetAhead(order.Id, out PriceLevel found) && found == ahead);
                    ahead = ahead with { Size = ahead.Size + order.Size, Orders = ahead.Orders + 1 };
                }

                Assert.True(book.Level(onBid, index + 1) == ahead && book.SizeAtPrice(onBid, ahead.Price) == ahead.Size);
                Assert.False(book.TryGetAt(onBid, index + 1, queue.Length, out _));
            }
        }
    }
}
