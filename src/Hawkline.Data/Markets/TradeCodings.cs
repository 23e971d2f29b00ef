using Hawkline.Data.Clocks;
using Hawkline.Text;

namespace Hawkline.Data.Markets;

/// <summary>Warns of trades whose sides or sizes can be read, but seem to mean something else.</summary>
internal static class TradeCodings
{
    /// <summary>So many rises with no fall are no chance among the sizes of trades.</summary>
    private const int EnoughRises = 20;

    public static void Warn(MarketLayout layout, Reading reading)
    {
        if (!layout.IsTrades || layout.IsVendors)
        {
            return;
        }

        int side = layout.SideRole is (Role.Side or Role.MakerSide) and { } role ? layout[role] : -1;
        string[][] rows = [.. FirstRows.Of(layout.Source, layout.HeaderRows, [side, layout[Role.Size]], reading).Take(FirstRows.Enough)];
        if (AreZerosAndOnes(Numbers(rows, 0)))
        {
            reading.Warn(
                $"{layout.Source.Name}: column {Words.Quote(layout.Names[side])} holds only 0 and 1, and 0 was read as no side. "
                    + $"If 0 is a buy and 1 a sell, give {OptionName.Map} buyer_maker={OtherClocks.Argument(layout.Names[side])}. "
                    + "Otherwise write buy and sell."
            );
        }

        if (IsRunningTotal(Numbers(rows, 1)))
        {
            reading.Warn(
                $"{layout.Source.Name}: column {Words.Quote(layout.Names[layout[Role.Size]])} was read as each trade's size, but it only "
                    + $"grows at first, as a running total does. Name the trades' own sizes with {OptionName.Map} size=NAME, or write "
                    + "its differences."
            );
        }
    }

    private static double[] Numbers(string[][] rows, int place) =>
        [.. rows.Select(row => Words.TryNumber(row[place], out double number) ? number : double.NaN).Where(double.IsFinite)];

    private static bool AreZerosAndOnes(double[] sides) =>
        sides.All(side => side is 0 or 1)
        && sides.Contains(1)
        && sides.Count(side => side == 0) is > 1 and int zeros
        && 10 * zeros > sides.Length;

    private static bool IsRunningTotal(double[] sizes)
    {
        double[] steps = [.. sizes.Skip(1).Zip(sizes, (size, before) => size - before)];
        return steps.All(step => step >= 0) && steps.Count(step => step > 0) >= EnoughRises;
    }
}
