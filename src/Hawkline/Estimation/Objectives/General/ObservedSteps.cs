using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Estimation.Parameters;
using Hawkline.Intensity.General;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>An <see cref="Observation"/> cut at every source event too, so that within a step the predictor only decays.</summary>
internal sealed class ObservedSteps
{
    private readonly Observation _observed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ObservedSteps(ParameterMap map, Observation observed)
    {
        (FitData data, _observed, Groups) = (map.Data, observed, [.. map.Data.GroupsOf(map.Target).Distinct()]);
        foreach ((int episode, (TimeTree events, int firstEvent, TimeTree cuts, int firstSpan)) in observed.Parts.Index())
        {
            int[] groups = new int[data.Episodes[episode].Rows];
            Array.Fill(groups, -1);
            foreach ((int place, int group) in Groups.Index())
            {
                Range own = data.Sources.Position(group, episode, 0)..data.Sources.Position(group, episode, groups.Length);
                foreach (int row in data.Sources.Rows[group].AsSpan(own))
                {
                    groups[row] = place;
                }
            }

            ReadOnlySpan<double> times = data.Episodes[episode].Times;
            Steps.EnsureCapacity(Steps.Count + times.Length + observed.Batches.Count + 1);
            for ((int cut, int next, int row, double now) = (0, 0, 0, double.NaN); cut < cuts.Times.Length;)
            {
                for (; row < groups.Length && groups[row] < 0; row++) { }

                double ofEvent = next < events.Times.Length ? events.Times[next] : double.PositiveInfinity,
                    end = Math.Min(Math.Min(cuts.Times[cut], ofEvent), row < groups.Length ? times[row] : double.PositiveInfinity);
                for (; row < groups.Length && times[row] == end; row++)
                {
                    if (groups[row] >= 0)
                    {
                        Arrivals.Add(groups[row]);
                    }
                }

                (bool endsSpan, int own) = (end == cuts.Times[cut], end == ofEvent ? firstEvent + next++ : -1);
                Steps.Add(new(end > now ? end - now : 0, firstSpan + cut, own, Arrivals.Count, endsSpan));
                (cut, now) = (cut + (endsSpan ? 1 : 0), end);
            }

            EpisodeEnds.Add(Steps.Count);
        }
    }

    /// <summary>The target's distinct source groups. A spec puts each event in at most one.</summary>
    public int[] Groups { get; }

    public List<Step> Steps { get; } = [];

    /// <summary>For each source event in turn, its group's place in <see cref="Groups"/>.</summary>
    public List<int> Arrivals { get; } = [];

    /// <summary>For each episode, the number of steps up to its end.</summary>
    public List<int> EpisodeEnds { get; } = [];

    /// <summary>The sums of one source group under up to four exponentials of weight 1, side by side in a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe TermSums[] Sums(int group, double[] decays)
    {
        (int events, int spans) = (_observed.Events.Count, _observed.Spans.Count);
        TermSums[] all = Array.ConvertAll(decays, _ => new TermSums([], 1, new double[events], new double[spans]));
        double* lanes = stackalloc double[Lanes256.Count];
        decays.CopyTo(new Span<double>(lanes, Lanes256.Count));
        (Lanes256 rates, int place, int index, int arrived) = (Lanes256.Load(lanes), Array.IndexOf(Groups, group), 0, 0);
        foreach (int end in EpisodeEnds)
        {
            for ((Lanes256 sum, Lanes256 mass, double gap) = (default(Lanes256), default(Lanes256), 0.0); index < end; index++)
            {
                (Step step, int arrivals) = (Steps[index], 0);
                for (gap += step.Length; arrived < step.Arrived; arrived++)
                {
                    arrivals += Arrivals[arrived] == place ? 1 : 0;
                }

                if (arrivals == 0 && step is { Event: < 0, EndsSpan: false })
                {
                    continue;
                }

                Lanes256 left = LaneMath.Flushed(LaneMath.Decay(rates * Lanes256.Of(gap)), sum, default);
                (mass, sum, gap) = (mass + (sum - left), left + Lanes256.Of(arrivals), 0);
                Lanes256.Store(lanes, rates * left);
                for (int lane = 0; lane < all.Length && step.Event >= 0; lane++)
                {
                    all[lane].AtEvents[step.Event] = lanes[lane];
                }

                Lanes256.Store(lanes, mass);
                for (int lane = 0; lane < all.Length && step.EndsSpan; lane++)
                {
                    all[lane].OverSpans[step.Span] = lanes[lane];
                }

                mass = step.EndsSpan ? default : mass;
            }
        }

        return all;
    }

    /// <summary>At a step's end come the target's events, and then the sources' arrivals.</summary>
    /// <param name="Length">In seconds.</param>
    /// <param name="Span">The observation's span that holds it.</param>
    /// <param name="Event">The observation's event at its end, or −1.</param>
    /// <param name="Arrived">The number of arrivals up to its end.</param>
    /// <param name="EndsSpan">Whether its span ends with it.</param>
    [StructLayout(LayoutKind.Auto)]
    internal readonly record struct Step(double Length, int Span, int Event, int Arrived, bool EndsSpan);
}
