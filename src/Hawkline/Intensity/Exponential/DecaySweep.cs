using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>
/// The recursion of exponential kernels, which scoring and fitting share. For each term, with decay β, and at the end
/// of each step, it gives sums over the term's earlier source events, whose lags are u:
/// <code>
///   M0 = Σ exp(−βu)      M1 = Σ βu exp(−βu)      M2 = Σ (βu)² exp(−βu)
/// </code>
/// The density is β M0. With D the derivative in log β, D M0 = −M1 and D M1 = M1 − M2. The density's integral over a
/// step is M0 before it, plus the number of source events that arrive in it, less M0 after it.
/// <para>
/// A term's sums are carried from each of its source events to the next, and noted in the event's slot. Each step then picks the
/// latest slot and decays it. No exponential depends on the recursion, so all run in vectors, and so does all that reads the rows.
/// A row's entries past the block's steps are finite, and mean nothing. An instance is one thread's scratch.
/// </para>
/// </summary>
/// <param name="timeline">The steps.</param>
/// <param name="groups">Each term's source group.</param>
/// <param name="moments">How many of M0, M1 and M2 to work out.</param>
/// <param name="integrals">Whether to work out each step's integrals.</param>
internal sealed unsafe class DecaySweep<T>(Timeline timeline, int[] groups, int moments, bool integrals)
    where T : struct, ILanes<T>
{
    private const int Batch = 128;

    /// <summary>The distances from a slot's M0 to its M1, M2, time, and count of the block's events so far.</summary>
    private const int SlotPitch = Timeline.BlockSteps + 24,
        First = SlotPitch,
        Second = 2 * SlotPitch,
        Time = 3 * SlotPitch,
        Count = 4 * SlotPitch;

    private readonly RowTable _integrals = new(integrals ? groups.Length + 1 : 0, Timeline.BlockSteps);
    private readonly AlignedBuffer _slots = new(Count + SlotPitch),
        _batch = new(3 * Batch),
        _times = new(Batch + 8);

    /// <summary>For each term, M0, M1 and M2 just after its latest source event, and that event's time.</summary>
    private readonly AlignedBuffer _latest = new(4 * groups.Length);
    private int _steps;

    public int Moments => moments;

    /// <summary>Each term's moments in turn, at the end of each step of the block. Entry −1 is at the block's start.</summary>
    public RowTable Sums { get; } = new(groups.Length * moments, Timeline.BlockSteps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Moment(int term, int moment) => Sums[(term * moments) + moment];

    /// <summary>The integral of a term's density over each step.</summary>
    public double* Integrals(int term) => _integrals[term];

    /// <summary>A term's moment at the start of the block, less the same moment at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Decrease(int term, int moment) => Moment(term, moment)[-1] - Moment(term, moment)[_steps - 1];

    /// <summary>Sets the sums at the start of a segment.</summary>
    public void Start(Segment segment, double* initialSums)
    {
        _steps = 0;
        for (int term = 0; term < groups.Length; term++)
        {
            _latest.Pointer[(4 * term) + 3] = segment.From;
            for (int moment = 0; moment < moments; moment++)
            {
                Moment(term, moment)[-1] = _latest.Pointer[(4 * term) + moment] =
                    initialSums[term] > LaneMath.Negligible ? initialSums[(moment * groups.Length) + term] : 0;
            }
        }
    }

    /// <summary>Moves on through the segment's next block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int index, double[] decays)
    {
        Block block = timeline.Blocks[index];
        (double[][] allTimes, int before) = (timeline.Sources.Times, _steps - 1);
        double* slots = _slots.Pointer;
        _steps = block.Steps;
        for (int term = 0; term < groups.Length; term++)
        {
            int group = groups[term];
            (int first, int end) = (timeline.SourceRanges[group][2 * index], timeline.SourceRanges[group][(2 * index) + 1]);
            double* latest = _latest.Pointer + (4 * term);
            for (int moment = 0; moment < moments; moment++)
            {
                Moment(term, moment)[-1] = Moment(term, moment)[before];
            }

            (slots[0], slots[First], slots[Second], slots[Time]) = (latest[0], latest[1], latest[2], latest[3]);
            fixed (double* times = allTimes[group], ends = &timeline.Ends[block.FirstStep])
            fixed (byte* sourceSlots = timeline.SourceSlots[group], stepSlots = &timeline.StepSlots[group][block.FirstStep])
            {
                for (int at = first; at < end; at += Batch)
                {
                    int count = Math.Min(Batch, end - at);
                    bool inPlace = at > 0 && times[at - 1] == latest[3] && at + count + T.Count <= allTimes[group].Length;
                    Carry(latest, decays[term], inPlace ? times + at : After(latest[3], times + at, count), sourceSlots + at, count);
                }

                DecayToStepEnds(Moment(term, 0), decays[term], ends, stepSlots);
                if (integrals)
                {
                    CountArrivals(sourceSlots + first, term > 0 && groups[term - 1] == group ? -1 : end - first, stepSlots);
                    Integrate(term);
                }
            }
        }
    }

    /// <summary>Copies the times after the previous event's time, into a buffer that a vector can read past their end.</summary>
    private double* After(double previous, double* times, int count)
    {
        _times.Pointer[0] = previous;
        new Span<double>(times, count).CopyTo(_times.Span[1..]);
        return _times.Pointer + 1;
    }

    /// <summary>Runs the recursion over some source events. Each moment's chain of dependence is one multiply-add an event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Carry(double* latest, double decay, double* times, byte* places, nint count)
    {
        double* slots = _slots.Pointer,
            batch = _batch.Pointer;
        (T decays, int wanted) = (T.Of(decay), moments);
        for (nint at = 0; at < count; at += T.Count)
        {
            T x = T.Max(decays * (T.Load(times + at) - T.Load(times + at - 1)), default);
            T survival = LaneMath.Decay(x);
            T.Store(batch + at, survival);
            T.Store(batch + Batch + at, x * survival);
            T.Store(batch + (2 * Batch) + at, x * (x * survival));
        }

        (double m0, double m1, double m2) = (latest[0], latest[1], latest[2]);
        for (nint at = 0; wanted == 1 && at < count; at++)
        {
            double* slot = slots + places[at];
            slot[0] = m0 = double.MultiplyAddEstimate(batch[at], m0, 1);
            slot[Time] = times[at];
        }

        for (nint at = 0; wanted == 2 && at < count; at++)
        {
            double* slot = slots + places[at];
            slot[First] = m1 = double.MultiplyAddEstimate(batch[at], m1, batch[Batch + at] * m0);
            slot[0] = m0 = double.MultiplyAddEstimate(batch[at], m0, 1);
            slot[Time] = times[at];
        }

        for (nint at = 0; wanted == 3 && at < count; at++)
        {
            double* slot = slots + places[at];
            double survival = batch[at],
                moved = batch[Batch + at];
            slot[Second] = m2 = double.MultiplyAddEstimate(
                survival,
                m2,
                double.MultiplyAddEstimate(moved + moved, m1, batch[(2 * Batch) + at] * m0)
            );
            slot[First] = m1 = double.MultiplyAddEstimate(survival, m1, moved * m0);
            slot[0] = m0 = double.MultiplyAddEstimate(survival, m0, 1);
            slot[Time] = times[at];
        }

        (latest[0], latest[1], latest[2], latest[3]) = (m0, m1, m2, times[count - 1]);
    }

    /// <summary>Decays each step's latest slot to the step's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecayToStepEnds(double* sums, double decay, double* ends, byte* stepSlots)
    {
        (T decays, nint steps, nint pitch, int wanted) = (T.Of(decay), _steps, Sums.Pitch, moments);
        double* slots = _slots.Pointer;
        for (nint at = 0; at < steps; at += T.Count)
        {
            ulong places = Unsafe.ReadUnaligned<ulong>(stepSlots + at);
            T x = T.Max(decays * (T.Load(ends + at) - T.Pick(slots + Time, places)), default),
                survival = LaneMath.Decay(x),
                m0 = survival * T.Pick(slots, places);
            T.Store(sums + at, m0);
            if (wanted > 1)
            {
                T held = survival * T.Pick(slots + First, places),
                    m1 = T.MultiplyAdd(x, m0, held);
                T.Store(sums + pitch + at, m1);
                if (wanted > 2)
                {
                    T.Store(sums + (2 * pitch) + at, T.MultiplyAdd(x, m1 + held, survival * T.Pick(slots + Second, places)));
                }
            }
        }
    }

    /// <summary>The number of a group's events in the block up to each step's end. A count of −1 keeps those of the term before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountArrivals(byte* places, nint count, byte* stepSlots)
    {
        double* counts = _slots.Pointer + Count,
            arrived = _integrals[groups.Length];
        for (nint at = 0; at < count; at++)
        {
            counts[places[at]] = at + 1;
        }

        for (nint at = 0, steps = count < 0 ? 0 : _steps; at < steps; at += T.Count)
        {
            T.Store(arrived + at, T.Pick(counts, Unsafe.ReadUnaligned<ulong>(stepSlots + at)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate(int term)
    {
        double* sums = Moment(term, 0),
            arrived = _integrals[groups.Length],
            row = _integrals[term];
        for (nint at = 0, steps = _steps; at < steps; at += T.Count)
        {
            T.Store(row + at, T.Load(sums + at - 1) + (T.Load(arrived + at) - T.Load(arrived + at - 1)) - T.Load(sums + at));
        }
    }
}
