using System.Runtime.CompilerServices;
using Hawkline.Intensity.General;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Intensity;

/// <summary>
/// The expected direct offspring of one source group's past events through some terms, in each cell of a grid of lags from a given time. An
/// event of age a gives the cell from u to v the mass Φ(a + v) − Φ(a + u), where Φ is the terms' integral. A negative term
/// gives negative masses.
/// </summary>
internal abstract class ExpectedOffspring
{
    private double[] _times = [],
        _weights = [];
    private int _next;

    /// <summary>One for each plain exponential, and one for all other terms.</summary>
    public static IEnumerable<ExpectedOffspring> Of(KernelTerm[] terms, double[] lags) =>
        [
            .. terms.Where(term => term.IsPlainExponential).Select(term => new Exponential(term, lags)),
            .. terms.Where(term => !term.IsPlainExponential).ToArray() is [_, ..] others
                ? [new General(others, lags)]
                : Array.Empty<ExpectedOffspring>(),
        ];

    /// <summary>The term's interquartile range, if that is so narrow beside its lag that it needs finer cells.</summary>
    public static double? PeakWidth(KernelTerm term) =>
        term.Shape.Quantile(0.75) - term.Shape.Quantile(0.25) is var width && width < 0.2 * (term.Delay + term.Shape.Quantile(0.5))
            ? width
            : null;

    /// <summary>Starts an episode.</summary>
    public void Start(SourceEvents sources)
    {
        (_times, _weights, _next) = (sources.Tree.Times, sources.Weights, 0);
        Clear();
    }

    /// <summary>
    /// Adds to the cells, for the events up to and including <paramref name="known"/>. Neither time may fall from call to call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> cells, double now, double known)
    {
        int first = _next;
        for (; _next < _times.Length && _times[_next] <= known; _next++) { }

        AddTo(cells, now, _times.AsSpan(first.._next), _weights.AsSpan(first.._next));
    }

    protected abstract void Clear();

    /// <summary>The same, given the events that are new since the last call.</summary>
    protected abstract void AddTo(Span<double> cells, double now, ReadOnlySpan<double> times, ReadOnlySpan<double> weights);

    /// <summary>What one event of this age gives each cell, up to the last that gets anything.</summary>
    private static double[] Masses(KernelTerm[] terms, double[] lags, double age)
    {
        double[] norms = Array.ConvertAll(lags, lag => terms.Sum(term => term.NormUpTo(age + lag))),
            masses = [.. norms.Skip(1).Zip(norms, (to, from) => to - from)];
        return masses[..(1 + Array.FindLastIndex(masses, mass => mass != 0))];
    }

    /// <summary>The masses are those of a new event, times Σ weight × exp(−decay × age), which a recursion carries.</summary>
    private sealed class Exponential(KernelTerm term, double[] lags) : ExpectedOffspring
    {
        private const double Negligible = 1e-15;

        private readonly double[] _masses = Masses([term], lags, 0);
        private readonly double _decay = ((ExpKernel)term.Shape).Decay;
        private double _sum,
            _time;

        protected override void Clear() => _sum = 0;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void AddTo(Span<double> cells, double now, ReadOnlySpan<double> times, ReadOnlySpan<double> weights)
        {
            (_sum, _time) = (_sum > Negligible ? _sum * LaneMath.Decay(_decay * (now - _time)) : 0, now);
            for (int at = 0; at < times.Length; at++)
            {
                _sum += weights[at] * LaneMath.Decay(_decay * (now - times[at]));
            }

            if (_sum > Negligible)
            {
                Spans.AddScaled(cells[.._masses.Length], _sum, _masses);
            }
        }
    }

    /// <summary>
    /// Events whose ages differ little are merged at their mean time, so that the number kept grows with the logarithm of the history.
    /// Their masses are interpolated in a table of ages, which is filled as it is read.
    /// </summary>
    private sealed class General(KernelTerm[] terms, double[] lags) : ExpectedOffspring
    {
        /// <summary>The widest span of merged events, as a share of the latest one's age.</summary>
        private readonly double _widestSpan = terms.Any(term => PeakWidth(term) is not null) ? 1.0 / 64 : 1.0 / 8;

        /// <summary>Dropping this many bits of a double leaves 128 or 16 ages for each doubling.</summary>
        private readonly int _droppedBits = terms.Any(term => PeakWidth(term) is not null) ? 45 : 48;

        private readonly double _reach = terms.Max(term => term.Delay + term.Shape.Reach);
        private readonly List<(double First, double Last, double Mean, double Weight)> _merged = [];
        private readonly Dictionary<long, double[]> _table = [];

        protected override void Clear() => _merged.Clear();

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void AddTo(Span<double> cells, double now, ReadOnlySpan<double> times, ReadOnlySpan<double> weights)
        {
            for (int at = 0; at < times.Length; at++)
            {
                _merged.Add((times[at], times[at], times[at], weights[at]));
            }

            Merge(now);
            foreach ((_, _, double mean, double weight) in _merged)
            {
                double age = Math.Max(0, now - mean);
                long below = BitConverter.DoubleToInt64Bits(age) >> _droppedBits;
                double above = age > 0 ? (age - Age(below)) / (Age(below + 1) - Age(below)) : 0;
                Add(cells, weight * (1 - above), below);
                Add(cells, weight * above, below + 1);
            }
        }

        private double Age(long index) => BitConverter.Int64BitsToDouble(index << _droppedBits);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Merge(double now)
        {
            int kept = 0;
            for (int at = 0; at < _merged.Count; at++)
            {
                (_, double last, double mean, double weight) = _merged[at];
                if (weight <= 0 || now - last >= _reach)
                {
                    continue;
                }

                if (kept > 0 && _merged[kept - 1] is var older && last - older.First <= _widestSpan * (now - last))
                {
                    double total = older.Weight + weight;
                    _merged[kept - 1] = (older.First, last, older.Mean + ((mean - older.Mean) * weight / total), total);
                }
                else
                {
                    _merged[kept++] = _merged[at];
                }
            }

            _merged.RemoveRange(kept, _merged.Count - kept);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Add(Span<double> cells, double weight, long index)
        {
            if (!_table.TryGetValue(index, out double[]? masses))
            {
                _table[index] = masses = Masses(terms, lags, Age(index));
            }

            Spans.AddScaled(cells[..masses.Length], weight, masses);
        }
    }
}
