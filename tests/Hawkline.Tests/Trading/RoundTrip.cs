#nullable enable
using Hawkline.Simulation;

namespace Hawkline.Tests.Trading;

/// <summary>Market orders that end with no position. The benchmarks compile this file too.</summary>
/// <param name="Size">The largest position, in the input's units.</param>
/// <param name="SlicesIn">The equal orders that open it.</param>
/// <param name="SlicesOut">Those that close it.</param>
/// <param name="Interval">The seconds between one order and the next.</param>
/// <param name="Pushes">
/// Orders of one lot, sent between the two in the position's direction, which try to move the price for little.
/// </param>
internal sealed record RoundTrip(double Size, int SlicesIn, int SlicesOut, decimal Interval, int Pushes = 0)
{
    /// <summary>The loss, in ticks for each share of the position.</summary>
    public double Loss(Market market, Side first)
    {
        Trade(market, first, Size, SlicesIn);
        Trade(market, first, Pushes * market.Lot, Pushes);
        double held = Math.Abs(market.Inventory);
        Trade(market, first == Side.Buy ? Side.Sell : Side.Buy, held, SlicesOut);
        return market.Inventory == 0
            ? (double)(-market.Cash / market.Tick) / held
            : throw new InvalidOperationException("The round trip left a position.");
    }

    private void Trade(Market market, Side side, double size, int slices)
    {
        double LotsBy(int slice) => Math.Round(size / market.Lot * slice / slices);
        for (int slice = 0; slice < slices; slice++)
        {
            if (LotsBy(slice + 1) - LotsBy(slice) is > 0 and double lots)
            {
                market.SubmitMarket(side, lots * market.Lot);
            }

            market.Advance(Interval);
        }
    }
}
