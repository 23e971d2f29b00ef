using System.Globalization;
using System.Runtime.CompilerServices;
using Hawkline.Data.Rows;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Reads the prices and sizes of a row. Prices become whole billionths, so that they compare exactly.</summary>
internal sealed class MarketCells(RowReader file, string[] names)
{
    public const long PerCurrency = 1_000_000_000;

    /// <summary>The largest price whose sums and differences cannot overflow.</summary>
    public const long MostPrice = Limits.Price * PerCurrency;

    /// <summary>Whether the cell says that there is no value.</summary>
    public bool IsMissing(int column) => MarketWords.IsMissing(file[column]);

    /// <summary>The cell times <paramref name="scale"/>, to the nearest whole number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Price(int column, long scale = PerCurrency)
    {
        if (scale == PerCurrency && file.TryPlain(column, out PlainNumber number) && number is { Whole: < PerCurrency, Decimals: <= 9 })
        {
            long size = ((long)number.Whole * PerCurrency) + (number.Fraction * Digits.PowersOfTen[9 - number.Decimals]);
            return number.IsNegative ? -size : size;
        }

        ReadOnlySpan<char> cell = file.Number(column);
        if (!decimal.TryParse(NumberText.WithoutCurrency(cell), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value))
        {
            throw Wrong(column, "a price");
        }

        if (Math.Abs(value) > MostPrice / scale)
        {
            throw file.Fault(
                $"column {Words.Quote(names[column])} holds {Words.Quote(file[column])}, and the limit for a price is "
                    + $"{Words.Count(Limits.Price)}. Write the prices in a larger unit."
            );
        }

        // Floating point leaves noise below a billionth, or a float's last place. A price that really is finer would lose its moves.
        long price = (long)Math.Round(value * scale);
        return Math.Abs(price) >= 1_000_000 || Math.Abs((value * scale) - price) < Math.Max(1e-3m, Math.Abs(price) * 6e-8m)
            ? price
            : throw Wrong(column, "a price with at most nine decimals, in a smaller unit if need be");
    }

    /// <summary>The price without the noise of single precision.</summary>
    public long PriceOfFloat(int column) =>
        Price(column) is var price && SinglePrecision.Original(price) is { } original ? original : price;

    /// <summary>A size of zero or more. A missing one is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Size(int column) =>
        file.TryPlain(column, out PlainNumber number) && !number.IsNegative && number.TryToDouble(0, 0, out double size) ? size
        : IsMissing(column) ? 0
        : Words.TryNumber(file.Number(column), out size) && size is >= 0 and < 1e30 ? size
        : throw Wrong(column, "a size of zero or more");

    public InputException Wrong(int column, string wanted) =>
        file.Fault(
            $"column {Words.Quote(names[column])} {(file[column].IsEmpty ? "is empty" : $"holds {Words.Quote(file[column])}")}. "
                + $"Write {wanted} there."
        );
}
