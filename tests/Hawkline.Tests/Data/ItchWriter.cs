using System.Buffers.Binary;
using System.Text;

namespace Hawkline.Tests.Data;

/// <summary>Writes ITCH 5.0 messages field by field, for the tests, the fuzzer's seeds and the benchmark.</summary>
internal sealed class ItchWriter(Stream stream)
{
    private readonly byte[] _message = new byte[64];
    private int _length;

    /// <summary>The nanoseconds after midnight of the messages that follow.</summary>
    public long Time { get; set; }

    /// <summary>The stock of the messages that follow.</summary>
    public (int Locate, string Symbol) Stock { get; set; } = (1, "AAA");

    public long Messages { get; private set; }

    public static byte[] Bytes(Action<ItchWriter> write)
    {
        using var bytes = new MemoryStream();
        write(new ItchWriter(bytes));
        return bytes.ToArray();
    }

    public ItchWriter At(decimal seconds)
    {
        Time = (long)(seconds * 1_000_000_000);
        return this;
    }

    public ItchWriter Event(char code) => Begin('S', 0).Code(code).End();

    public ItchWriter Directory(int locate, string symbol)
    {
        Stock = (locate, symbol);
        return Begin('R').Symbol().Text("QN").Number(100, 4).Text("NCZ PNN1N").Number(0, 4).Code('N').End();
    }

    public ItchWriter State(char state) => Begin('H').Symbol().Code(state).Text("     ").End();

    public ItchWriter OperationalHalt(char market, char action) => Begin('h').Symbol().Code(market).Code(action).End();

    public ItchWriter Add(long id, bool onBid, long shares, long price, string participant = "") =>
        Begin(participant.Length == 0 ? 'A' : 'F')
            .Number(id, 8)
            .Code(onBid ? 'B' : 'S')
            .Number(shares, 4)
            .Symbol()
            .Number(price, 4)
            .Text(participant)
            .End();

    public ItchWriter Execute(long id, long shares) => Begin('E').Number(id, 8).Number(shares, 4).Number(Messages, 8).End();

    public ItchWriter ExecuteAt(long id, long shares, long price, bool printable) =>
        Begin('C').Number(id, 8).Number(shares, 4).Number(Messages, 8).Code(printable ? 'Y' : 'N').Number(price, 4).End();

    public ItchWriter Cancel(long id, long shares) => Begin('X').Number(id, 8).Number(shares, 4).End();

    public ItchWriter Delete(long id) => Begin('D').Number(id, 8).End();

    public ItchWriter Replace(long id, long newId, long shares, long price) =>
        Begin('U').Number(id, 8).Number(newId, 8).Number(shares, 4).Number(price, 4).End();

    public ItchWriter Hidden(long shares, long price) =>
        Begin('P').Number(0, 8).Code('B').Number(shares, 4).Symbol().Number(price, 4).Number(Messages, 8).End();

    public ItchWriter Cross(long shares, long price) =>
        Begin('Q').Number(shares, 8).Symbol().Number(price, 4).Number(Messages, 8).Code('O').End();

    /// <summary>A message of any type, with this text after its time.</summary>
    public ItchWriter Other(char type, string text) => Begin(type).Text(text).End();

    private ItchWriter Begin(char type, int? locate = null)
    {
        _length = 2;
        return Code(type).Number(locate ?? Stock.Locate, 2).Number(0, 2).Number(Time, 6);
    }

    private ItchWriter Number(long value, int bytes)
    {
        BinaryPrimitives.WriteInt64BigEndian(_message.AsSpan(_length), value << (64 - (8 * bytes)));
        _length += bytes;
        return this;
    }

    private ItchWriter Code(char code) => Number(code, 1);

    private ItchWriter Symbol() => Text(Stock.Symbol).Text("        ".AsSpan(Stock.Symbol.Length));

    private ItchWriter Text(ReadOnlySpan<char> text)
    {
        _length += Encoding.ASCII.GetBytes(text, _message.AsSpan(_length));
        return this;
    }

    private ItchWriter End()
    {
        BinaryPrimitives.WriteUInt16BigEndian(_message, (ushort)(_length - 2));
        stream.Write(_message, 0, _length);
        Messages++;
        return this;
    }
}
