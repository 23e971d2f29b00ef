using System.Runtime.CompilerServices;
using Hawkline.Numerics;

namespace Hawkline.Intensity.Exponential;

/// <summary>
/// The sums of <see cref="DecaySweep{T}"/> at the start of each segment, from the history, the halts and earlier segments. They are
/// computed separately from the sweep, so that segments can run in any order, or be left out.
/// </summary>
internal sealed unsafe class InitialSums<T>(Timeline timeline, int[] groups)
    where T : struct, ILanes<T>
{
    private readonly (int[] Rows, AlignedBuffer Sums) _table = TableFor(timeline, groups);

    /// <summary>M0 for each term, then M1, then M2.</summary>
    public double* this[int segment] => _table.Sums.Pointer + ((long)_table.Rows[segment] * 3 * groups.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(double[] decays, Execution execution)
    {
        Segment[] segments = timeline.Segments;
        execution.For(segments.Length, (segment, _) => AddSincePrevious(segment, decays));
        for (int segment = 1; segment < segments.Length; segment++)
        {
            for (int term = 0; term < groups.Length && segments[segment].Episode == segments[segment - 1].Episode; term++)
            {
                double* before = this[segment - 1] + term,
                    after = this[segment] + term;
                double x = decays[term] * (segments[segment].From - segments[segment - 1].From);
                double survival = before[0] > LaneMath.Negligible ? LaneMath.Decay(x) : 0,
                    moved = before[groups.Length] + (x * before[0]);
                after[0] += survival * before[0];
                after[groups.Length] += survival * moved;
                after[2 * groups.Length] += survival * (before[2 * groups.Length] + (x * (moved + before[groups.Length])));
            }
        }
    }

    /// <summary>Segments that open an episode with no history share row 0, which stays zero. Short sequences have no others.</summary>
    private static (int[], AlignedBuffer) TableFor(Timeline timeline, int[] groups)
    {
        (Segment[] segments, int[] sources, int count) = (timeline.Segments, [.. groups.Distinct()], 0);
        int[] rows = new int[segments.Length];
        for (int index = 0; index < rows.Length; index++)
        {
            Segment segment = segments[index];
            bool hasPast = index > 0 && segments[index - 1].Episode == segment.Episode;
            foreach (int group in sources)
            {
                hasPast |= timeline.SourceRanges[group][2 * segment.FirstBlock] > timeline.Sources.Position(group, segment.Episode, 0);
            }

            rows[index] = hasPast ? ++count : 0;
        }

        return (rows, new AlignedBuffer((count + 1) * 3 * groups.Length));
    }

    /// <summary>
    /// Sums the events since the start of the previous segment, from the latest back, until their exponentials underflow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSincePrevious(int index, double[] decays)
    {
        if (_table.Rows[index] == 0)
        {
            return;
        }

        Segment segment = timeline.Segments[index];
        bool follows = index > 0 && timeline.Segments[index - 1].Episode == segment.Episode;
        double* padded = stackalloc double[8];
        for (int term = 0; term < groups.Length; term++)
        {
            int[] ranges = timeline.SourceRanges[groups[term]];
            int first = follows
                ? ranges[2 * timeline.Segments[index - 1].FirstBlock]
                : timeline.Sources.Position(groups[term], segment.Episode, 0);
            double earliest = segment.From - (LaneMath.Reach / decays[term]);
            T m0 = default,
                m1 = default,
                m2 = default;
            fixed (double* times = timeline.Sources.Times[groups[term]])
            {
                for (int end = ranges[2 * segment.FirstBlock]; end > first && times[end - 1] >= earliest; end -= T.Count)
                {
                    double* source = times + end - T.Count;
                    if (end - first < T.Count)
                    {
                        new Span<double>(padded, T.Count).Fill(-1e100);
                        new Span<double>(times + first, end - first).CopyTo(new Span<double>(padded, T.Count));
                        source = padded;
                    }

                    T x = T.Of(decays[term]) * (T.Of(segment.From) - T.Load(source));
                    T survival = LaneMath.Decay(x);
                    (m0, m1, m2) = (m0 + survival, T.MultiplyAdd(x, survival, m1), T.MultiplyAdd(x, x * survival, m2));
                }
            }

            double* sums = this[index] + term;
            (sums[0], sums[groups.Length], sums[2 * groups.Length]) = (T.Sum(m0), T.Sum(m1), T.Sum(m2));
        }
    }
}
