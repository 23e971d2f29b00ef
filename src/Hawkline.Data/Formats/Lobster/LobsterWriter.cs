using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Hawkline.Books;
using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Lobster;

/// <summary>Writes a simulated book as a LOBSTER pair. Prices are in ticks, and sizes in shares.</summary>
internal sealed class LobsterWriter
{
    /// <summary>Room for a price and a size.</summary>
    private const int LevelWidth = 48;

    private readonly TextWriter _messages,
        _book;
    private readonly long _unitsPerTick;
    private readonly char[] _line,
        _texts;

    /// <summary>Each level of the last row, ask before bid, and the length of its part of <see cref="_texts"/>.</summary>
    private readonly (PriceLevel Level, int Length)[] _shown;

    private LobsterWriter(TextWriter messages, TextWriter book, long unitsPerTick, int levels)
    {
        (_messages, _book, _unitsPerTick, _shown) = (messages, book, unitsPerTick, new (PriceLevel, int)[2 * levels]);
        (_line, _texts) = (new char[2 * LevelWidth * (levels + 1)], new char[2 * LevelWidth * levels]);
    }

    /// <summary>The pair's paths in a folder, with the hours in their names if they lie within one day.</summary>
    public static LobsterPair PairIn(string folder, DateOnly? date, Window hours, int levels)
    {
        static string Milliseconds(decimal time) => ((long)time).ToString("D8", CultureInfo.InvariantCulture);
        string start = Path.Combine(
            folder,
            "SIMULATED"
                + date?.ToString("_yyyy-MM-dd", CultureInfo.InvariantCulture)
                + (
                    hours.To <= Stamp.Day
                        ? $"_{Milliseconds(Math.Floor(1000 * hours.From))}_{Milliseconds(Math.Ceiling(1000 * hours.To))}"
                        : ""
                )
        );
        return new(
            $"{start}_{LobsterPair.MessageWord}_{Words.Exact(levels)}.csv", $"{start}_{LobsterPair.BookWord}_{Words.Exact(levels)}.csv"
        );
    }

    /// <summary>Neither file takes its name until both are written, so a failure cannot leave one beside an older day's other.</summary>
    public static void Write(LobsterPair pair, decimal tick, int levels, Action<LobsterWriter> write)
    {
        try
        {
            TextFiles.Write(pair.Messages, messages =>
                TextFiles.Write(pair.Book, book =>
                {
                    write(new LobsterWriter(messages, book, (long)(tick * LobsterReader.UnitsPerDollar), levels));
                    messages.Flush();
                })
            );
        }
        catch (IOException fault) when (fault.InnerException?.Message.StartsWith(pair.Book, StringComparison.Ordinal) == true)
        {
            ExceptionDispatchInfo.Throw(fault.InnerException);
        }
    }

    /// <summary>Writes a message, and the book after it.</summary>
    public void Write(in OrderMessage message, bool isGone, OrderBook book)
    {
        int kind = message.Change switch
        {
            OrderChange.Add => 1,
            OrderChange.Cancel => isGone ? 3 : 2,
            _ => 4,
        };
        Write(message, kind, message.Price * _unitsPerTick, book);
    }

    /// <summary>Writes the execution of a hidden order at the mid.</summary>
    public void WriteHidden(long time, bool onBid, double size, OrderBook book)
    {
        long twiceMid = book.Level(onBid: true, 1).Price + book.Level(onBid: false, 1).Price;
        Write(new OrderMessage(time, OrderChange.Execute, 0, onBid, 0, size), kind: 5, twiceMid * _unitsPerTick / 2, book);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(in OrderMessage message, int kind, long price, OrderBook book)
    {
        (long seconds, long rest) = Math.DivRem(message.Time, Stamp.Second);
        _line
            .AsSpan()
            .TryWrite(
                CultureInfo.InvariantCulture,
                $"{seconds}.{rest:D9},{kind},{message.Id},{(long)message.Size},{price},{(message.OnBid ? 1 : -1)}\n",
                out int length
            );
        _messages.Write(_line, 0, length);
        length = 0;
        for (int at = 0; at < _shown.Length; at++)
        {
            // Most levels are as they were, and copying their text is far quicker than making it.
            PriceLevel level = book.Level(onBid: at % 2 == 1, (at / 2) + 1);
            ref (PriceLevel Level, int Length) shown = ref _shown[at];
            Span<char> text = _texts.AsSpan(at * LevelWidth, LevelWidth);
            if (level != shown.Level || shown.Length == 0)
            {
                shown.Level = level;
                text.TryWrite(CultureInfo.InvariantCulture, $"{level.Price * _unitsPerTick},{(long)level.Size},", out shown.Length);
            }

            text[..shown.Length].CopyTo(_line.AsSpan(length));
            length += shown.Length;
        }

        _line[length - 1] = '\n';
        _book.Write(_line, 0, length);
    }
}
