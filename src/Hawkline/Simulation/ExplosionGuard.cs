using System.Runtime.CompilerServices;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>
/// Stops a run that explodes. A model may be supercritical in some states and still stable, so the test is on the path:
/// in a stable process with spectral radius ρ, a share of about 1 − ρ of the events comes from the baselines.
/// </summary>
internal sealed class ExplosionGuard(SimulationPlan plan)
{
    /// <summary>At least one in this many events must come from the baselines.</summary>
    private const int EventsForAnImmigrant = 2000;

    private long _immigrantsBefore;
    private long _nextCheck = plan.Options.MaxEvents is { } most ? Math.Min(most, long.MaxValue - 1) + 1 : plan.Options.ExplosionPeriod;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Watch(EventSource source)
    {
        if (source.Number == _nextCheck)
        {
            Check(source);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Check(EventSource source)
    {
        if (plan.Options.MaxEvents is { } most)
        {
            throw new ExplosionException(
                $"The simulation passed its limit of {Words.Count(most, "event")} at time "
                    + $"{TimeText.Exact(plan.Clock(source.Time))}. Raise {OptionName.MaxEvents}, or end it earlier."
            );
        }

        (long immigrants, int period) = (source.Immigrants - _immigrantsBefore, plan.Options.ExplosionPeriod);
        if (immigrants < period / EventsForAnImmigrant)
        {
            throw new ExplosionException(
                $"The simulation is explosive: by time {Words.Fixed((double)plan.Clock(source.Time), 3)} only "
                    + $"{Words.Count(immigrants)} of its last {Words.Count(period)} events came from the baseline. "
                    + "The spectral radius is 1 or more in states that last too long. "
                    + $"Lower the weights, end it earlier, or give {OptionName.MaxEvents} to run it all the same."
            );
        }

        (_immigrantsBefore, _nextCheck) = (source.Immigrants, _nextCheck + period);
    }
}
