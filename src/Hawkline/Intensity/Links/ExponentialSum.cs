using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Links;

/// <summary>
/// x(u) = c + Σ a exp(−β u), with any number of decays β and levels a of either sign. By Laguerre's rule, it has no more positive roots
/// than there are changes of sign among the partial sums c, c + a₁, c + a₁ + a₂, … in the order of rising decay. The next function in
/// the chain is x + x′ / β for the fastest β, which lacks that term. It is not safe for several threads.
/// </summary>
internal sealed unsafe class ExponentialSum : PredictorPiece
{
    private readonly int _count;
    private readonly int[] _places;
    private readonly AlignedBuffer _decays,
        _survivals;

    /// <summary>The levels of the function of each order.</summary>
    private readonly List<AlignedBuffer> _levels;
    private double _constant,
        _shifted;

    /// <param name="decays">One for each term, in any order. Terms may share a decay.</param>
    public ExponentialSum(IReadOnlyList<double> decays)
    {
        double[] distinct = [.. decays.Distinct().Order()];
        (_count, _places) = (distinct.Length, [.. decays.Select(decay => Array.BinarySearch(distinct, decay))]);
        (_decays, _survivals, _levels) = (new(_count), new(_count), [new(_count)]);
        distinct.CopyTo(_decays.Span);
    }

    /// <param name="constant">c.</param>
    /// <param name="levels">What each term adds at 0.</param>
    /// <param name="length">The span, which is finite.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(double constant, ReadOnlySpan<double> levels, double length)
    {
        (_constant, Length) = (constant, length);
        double* merged = _levels[0].Pointer;
        for (int at = 0; at < _count; at += Lanes256.Count)
        {
            Lanes256.Store(merged + at, default);
            Lanes256.Store(_survivals.Pointer + at, Survivals(at, length));
        }

        for (int term = 0; term < _places.Length; term++)
        {
            merged[_places[term]] += levels[term];
        }
    }

