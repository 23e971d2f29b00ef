using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hawkline.Books;
using Hawkline.Models.History;
using Hawkline.Simulation.Orders;

namespace Hawkline.Predicting;

/// <summary>The rates of a market's outputs from now until its next event, which are constant in each bin of the history factor.</summary>
internal sealed class MarketRates(MarketPlan plan)
{
    private const int Width = 8;

    /// <summary>Each bin's end after now, and its rates. The last ends at <see cref="Far"/>.</summary>
    private readonly (double End, Vector256<float> Low, Vector256<float> High)[] _bins = new (double, Vector256<float>, Vector256<float>)[
        plan.Network?.Bins ?? 1
    ];

    private readonly float[] _lanes = new float[OrderKind.Count];
    private int _count;

    private static double Far => 1e10;

    /// <param name="flow">The market as it is now.</param>
    /// <param name="factors">What each type's intensity is multiplied by.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(OrderFlow flow, ReadOnlySpan<double> factors)
    {
        Array.Clear(_lanes);
        for (int output = 0; output < plan.OutputKinds.Length; output++)
        {
            // A history factor has learnt that no order goes inside a spread of one tick, and a Poisson book has not.
            int kind = plan.OutputKinds[output];
            bool isBarred = flow.History is null && flow.Book.Spread == 1 && OrderKind.EffectOf(kind) == OrderEffect.Improve;
            _lanes[output] = isBarred ? 0 : (float)(plan.Baselines[kind] * factors[kind]);
        }

        (Vector256<float> low, Vector256<float> high, double lag) = (Vector256.Create(_lanes), Vector256.Create(_lanes, Width), flow.Lag);
        (_bins[0], _count) = ((Far, low, high), flow.History is null ? 1 : 0);
        if (flow.History is HistoryState history)
        {
            for (int bin = history.Network.BinOf(lag); bin < _bins.Length; bin++)
            {
                // The rates lie in a padded buffer, and lanes past the last have no weight.
                ref float rates = ref MemoryMarshal.GetReference(history.Rates(bin));
                _bins[_count++] = (
                    Math.Min(Far, history.Network.EndOf(bin) - lag),
                    low * Vector256.LoadUnsafe(ref rates),
                    high * Vector256.LoadUnsafe(ref rates, Width)
                );
            }
        }
    }

    /// <summary>Writes the rates just after now.</summary>
    public void WriteRates(Span<double> rates)
    {
        rates.Clear();
        Add(_bins[0].Low, _bins[0].High, rates);
    }

    /// <summary>Writes each output's chance of being the next event's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteChances(Span<double> chances)
    {
        (Vector256<float> low, Vector256<float> high, double start, float survival) = (default, default, 0, 1);
        for (int bin = 0; bin < _count && survival > 1e-7f; start = _bins[bin++].End)
        {
            (float total, float length) = (Vector256.Sum(_bins[bin].Low + _bins[bin].High), (float)(_bins[bin].End - start));
            float hazard = total * length,
                wait = hazard < 0.02f ? length * (1 - (hazard * (0.5f - (hazard / 6)))) : (1 - MathF.Exp(-hazard)) / total;
            (low, high) = (low + (_bins[bin].Low * (survival * wait)), high + (_bins[bin].High * (survival * wait)));
            survival *= 1 - (total * wait);
        }

        chances.Clear();
        Add(low, high, chances);
        double sum = Numerics.Spans.Sum(chances);
        foreach (ref double chance in chances)
        {
            chance /= sum;
        }
    }

    /// <summary>Adds the rates' integrals between two times after now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddIntegrals(double from, double to, Span<double> sums)
    {
        if (!(from < to))
        {
            return;
        }

        (Vector256<float> low, Vector256<float> high) = (default, default);
        for (int bin = 0; bin < _count && from < to; bin++)
        {
            double end = Math.Clamp(_bins[bin].End, from, to);
            (low, high, from) = (low + (_bins[bin].Low * (float)(end - from)), high + (_bins[bin].High * (float)(end - from)), end);
        }

        Add(low, high, sums);
    }

    private void Add(Vector256<float> low, Vector256<float> high, Span<double> sums)
    {
        low.CopyTo(_lanes);
        high.CopyTo(_lanes, Width);
        for (int output = 0; output < sums.Length; output++)
        {
            sums[output] += _lanes[output];
        }
    }
}
