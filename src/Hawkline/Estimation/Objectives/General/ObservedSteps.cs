using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Estimation.Parameters;
using Hawkline.Intensity.General;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>An <see cref="Observation"/> cut at every source event too, so that within a step the predictor only decays.</summary>
internal sealed class ObservedSteps
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ObservedSteps(ParameterMap map, Observation observed)
    {
        (FitData data, Groups) = (map.Data, [.. map.Data.GroupsOf(map.Target).Distinct()]);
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

                bool endsSpan = end == cuts.Times[cut];
                Steps.Add(new(end > now ? end - now : 0, firstSpan + cut, end == ofEvent ? firstEvent + next++ : -1, Arrivals.Count, endsSpan));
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

    /// <summary>At a step's end come the target's events, and then the sources' arrivals.</summary>
    /// <param name="Length">In seconds.</param>
    /// <param name="Span">The observation's span that holds it.</param>
    /// <param name="Event">The observation's event at its end, or −1.</param>
    /// <param name="Arrived">The number of arrivals up to its end.</param>
    /// <param name="EndsSpan">Whether its span ends with it.</param>
    [StructLayout(LayoutKind.Auto)]
    internal readonly record struct Step(double Length, int Span, int Event, int Arrived, bool EndsSpan);
}