    /// <summary>The share of a term's level that is left at the span's end.</summary>
    public double Survival(int term) => _survivals.Pointer[_places[term]];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Value, double Slope) At(double u)
    {
        (Lanes256 value, Lanes256 slope) = (default, default);
        for (int at = 0; at < _count; at += Lanes256.Count)
        {
            Lanes256 terms = Lanes256.Load(_levels[0].Pointer + at) * Survivals(at, u);
            (value, slope) = (value + terms, slope - (terms * Lanes256.Load(_decays.Pointer + at)));
        }

        return (_constant + Lanes256.Sum(value), Lanes256.Sum(slope));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Values(ReadOnlySpan<double> points, Span<double> values)
    {
        double* levels = _levels[0].Pointer;
        fixed (double* from = points, into = values)
        {
            for (int at = 0; at < points.Length; at += Lanes256.Count)
            {
                (Lanes256 u, Lanes256 sum) = (Lanes256.Load(from + at), Lanes256.Of(_constant));
                for (int term = 0; term < _count && _decays.Pointer[term] * from[0] < LaneMath.Reach; term++)
                {
                    sum = Lanes256.MultiplyAdd(Lanes256.Of(levels[term]), LaneMath.Decay(u * Lanes256.Of(_decays.Pointer[term])), sum);
                }

                Lanes256.Store(into + at, sum);
            }
        }
    }

    public override double Integral(double from, double to)
    {
        double sum = _constant * (to - from);
        for (int term = 0; term < _count; term++)
        {
            sum += _levels[0].Pointer[term] * Mass(_decays.Pointer[term], from, to);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double SquareIntegral(double from, double to)
    {
        Span<double> starts = stackalloc double[_count],
            falls = stackalloc double[_count];
        double* decays = _decays.Pointer;
        double sum = _constant * _constant * (to - from);
        for (int term = 0; term < _count; term++)
        {
            starts[term] = _levels[0].Pointer[term] * LaneMath.Decay(decays[term] * from);
            falls[term] = starts[term] * Fall(decays[term] * (to - from));
            sum += 2 * _constant * falls[term] / decays[term];
            for (int other = 0; other <= term; other++)
            {
                double product = (falls[term] * starts[other]) + ((starts[term] - falls[term]) * falls[other]);
                sum += (other == term ? 1 : 2) * product / (decays[term] + decays[other]);
            }
        }

        return sum;
    }

    /// <summary>Two time scales of each term, and two more for each e-fold by which it has fallen below the scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double SmoothWidth(double u, double scale)
    {
        const double Ln2 = 0.6931471805599453,
            NegligibleFolds = 20;
        double width = double.PositiveInfinity;
        for (int term = 0; term < _count; term++)
        {
            double decay = _decays.Pointer[term],
                folds = (decay * u) - (Ln2 * (Math.ILogB(_levels[0].Pointer[term] / scale) + 0.5));
            width = folds < NegligibleFolds ? Math.Min(width, 2 * (1 + Math.Max(0, folds)) / decay) : width;
        }

        return width;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double Subtract(double level)
    {
        // With no constant, a sum that has decayed to zero would have no sign.
        _shifted = _constant == level ? 1e-60 : _constant - level;
        return _shifted + Spans.Sum(_levels[0].Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int MostRoots(int order)
    {
        (double lowest, double highest, double partial, int changes) = (_shifted, _shifted, _shifted, 0);
        double* levels = _levels[order].Pointer;
        for (int term = 0; term < _count - order; term++)
        {
            (double first, double last) = (levels[term], levels[term] * _survivals.Pointer[term]);
            (lowest, highest) = (lowest + double.MinNative(first, last), highest + double.MaxNative(first, last));
            changes += partial < 0 != partial + first < 0 ? 1 : 0;
            partial += first;
        }

        return lowest >= 0 || highest < 0 ? 0 : changes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Differentiate(int order)
    {
        if (_levels.Count == order + 1)
        {
            _levels.Add(new(_count - order - 1));
        }

        double* levels = _levels[order].Pointer,
            next = _levels[order + 1].Pointer;
        double fastest = _decays.Pointer[_count - order - 1];
        for (int term = 0; term < _count - order - 1; term++)
        {
            next[term] = levels[term] * (fastest - _decays.Pointer[term]) / fastest;
        }
    }

    /// <summary>The step is that for log(positive terms / negative terms), which is close to a straight line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override (double Value, double Step) Evaluate(int order, double u)
    {
        (Lanes256 above, Lanes256 below, Lanes256 aboveFall, Lanes256 belowFall) = (default, default, default, default);
        double* levels = _levels[order].Pointer;
        for (int at = 0; at < _count - order; at += Lanes256.Count)
        {
            Lanes256 decays = Lanes256.Load(_decays.Pointer + at),
                terms = Lanes256.Load(levels + at) * Survivals(at, u),
                positive = Lanes256.Max(terms, default),
                negative = positive - terms;
            (above, aboveFall) = (above + positive, Lanes256.MultiplyAdd(positive, decays, aboveFall));
            (below, belowFall) = (below + negative, Lanes256.MultiplyAdd(negative, decays, belowFall));
        }

        (double up, double down) = (Lanes256.Sum(above) + Math.Max(0, _shifted), Lanes256.Sum(below) - Math.Min(0, _shifted));
        return (up - down, Math.Log(up / down) / ((Lanes256.Sum(aboveFall) / up) - (Lanes256.Sum(belowFall) / down)));
    }

    private static double Mass(double decay, double from, double to) => LaneMath.Decay(decay * from) * Fall(decay * (to - from)) / decay;

    /// <summary>1 − exp(−z), without cancellation.</summary>
    private static double Fall(double z) => z < 1e-4 ? z * (1 - (z / 2 * (1 - (z / 3)))) : 1 - LaneMath.Decay(z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes256 Survivals(int at, double u) => LaneMath.Decay(Lanes256.Load(_decays.Pointer + at) * Lanes256.Of(u));
}
