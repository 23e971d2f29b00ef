using Hawkline.Text;

namespace Hawkline.Data.Formats.Generic;

/// <summary>Anyone's trades or quotes, under the usual names or those of <c>--map</c>.</summary>
internal sealed class TradeQuoteFormat : IFormat
{
    public Recognition? Recognise(FileHead file) =>
        file.Layout is { IsPlainlyMarket: true } layout ? Recognition.Of(Confidence.Possible, layout)
        : file.Layout is null && file.Reading.Given.Map is not null
            ? Recognition.Refusal(
                Confidence.Possible,
                file,
                "trades need the roles time and price, and quotes need time, bid and ask. "
                    + $"Give {OptionName.Map} their columns among: "
                    + $"{Words.List(file.Sample.Rows.Take(5).MaxBy(row => row.Length) ?? [], 30)}."
            )
        : null;
}
