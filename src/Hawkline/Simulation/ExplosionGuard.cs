using System.Runtime.CompilerServices;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>
/// Stops a run that explodes. A model may be supercritical in some states and still stable, so the test is on the path:
/// in a stable process with spectral radius ρ, a share of about 1 − ρ of the events comes from the baselines.
/// </summary>
internal sealed class ExplosionGuard(long? maxEvents, Func<double, decimal> clock)
{
    private const int Period = 1_000_000,
        FewestImmigrants = 500;

    private long _immigrantsBefore;
    private long _nextCheck = maxEvents is { } most ? Math.Min(most, long.MaxValue - 1) + 1 : Period;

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
        if (maxEvents is not null)
        {
            throw new ExplosionException(
                $"The simulation passed its limit of {Words.Count(maxEvents.Value, "event")} at time "
                    + $"{TimeText.Exact(clock(source.Time))}. Raise --max-events, or end it earlier."
            );
        }

        long immigrants = source.Immigrants - _immigrantsBefore;
        if (immigrants < FewestImmigrants)
        {
            throw new ExplosionException(
                $"The simulation is explosive: by time {Words.Fixed((double)clock(source.Time), 3)} only "
                    + $"{Words.Count(immigrants)} of its last million events came from the baseline. "
                    + "The spectral radius is 1 or more in states that last too long. "
                    + "Lower the weights, end it earlier, or give --max-events to run it all the same."
            );
        }

        (_immigrantsBefore, _nextCheck) = (source.Immigrants, _nextCheck + Period);
    }
}
