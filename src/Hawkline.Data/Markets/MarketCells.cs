using System.Globalization;
using System.Runtime.CompilerServices;
using Hawkline.Data.Delimited;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Reads the prices and sizes of a row. Prices become whole billionths, so that they compare exactly.</summary>
internal sealed class MarketCells(RowReader file, string[] names)
{
    public const long PerCurrency = 1_000_000_000;

    /// <summary>The largest price whose sums and differences cannot overflow.</summary>
    public const long MostPrice = 2_000_000_000 * PerCurrency;

    /// <summary>Whether the cell says that there is no value.</summary>
    public bool IsMissing(int column) => file[column] is "" or "NA" or "NaN" or "nan" or "null" or "NULL" or ".";

    /// <summary>The cell times <paramref name="scale"/>, to the nearest whole number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Price(int column, long scale = PerCurrency)
    {
        ReadOnlySpan<char> cell = file.Number(column);
        if (
            scale == PerCurrency
            && NumberText.TryShort(cell, out long digits, out long divisor)
            && divisor <= PerCurrency
            && digits < PerCurrency * divisor
        )
        {
            return digits * (PerCurrency / divisor);
        }

        if (
            !decimal.TryParse(NumberText.WithoutCurrency(cell), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            || Math.Abs(value) > MostPrice / scale
        )
        {
            throw Wrong(column, "a price below two billion");
        }

        // Floating point leaves noise far below a billionth. A price that really is finer would lose its moves.
        long price = (long)Math.Round(value * scale);
        return Math.Abs(price) >= 1_000_000 || Math.Abs((value * scale) - price) < 1e-3m
            ? price
            : throw Wrong(column, "a price with at most nine decimals, in a smaller unit if need be");
    }

    /// <summary>A size of zero or more. A missing one is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Size(int column)
    {
        ReadOnlySpan<char> cell = file.Number(column);
        return NumberText.TryShort(cell, out long digits, out long divisor) ? (double)digits / divisor
            : IsMissing(column) ? 0
            : Words.TryNumber(cell, out double size) && size is >= 0 and < 1e30 ? size
            : throw Wrong(column, "a size of zero or more");
    }

    public InputException Wrong(int column, string wanted) =>
        file.Fault(
            $"column {Words.Quote(names[column])} {(file[column].IsEmpty ? "is empty" : $"holds {Words.Quote(file[column])}")}. "
                + $"Write {wanted}, or fetch the file again."
        );
}
