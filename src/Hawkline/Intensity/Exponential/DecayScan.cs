using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>
/// Works out the <see cref="DecayProfile"/> of every term of one source group in a single pass. Let r be the linear predictor
/// without the term and R its compensator, φ the density at a trial decay and Φ its integral, and N the number of events.
/// With the best common scale, N / (R + vΦ), a weight of v times that scale gains
/// <code>
///   Σ log(1 + v φ / r) − N log(1 + v Φ / R).
/// </code>
/// The pass sums this for each v of the <see cref="WeightGrid"/>, as a product of (1 / v + φ / r), and takes one logarithm at the end.
/// </summary>
internal sealed unsafe class DecayScan<T>
    where T : struct, ILanes<T>
{
    private const int WeightCount = WeightGrid.WeightCount;

    /// <summary>A product's exponent is split off after this many factors. Ratios are capped, so that it cannot overflow before.</summary>
    private const int Factors = 32;
    private const double LargestRatio = 5e8;

    private readonly TargetLikelihood _target;
    private readonly PassValues _values;
    private readonly int _gridSize;

    /// <summary>
    /// The sweep's terms are the grid's decays, and then the group's own terms. These arrays give each one's group and decay.
    /// </summary>
    private readonly int[] _groups;
    private readonly double[] _decays;
    private readonly DecaySweep<T> _sweep;
    private readonly EventRows _events;
    private readonly BlockFactors<T> _factors;

    /// <summary>For each of the group's terms, trial decay and trial weight, a vector of mantissas and one of exponents.</summary>
    private readonly AlignedBuffer _products;
    private readonly AlignedBuffer _inverses = new(Timeline.BlockSteps + 8);
    private readonly double[] _integrals;
    private int[] _terms = [];
    private double _unit;

    /// <summary>How many factors the products have, the padding of vectors included.</summary>
    private long _lanes;

    /// <param name="target">The likelihood.</param>
    /// <param name="values">Its parameters.</param>
    /// <param name="terms">The most terms that a group has.</param>
    /// <param name="grid">The trial decays.</param>
    public DecayScan(TargetLikelihood target, PassValues values, int terms, double[] grid)
    {
        (_target, _values, _gridSize) = (target, values, grid.Length);
        (_groups, _decays, _integrals) = (new int[grid.Length + terms], [.. grid, .. new double[terms]], new double[grid.Length + terms]);
        _sweep = new DecaySweep<T>(target.Timeline, _groups, 1, integrals: !target.Design.IsSteady);
        (_events, _factors) = (new EventRows(target.Timeline, _sweep.Sums, _groups.Length), new BlockFactors<T>(target.Design, values));
        _products = new(terms * (grid.Length + 1) * WeightCount * 2 * T.Count);
    }

    /// <summary>Fills the entries of <paramref name="profiles"/> that belong to the group's terms.</summary>
    public void Run(int group, LikelihoodPoint point, double[] predictors, DecayProfile[] profiles)
    {
        (Timeline timeline, ParameterLayout layout) = (_target.Timeline, _target.Layout);
        Prepare(group);
        var initialSums = new InitialSums<T>(timeline, _groups);
        initialSums.Update(_decays, _target.Execution with { Threads = 1 });
        for (int index = 0; index < timeline.Segments.Length; index++)
        {
            _target.Execution.Cancellation.ThrowIfCancellationRequested();
            Segment segment = timeline.Segments[index];
            _sweep.Start(segment, initialSums[index]);
            for (int block = segment.FirstBlock; block < segment.EndBlock; block++)
            {
                _sweep.Advance(block, _decays);
                AddIntegrals(segment.Episode, block);
                AddEvents(timeline.Blocks[block], predictors);
            }
        }

        GC.KeepAlive(initialSums);
        double compensator = 0;
        for (int linear = 0; linear < layout.Linear; linear++)
        {
            compensator +=
                point.Exposures[linear] * (linear < layout.Rates ? _values.Rates[linear] : _values.Weights[linear - layout.Rates]);
        }

        for (int own = 0; own < _terms.Length; own++)
        {
            double rest = compensator - (_values.Weights[_terms[own]] * point.Exposures[layout.Weight(_terms[own])]);
            profiles[_terms[own]] = Profile(own, Math.Max(rest, 1e-9 * compensator));
        }
    }

    private void Prepare(int group)
    {
        _terms = [.. Enumerable.Range(0, _target.Groups.Length).Where(term => _target.Groups[term] == group)];
        (_unit, _lanes) = ((double)_target.Events / Math.Max(1, _target.Timeline.SourceEvents(group)), 0);
        Array.Fill(_groups, group);
        Array.Clear(_integrals);
        for (int own = 0; own < _terms.Length; own++)
        {
            _decays[_gridSize + own] = _values.Decays[_terms[own]];
        }

        for (int at = 0; at < _products.Length; at += 2 * T.Count)
        {
            T.Store(_products.Pointer + at, T.Of(1));
            T.Store(_products.Pointer + at + T.Count, default);
        }
    }

    private double* Product(int own, int trial, int node) =>
        _products.Pointer + (((((own * (_gridSize + 1)) + trial) * WeightCount) + node) * 2 * T.Count);

    private DecayProfile Profile(int own, double rest)
    {
        var profile = new DecayProfile(_gridSize + 1);
        double[] gains = new double[WeightCount];
        for (int trial = 0; trial <= _gridSize; trial++)
        {
            double integral = _unit * Math.Max(0, _integrals[trial < _gridSize ? trial : _gridSize + own]);
            for (int node = 0; node < WeightCount; node++)
            {
                double* product = Product(own, trial, node);
                double logs = T.Sum(T.MultiplyAdd(T.Load(product + T.Count), T.Of(Math.Log(2)), LaneMath.Log(T.Load(product)))),
                    weight = WeightGrid.Values[node];
                gains[node] = logs + (_lanes * Math.Log(weight)) - (_target.Events * Math.Log(1 + (weight * integral / rest)));
            }

            (profile.Gains[trial], double v) = WeightGrid.Maximum(gains);
            profile.Scales[trial] = _target.Events / (rest + (v * integral));
            profile.Weights[trial] = _unit * v * profile.Scales[trial];
        }

        return profile;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddIntegrals(int episode, int index)
    {
        Timeline timeline = _target.Timeline;
        (Block block, int[] ranges, bool steady) = (timeline.Blocks[index], timeline.SourceRanges[_groups[0]], _target.Design.IsSteady);
        if (!steady)
        {
            _factors.Fill(episode, timeline.Rows.AsSpan(block.FirstStep, block.Steps));
        }

        for (int term = 0; term < _groups.Length; term++)
        {
            _integrals[term] += steady
                ? ranges[(2 * index) + 1] - ranges[2 * index] + _sweep.Decrease(term, 0)
                : LaneMath.Dot<T>(_factors.Factors, _sweep.Integrals(term), block.Steps);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEvents(Block block, double[] predictors)
    {
        double* inverses = _inverses.Pointer;
        for (int first = 0; first < block.Events; first += Timeline.BlockSteps)
        {
            ReadOnlySpan<byte> steps = _events.Batch(block, first);
            RowTable sums = _events.At(block, steps);
            _lanes += LaneMath.Padded<T>(steps.Length);
            for (int own = 0; own < _terms.Length; own++)
            {
                predictors.AsSpan(block.FirstEvent + first, steps.Length).CopyTo(_inverses.Span);
                T.Store(inverses + steps.Length, T.Of(1));
                for (int at = 0; at < steps.Length; at += T.Count)
                {
                    T predictor = T.Load(inverses + at),
                        rest = predictor - (T.Of(_values.Jumps[_terms[own]]) * T.Load(sums[_gridSize + own] + at));
                    T.Store(inverses + at, T.Of(_unit) / T.Max(rest, T.Of(1e-12) * predictor));
                }

                T.Store(inverses + steps.Length, default);
                for (int trial = 0; trial <= _gridSize; trial++)
                {
                    int term = trial < _gridSize ? trial : _gridSize + own;
                    for (int at = 0; at < steps.Length; at += Factors * T.Count)
                    {
                        int count = Math.Min(Factors * T.Count, steps.Length - at);
                        AddWeights(sums[term] + at, inverses + at, count, _decays[term], Product(own, trial, 0), 0);
                        AddWeights(
                            sums[term] + at,
                            inverses + at,
                            count,
                            _decays[term],
                            Product(own, trial, WeightCount / 2),
                            WeightCount / 2
                        );
                    }
                }
            }
        }
    }

    /// <summary>Six trial weights at a time, which is as many products as the narrowest vectors have registers for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddWeights(double* sums, double* inverses, nint count, double decay, double* products, int node)
    {
        ReadOnlySpan<double> weights = WeightGrid.Values.Slice(node, 6);
        (T v0, T v1, T v2) = (T.Of(1 / weights[0]), T.Of(1 / weights[1]), T.Of(1 / weights[2]));
        (T v3, T v4, T v5) = (T.Of(1 / weights[3]), T.Of(1 / weights[4]), T.Of(1 / weights[5]));
        (T p0, T p1, T p2, T p3, T p4, T p5) = (T.Of(1), T.Of(1), T.Of(1), T.Of(1), T.Of(1), T.Of(1));
        T decays = T.Of(decay);
        for (nint at = 0; at < count; at += T.Count)
        {
            T ratio = T.Min(decays * T.Load(sums + at) * T.Load(inverses + at), T.Of(LargestRatio));
            p0 *= v0 + ratio;
            p1 *= v1 + ratio;
            p2 *= v2 + ratio;
            p3 *= v3 + ratio;
            p4 *= v4 + ratio;
            p5 *= v5 + ratio;
        }

        Multiply(products, p0);
        Multiply(products + (2 * T.Count), p1);
        Multiply(products + (4 * T.Count), p2);
        Multiply(products + (6 * T.Count), p3);
        Multiply(products + (8 * T.Count), p4);
        Multiply(products + (10 * T.Count), p5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(double* product, T factor)
    {
        T whole = T.Load(product) * factor;
        T.Store(product, LaneMath.Mantissa(whole));
        T.Store(product + T.Count, T.Load(product + T.Count) + LaneMath.Exponent(whole));
    }
}
