using System.Buffers.Binary;
using Hawkline.Data.OrderBooks;
using Hawkline.Data.Sources;
using Hawkline.Events;

namespace Hawkline.Data.Formats.Itch;

/// <summary>Nasdaq TotalView-ITCH 5.0, in the files that Nasdaq publishes: one day of every stock.</summary>
internal sealed class ItchFormat : IFormat
{
    /// <summary>The messages that must follow each other soundly at the head of a file.</summary>
    private const int CheckedMessages = 2;

    public Recognition? Recognise(FileHead file)
    {
        if (file.Content != Content.Text)
        {
            return null;
        }

        (Source source, byte[] head) = (file.Source, HeadOf(file.Source, file.Reading));
        return IsItch(head)
                ? new(Confidence.Certain, () => new Input(InputKind.Book, [source], (scheme, reading) => [Read(source, scheme, reading)]))
            : head is [0, 5, (byte)'T', _, _, _, _, 0, 6, (byte)'S', ..]
                ? Recognition.Refusal(Confidence.Certain, file, "this is ITCH 4. Fetch the day in version 5.0.")
            : null;
    }

    public static bool Holds(Source source, Reading reading) =>
        source.ContentOf(reading) == Content.Text && IsItch(HeadOf(source, reading));

    /// <summary>The symbol of each message that concerns one stock.</summary>
    public static IEnumerable<string> EachSymbol(Source source, Reading reading)
    {
        using var file = new ItchFile(source, reading);
        while (file.TryRead(out ItchMessage message))
        {
            if (!message.IsMarketWide && file.SymbolOf(message) is { } symbol)
            {
                yield return symbol;
            }
        }
    }

    private static EventSeries Read(Source source, Scheme scheme, Reading reading)
    {
        string? wanted = reading.Options.Symbol;
        if (
            reading.Given.Symbol is null
            && wanted is not null
            && !EachSymbol(source, reading.Quiet()).Contains(wanted, StringComparer.OrdinalIgnoreCase)
        )
        {
            reading.Note($"{source.Name}: the model was fitted with {OptionName.Symbol.With(wanted)}, which is not in this file.");
            wanted = null;
        }

        wanted ??= OnlySymbol(source, reading.Quiet());
        var day = ItchDay.Read(source, symbol => symbol.Equals(wanted, StringComparison.OrdinalIgnoreCase) ? reading : null, reading);
        return day.Finish(day.Stock(wanted), scheme);
    }

    /// <summary>The one stock that has orders. A file cut down to one stock often keeps the whole directory.</summary>
    private static string OnlySymbol(Source source, Reading reading)
    {
        using var file = new ItchFile(source, reading);
        string? only = null;
        while (file.TryRead(out ItchMessage message))
        {
            if (!message.IsMarketWide && file.SymbolOf(message) is { } symbol && message.Type is 'A' or 'F' && (only ??= symbol) != symbol)
            {
                throw ItchDay.Refusal(source, "there are several instruments", file.Symbols);
            }
        }

        return only ?? throw InputException.At(source.Name, "this ITCH file has no orders. Check that it is a whole day's file.");
    }

    private static byte[] HeadOf(Source source, Reading reading)
    {
        using SourceStream stream = source.OpenHead(reading);
        byte[] head = new byte[256];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    /// <summary>A length that fits its type is enough. Where lengths are left at zero, the next message must be sound too.</summary>
    private static bool IsItch(ReadOnlySpan<byte> head)
    {
        for (int count = 0; count < CheckedMessages; count++)
        {
            int length = head.Length > ItchFile.Prefix ? ItchMessage.LengthOf(head[ItchFile.Prefix]) : 0;
            if (length == 0 || head.Length < ItchFile.Prefix + length)
            {
                return false;
            }

            if (BinaryPrimitives.ReadUInt16BigEndian(head) is not 0 and var stated)
            {
                return stated == length;
            }

            head = head[(ItchFile.Prefix + length)..];
        }

        return true;
    }
}
