using System.Runtime.CompilerServices;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>
/// Stops a run that explodes. A model may be supercritical in some states and still stable, so the test is on the path:
/// in a stable process with spectral radius ρ, a share of about 1 − ρ of the events comes from the baselines. A history factor has no radius.
/// It is bounded, but can hold itself at rates that its data never had, so its test is on the rate.
/// </summary>
internal sealed class ExplosionGuard(SimulationPlan plan)
{
    /// <summary>At least one in this many events must come from the baselines.</summary>
    private const int EventsForAnImmigrant = 2000;

    /// <summary>Under a history factor, this many events may not come at over so many times the typical rate of its data.</summary>
    private const int RunawayEvents = 50_000,
        RunawayRatio = 30;

    private long _immigrantsBefore;
    private double _timeBefore = plan.Start;
    private long _nextCheck =
        plan.Options.MaxEvents is { } most ? Math.Min(most, long.MaxValue - 1) + 1
        : plan.Model.Structure.HasHistory ? RunawayEvents
        : plan.Options.ExplosionPeriod;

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

        if (plan.History is { } history)
        {
            CheckRate(source.Time, history.TypicalRate);
            return;
        }

        (long immigrants, int period) = (source.Immigrants - _immigrantsBefore, plan.Options.ExplosionPeriod);
        if (immigrants < period / EventsForAnImmigrant)
        {
            throw new ExplosionException(
                $"The simulation is explosive: by time {Words.Fixed((double)plan.Clock(source.Time), 3)} only "
                    + $"{Words.Count(immigrants)} of its last {Words.Count(period)} events came from the baseline. "
                    + (
                        plan.Model.Structure.HasNegativeWeights
                            ? "The inhibition is too weak to hold the excitation back. "
                            : "The spectral radius is 1 or more in states that last too long. "
                    )
                    + $"Lower the weights, end it earlier, or give {OptionName.MaxEvents} to run it all the same."
            );
        }

        (_immigrantsBefore, _nextCheck) = (source.Immigrants, _nextCheck + period);
    }

    private void CheckRate(double time, double typical)
    {
        double rate = RunawayEvents / (time - _timeBefore);
        if (rate > RunawayRatio * typical)
        {
            throw new ExplosionException(
                $"The simulation ran away: by time {Words.Fixed((double)plan.Clock(time), 3)} its last {Words.Count(RunawayEvents)} events "
                    + $"came at {Words.Short(rate)} a second, where the model's data had about {Words.Short(typical)}. The history factor "
                    + "keeps feeding on its own events, in a state that the data never stayed in. "
                    + $"Try another seed, end it earlier, or give {OptionName.MaxEvents} to run it all the same."
            );
        }

        (_timeBefore, _nextCheck) = (time, _nextCheck + RunawayEvents);
    }
}
