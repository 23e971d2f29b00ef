using Hawkline.Data.Markets;
using Hawkline.Text;

namespace Hawkline.Data.Formats;

/// <summary>A format's claim to a file.</summary>
/// <param name="Confidence">The surest claim wins, and among equals the first.</param>
/// <param name="Open">Makes the input, or throws why the file cannot be read. Only the winner's is called.</param>
internal sealed record Recognition(Confidence Confidence, Func<Input> Open)
{
    /// <summary>Its columns, if it holds trades or quotes that another file may complete.</summary>
    public MarketLayout? Layout { get; init; }

    /// <summary>If it holds changes of a book that a file of trades may complete, what makes the input of the two.</summary>
    public Func<MarketLayout, Input>? WithTrades { get; init; }

    /// <summary>A claim to a file of trades or quotes.</summary>
    public static Recognition Of(Confidence confidence, MarketLayout layout) =>
        layout.OrderColumn is { } column
            ? new(Confidence.Possible, () =>
                throw InputException.At(
                    layout.Source.Name,
                    $"column {Words.Quote(column)} shows that these rows are orders or changes of a book, and not "
                        + $"trades. To take them as events, name the column of their types with {OptionName.TypeColumn}, and give no "
                        + $"{OptionName.Map}. "
                        + $"To rebuild a book from orders, give {OptionName.Map} the columns of order_id, action, side, price and size."
                )
            )
            : new(confidence, () => TradeQuoteInput.Of([layout])) { Layout = layout.IsMixed ? null : layout };

    /// <summary>A claim to a file that is known and cannot be read.</summary>
    public static Recognition Refusal(Confidence confidence, FileHead file, string problem) =>
        new(confidence, () => throw InputException.At(file.Source.Name, problem));
}

/// <summary>How strong the evidence is that a file has a format. A message names a format only from <see cref="Likely"/> up.</summary>
internal enum Confidence
{
    /// <summary>Nothing speaks against it.</summary>
    Fallback,

    /// <summary>It has usual names of columns, or rows of the right shape, as files of other kinds may.</summary>
    Possible,

    /// <summary>It has columns or rows that are peculiar to the format.</summary>
    Likely,

    /// <summary>It has the format's signature, so no other format is asked.</summary>
    Certain,
}
