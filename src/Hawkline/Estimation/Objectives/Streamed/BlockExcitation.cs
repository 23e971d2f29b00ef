using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Estimation.Objectives.Streamed.Steps;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.Streamed;

/// <summary>
/// Each term's decayed sum S = Σ exp(−β lag) at the start and the end of every step of a block, with its first and second derivatives in
/// log β. The sums are carried from block to block, so the data may have any length. Since S′ = −βS between events, the integral of βS over
/// a step is S at its start less S at its end. The same holds for the derivatives and for products of sums.
/// </summary>
internal sealed class BlockExcitation
{
    /// <summary>Sums below this are zero, so that their products stay out of the slow subnormal range.</summary>
    private const double Negligible = 1e-40;

    private readonly Target _target;
    private readonly VectorWidth _width;
    private readonly AlignedBuffer _decays = new(BlockShape.MostSteps);
    private readonly Series[] _series;
    private readonly (double Level, double First, double Second)[] _carried;
    private readonly List<ushort> _events = [];
    private int _episode,
        _steps;

    public BlockExcitation(Target target, VectorWidth width)
    {
        (_target, _width, _carried) = (target, width, new (double, double, double)[target.Slots.Length]);
        _series = Array.ConvertAll(target.Slots, _ => new Series());
    }

    /// <summary>β for each term.</summary>
    public double[] Decays { get; private set; } = [];

    /// <summary>The step that each of the target's events in the block ends.</summary>
    public ReadOnlySpan<ushort> Events => CollectionsMarshal.AsSpan(_events);

    /// <summary>Gives each observed block in turn, with the sums computed for it.</summary>
    public IEnumerable<StepBlock> Along(BlockStore store, double[] logDecays, CancellationToken cancellation)
    {
        (Decays, _episode) = (Array.ConvertAll(logDecays, Math.Exp), -1);
        foreach (StepBlock block in store.Read(cancellation))
        {
            Advance(block);
            if (block.Shape.Observed)
            {
                yield return block;
            }
        }
    }

    /// <summary>The sum, or its derivative of that order, just after each step's start.</summary>
    public ReadOnlySpan<double> AtStarts(int term, int order) =>
        (order == 0 ? _series[term].Starts : Derivative(term, order)).AsSpan(0, _steps);

    /// <summary>The same at each step's end, before the events there.</summary>
    public ReadOnlySpan<double> AtEnds(int term, int order) =>
        order == 0 ? _series[term].Ends.AsSpan(0, _steps) : Derivative(term, order).AsSpan(1, _steps);

    /// <summary>What a weight of 1 adds to h at a step's end, and its two derivatives in log β.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Value, double First, double Second) KernelAt(int term, int step)
    {
        (Series series, double decay) = (_series[term], Decays[term]);
        (double level, double first, double second) = (
            series.Ends[step],
            series.FirstDerivatives[step + 1],
            series.SecondDerivatives[step + 1]
        );
        return (decay * level, decay * (level + first), decay * (level + (2 * first) + second));
    }

    /// <summary>The linear predictor h at a step's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(HawkesTerm hawkes, int step)
    {
        double sum = hawkes.Baseline;
        for (int term = 0; term < _series.Length; term++)
        {
            sum += hawkes.Weights[term] * Decays[term] * _series[term].Ends[step];
        }

        return sum;
    }

    private double[] Derivative(int term, int order) => order == 1 ? _series[term].FirstDerivatives : _series[term].SecondDerivatives;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(StepBlock block)
    {
        if (block.Shape.Episode != _episode)
        {
            Array.Clear(_carried);
        }

        (_episode, _steps) = (block.Shape.Episode, block.Steps);
        ReadOnlySpan<ushort> steps = block.EventSteps;
        ReadOnlySpan<short> types = block.EventTypes;
        _events.Clear();
        for (int at = 0; at < steps.Length; at++)
        {
            if (types[at] == _target.Type)
            {
                _events.Add(steps[at]);
            }
        }

        for (int term = 0; term < _series.Length; term++)
        {
            // The starts first hold the jumps, which the recursion then overwrites.
            double[] starts = _series[term].Starts;
            starts.AsSpan(0, _steps + 1).Clear();
            for (int at = 0, source = _target.Slots[term].Source; at < steps.Length; at++)
            {
                starts[steps[at] + 1] += types[at] == source ? 1 : 0;
            }

            FindDecays(block.Gaps, Decays[term]);
            Recur(term, block.Gaps);
        }
    }

    private void FindDecays(ReadOnlySpan<double> gaps, double decay)
    {
        gaps.CopyTo(_decays.Span);
        if (_width == VectorWidth.Bits512)
        {
            Exponentiate<Lanes512>(decay);
        }
        else if (_width == VectorWidth.Bits256)
        {
            Exponentiate<Lanes256>(decay);
        }
        else
        {
            Exponentiate<Lanes128>(decay);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Exponentiate<T>(double decay)
        where T : struct, ILanes<T>
    {
        for (double* at = _decays.Pointer; at < _decays.Pointer + _steps; at += T.Count)
        {
            T.Store(at, LaneMath.Decay(T.Load(at) * T.Of(decay)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recur(int term, ReadOnlySpan<double> gaps)
    {
        (double[] starts, double[] ends, double[] firstDerivatives, double[] secondDerivatives) = _series[term];
        (double level, double first, double second) = (starts[0], firstDerivatives[0], secondDerivatives[0]) = _carried[term];
        ReadOnlySpan<double> decays = _decays.Span;
        double rate = Decays[term];
        for (int step = 0; step < gaps.Length; step++)
        {
            double x = rate * gaps[step],
                kept = decays[step];
            second = kept * (second + (x * (((x - 1) * level) - (2 * first))));
            first = kept * (first - (x * level));
            level *= kept;
            if (level < Negligible)
            {
                (level, first, second) = (0, 0, 0);
            }

            (ends[step], firstDerivatives[step + 1], secondDerivatives[step + 1]) = (level, first, second);
            starts[step + 1] = level += starts[step + 1];
        }

        _carried[term] = (level, first, second);
    }

    /// <summary>An event changes the sum but not its derivatives, so those at a step's end are the ones at the next step's start.</summary>
    private sealed record Series(double[] Starts, double[] Ends, double[] FirstDerivatives, double[] SecondDerivatives)
    {
        private const int Length = BlockShape.MostSteps + 1;

        public Series()
            : this(new double[Length], new double[Length], new double[Length], new double[Length]) { }
    }
}
