using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hawkline.Books;
using Hawkline.Models.History;

namespace Hawkline.Simulation.Orders;

/// <summary>
/// When the next event comes, and of which kind, by Anderson's modified next reaction method. Each kind has a unit Poisson process of its
/// own, which runs at that kind's intensity. That is exact, and two paths with one seed stay close after an order sets them apart.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal struct EventClocks
{
    private const int Width = 8;

    private static readonly float[] Ones = [.. Enumerable.Repeat(1f, OrderKind.Count)];

    /// <summary>For each output, the integral of its intensity that is left until its next event.</summary>
    public Lanes Left;

    /// <summary>What each output's factor is multiplied by.</summary>
    public Lanes Weights;

    /// <summary>The time since the latest row at which the clocks stand.</summary>
    public double Lag;

    /// <summary>Runs the clocks to the first event, and gives its output, or else to a lag, and gives −1.</summary>
    /// <param name="history">The factors, or null if they are all 1.</param>
    /// <param name="until">The lag, which may be infinite.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Run(HistoryState? history, double until)
    {
        double[] edges = history?.Network.Edges ?? [];
        Vector256<float> low = Vector256.LoadUnsafe(ref Left[0]),
            high = Vector256.LoadUnsafe(ref Left[Width]);
        int output = -1;
        for (int bin = Lag > 0 ? history?.Network.BinOf(Lag) ?? 0 : 0; Lag < until && output < 0; bin++)
        {
            // The rates lie in a padded buffer, and lanes past the last have no weight.
            ref float factors = ref MemoryMarshal.GetReference(history is null ? Ones : history.Rates(bin));
            Vector256<float> lowRates = Vector256.LoadUnsafe(ref factors) * Vector256.LoadUnsafe(ref Weights[0]),
                highRates = Vector256.LoadUnsafe(ref factors, Width) * Vector256.LoadUnsafe(ref Weights[Width]);
            double end = Math.Min(until, bin < edges.Length ? edges[bin] : double.PositiveInfinity);
            float span = (float)Math.Min(end - Lag, 1e20);
            if (Vector256.GreaterThanAny(lowRates * span, low) || Vector256.GreaterThanAny(highRates * span, high))
            {
                (output, span) = First(low / lowRates, high / highRates);
                end = Lag + span;
            }

            low = Vector256.MaxNative(low - (lowRates * span), Vector256.Create(1e-20f));
            high = Vector256.MaxNative(high - (highRates * span), Vector256.Create(1e-20f));
            Lag = end;
        }

        low.StoreUnsafe(ref Left[0]);
        high.StoreUnsafe(ref Left[Width]);
        return output;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Output, float Wait) First(Vector256<float> low, Vector256<float> high)
    {
        Vector256<float> least = Vector256.MinNative(low, high);
        least = Vector256.MinNative(least, Vector256.Shuffle(least, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
        least = Vector256.MinNative(least, Vector256.Shuffle(least, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        least = Vector256.MinNative(least, Vector256.Shuffle(least, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));
        uint lanes = Vector256.Equals(low, least).ExtractMostSignificantBits()
            | (Vector256.Equals(high, least).ExtractMostSignificantBits() << Width);
        return ((int)uint.TrailingZeroCount(lanes), least[0]);
    }

    [InlineArray(OrderKind.Count)]
    internal struct Lanes
    {
        private float _first;
    }
}
