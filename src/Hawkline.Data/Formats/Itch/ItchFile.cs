using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Hawkline.Data.Sources;
using Hawkline.Text;

namespace Hawkline.Data.Formats.Itch;

/// <summary>
/// Streams the messages of an ITCH file, each of which follows two bytes with its length. Some writers leave those at zero, and the type
/// then gives the length.
/// </summary>
internal sealed class ItchFile(Source source, Reading reading) : IDisposable
{
    public const int Prefix = 2;

    /// <summary>A margin over a day, for the night when the clocks go back.</summary>
    public const long LatestTime = 25 * 3600 * Stamp.Second;

    private static readonly byte[] Lengths = [.. Enumerable.Range(0, 256).Select(type => (byte)ItchMessage.LengthOf(type))];

    private readonly SourceStream _stream = source.Open(reading);
    private readonly byte[] _buffer = new byte[4 * Source.Block];
    private readonly bool[] _passedOver = new bool[ushort.MaxValue + 1];
    private readonly string?[] _symbols = new string?[ushort.MaxValue + 1];
    private readonly ulong[] _stocks = new ulong[ushort.MaxValue + 1];

    /// <summary>Where in the buffer the last message and the next begin, and where its bytes end.</summary>
    private int _last,
        _next,
        _end;

    /// <summary>The offset of the buffer in the unpacked file.</summary>
    private long _offset;

    /// <summary>The messages so far, with those that were passed over.</summary>
    public long Messages { get; private set; }

    /// <summary>The time of the file's last message, of whatever stock, once it has ended.</summary>
    public long LastTime { get; private set; }

    /// <summary>The symbols that the messages have named so far.</summary>
    public IEnumerable<string> Symbols => _symbols.OfType<string>().Distinct().Order(StringComparer.Ordinal);

    /// <summary>From here on, a stock's messages are only counted. Locate 0 is the market's, and is always read.</summary>
    public void PassOver(int locate) => _passedOver[locate] = locate != 0;

    /// <summary>Gives the next message that is not passed over. It is valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(out ItchMessage message)
    {
        do
        {
            (byte[] lengths, bool[] passedOver, int at, int last, int count) = (Lengths, _passedOver, _next, _last, 0);
            ReadOnlySpan<byte> bytes = _buffer.AsSpan(0, _end);
            while (at + Prefix + ItchMessage.HeaderLength <= bytes.Length)
            {
                ulong head = BinaryPrimitives.ReadUInt64BigEndian(bytes[at..]);
                (int length, byte type) = ((int)(head >> 48), (byte)(head >> 40));
                if (length != lengths[type] || length == 0)
                {
                    length = OtherLength(length, type, at);
                }

                if (at + Prefix + length > bytes.Length)
                {
                    break;
                }

                last = at;
                at += Prefix + length;
                count++;
                if (!passedOver[(ushort)(head >> 24)])
                {
                    (_last, _next, Messages) = (last, at, Messages + count);
                    message = new ItchMessage(bytes.Slice(last + Prefix, length));
                    return true;
                }
            }

            (_last, _next, Messages) = (last, at, Messages + count);
        } while (Fill());

        message = default;
        return false;
    }

    /// <summary>The symbol of the current message's stock, or null if no message has named its locate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public string? SymbolOf(ItchMessage message)
    {
        (int locate, ulong stock) = (message.Locate, message.Stock);
        return stock == 0 || stock == _stocks[locate] ? _symbols[locate] : Name(locate, stock);
    }

    /// <summary>The current message's time, which may be a little before the <paramref name="latest"/> so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TimeOf(ItchMessage message, long latest) =>
        message.Time is < LatestTime and long time && time >= latest - (60 * Stamp.Second) ? time : throw WrongTime(message.Time);

    /// <summary>A fault of the current message.</summary>
    public InputException Fault(string problem) => Fault(_last, problem);

    public void Dispose() => _stream.Dispose();

    private InputException Fault(int at, string problem) =>
        InputException.At(
            new InputPlace($"{source.Name}, byte {Words.Exact(_offset + at)}{(_stream.IsUnpacked ? " when unpacked" : "")}", source.Name),
            problem
        );

    private InputException WrongTime(long time) =>
        Fault(
            time >= LatestTime
                ? "the message's time is past the end of a day. Fetch the file again."
                : "the time goes back by over a minute. Keep each day in a file of its own, with its messages in their first order."
        );

    private string Name(int locate, ulong stock)
    {
        string symbol = ItchMessage.SymbolOf(stock) ?? throw Fault("the stock's symbol is not text. Fetch the file again.");
        if (_symbols[locate] is { } earlier && earlier != symbol)
        {
            throw Fault(
                $"the stock locate {Words.Exact(locate)} stands for both {earlier} and {symbol}. "
                    + "Keep each day in a file of its own, and give each stock its own locate."
            );
        }

        _stocks[locate] = stock;
        return _symbols[locate] = symbol;
    }

    /// <summary>The length of a message whose prefix is zero, or whose type is from a later revision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OtherLength(int stated, byte type, int at) =>
        stated == 0 && Lengths[type] > 0 ? Lengths[type]
        : Lengths[type] == 0 && char.IsAsciiLetter((char)type) && stated is >= ItchMessage.HeaderLength and <= byte.MaxValue ? stated
        : throw WrongLength(stated, type, at);

    private InputException WrongLength(int stated, byte type, int at) =>
        Fault(
            at,
            (
                Lengths[type] > 0
                    ? $"a message of type {(char)type} has {Words.Count(stated, "byte")}, where ITCH 5.0 has {Words.Count(Lengths[type])}. "
                    : "no message of ITCH 5.0 begins here. "
            ) + "The file is damaged, or of another version. Fetch it again."
        );

    /// <summary>Reads more bytes behind the last message and any part of the next, or returns false at the end of the file.</summary>
    private bool Fill()
    {
        _buffer.AsSpan(_last.._end).CopyTo(_buffer);
        (_offset, _next, _end, _last) = (_offset + _last, _next - _last, _end - _last, 0);
        reading.Reach(_stream.Fraction);
        int length = _stream.Read(_buffer.AsSpan(_end));
        _end += length;
        if (length > 0)
        {
            return true;
        }

        // A message of no length marks the end of a session.
        if (_buffer.AsSpan(_next.._end) is not ([] or [0, 0]))
        {
            throw Fault(_next, "the file ends inside a message, so it was cut off. Fetch it again.");
        }

        LastTime = Messages > 0 ? TimeOf(new ItchMessage(_buffer.AsSpan(Prefix)), 0) : 0;
        return false;
    }
}
