using System.Globalization;
using Hawkline.Books;
using Hawkline.Data;
using Hawkline.Data.Formats.Lobster;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Simulation.Orders;

namespace Hawkline.Bench;

/// <summary>
/// Simulates a set number of messages from the real book at each of some times, and writes them one after another as a LOBSTER pair, for
/// bench/lob_bench_scores.py. A time that is given again gets another path.
/// </summary>
internal sealed class SequencesJob : IJob
{
    public string Name => "sequences";

    public int Run(string[] args)
    {
        if (
            args is not [string modelPath, string input, string messages, string book, string lengthText, .. string[] starts]
            || !int.TryParse(lengthText, CultureInfo.InvariantCulture, out int length)
        )
        {
            Console.Error.WriteLine("Usage: Hawkline.Bench sequences MODEL INPUT MESSAGES.csv BOOK.csv LENGTH RISING_SECONDS...");
            return 2;
        }

        HawkesModel model = HawkesModel.Load(modelPath);
        EventSeries episode = EventReader.Read(input, new ReadOptions { Settings = model.Data }).Episodes[0];
        var real = new RealMarket(new MarketPlan(model), episode);
        LobsterWriter.Write(new LobsterPair(messages, book), model.Book!.View.Tick, model.Book.View.Levels, writer =>
        {
            foreach ((int index, string start) in starts.Index())
            {
                real.AdvanceTo(RealMarket.Moment(decimal.Parse(start, CultureInfo.InvariantCulture)));
                (OrderFlow flow, var sequence) = (real.Branch(seed: 1, index), new Sequence(writer, length));
                flow.Exchange.Listener = sequence;
                while (sequence.Left > 0 && flow.Step(long.MaxValue)) { }
            }
        });
        Console.WriteLine("{}");
        return 0;
    }

    private sealed class Sequence(LobsterWriter writer, int length) : BookListener
    {
        public int Left { get; private set; } = length;

        public override void OnMessage(in OrderMessage message, bool isGone, BookState book)
        {
            if (Left-- > 0)
            {
                writer.Write(message, isGone, book.Orders);
            }
        }
    }
}
