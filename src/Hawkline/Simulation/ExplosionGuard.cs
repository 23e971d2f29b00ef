using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>
/// Stops a run that explodes. A model may be supercritical in some states and still stable, so the test is on the path:
/// in a stable process with spectral radius ρ, a share of about 1 − ρ of the events comes from the baselines.
/// </summary>
internal sealed class ExplosionGuard(long? maxEvents)
{
    private const int Period = 1_000_000,
        FewestImmigrants = 500;

    private long _events;
    private long _immigrantsBefore;

    public void Count(Thinning thinning, Func<double, decimal> clock)
    {
        if (++_events > maxEvents)
        {
            throw new ExplosionException(
                $"The simulation passed its limit of {Words.Count(maxEvents.Value, "event")} at time "
                    + $"{TimeText.Exact(clock(thinning.Time))}. Raise --max-events, or end it earlier."
            );
        }

        if (_events % Period == 0 && maxEvents is null)
        {
            long immigrants = thinning.Immigrants - _immigrantsBefore;
            _immigrantsBefore =
                immigrants >= FewestImmigrants
                    ? thinning.Immigrants
                    : throw new ExplosionException(
                        $"The simulation is explosive: by time {Words.Fixed((double)clock(thinning.Time), 3)} only "
                            + $"{Words.Count(immigrants)} of its last million events came from the baseline. "
                            + "The spectral radius is 1 or more in states that last too long. "
                            + "Lower the weights, end it earlier, or give --max-events to run it all the same."
                    );
        }
    }
}
