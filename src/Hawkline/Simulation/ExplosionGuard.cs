using System.Runtime.CompilerServices;
using Hawkline.Text;

namespace Hawkline.Simulation;

/// <summary>
/// Stops a run that explodes. A model may be supercritical in some states and still stable, so the test is on the path:
/// in a stable process with spectral radius ρ, a share of about 1 − ρ of the events comes from the baselines.
/// A history factor has no radius. It is bounded, but can hold itself at rates that its data never had, so its test is on the rate.
/// </summary>
internal sealed class ExplosionGuard(SimulationPlan plan)
{
    /// <summary>At least one in this many events must come from the baselines.</summary>
    private const int EventsForAnImmigrant = 2000;

    /// <summary>Under a link, an event costs as much as the events within its kernels' reach, unless those are exponentials.</summary>
    private const int CostlyPeriod = 20_000;

    /// <summary>
    /// Under a history factor, the rate of each run of a few events may not pass the typical one by a large ratio, nor that of many runs
    /// by a small one.
    /// </summary>
    private const int ShortRun = 2_000,
        ShortRatio = 1_000,
        LongRun = 50_000,
        LongRatio = 30;

    private long _immigrantsBefore;
    private (double Short, double Long) _runStarts = (plan.Start, plan.Start);
    private long _nextCheck = plan.Options.MaxEvents is { } most ? Math.Min(most, long.MaxValue - 1) + 1 : PeriodOf(plan);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Watch(EventSource source)
    {
        if (source.Number == _nextCheck)
        {
            Check(source);
        }
    }

    private static int PeriodOf(SimulationPlan plan) =>
        plan.Model.Structure switch
        {
            { HasHistory: true } => ShortRun,
            { HasLink: true, ExponentialKernels: false } => Math.Min(CostlyPeriod, plan.Options.ExplosionPeriod),
            _ => plan.Options.ExplosionPeriod,
        };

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
            CheckRate(ShortRun, ShortRatio, ref _runStarts.Short, source, history.TypicalRate);
            CheckRate(LongRun, LongRatio, ref _runStarts.Long, source, history.TypicalRate);
            _nextCheck += ShortRun;
            return;
        }

        (long immigrants, int period) = (source.Immigrants - _immigrantsBefore, PeriodOf(plan));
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

    private void CheckRate(int events, int ratio, ref double start, EventSource source, double typical)
    {
        if (source.Number % events != 0)
        {
            return;
        }

        (double rate, start) = (events / (source.Time - start), source.Time);
        if (rate > ratio * typical)
        {
            throw new ExplosionException(
                $"The simulation ran away: by time {Words.Fixed((double)plan.Clock(source.Time), 3)} its last {Words.Count(events)} events "
                    + $"came at {Words.Short(rate)} a second, where the model's data had about {Words.Short(typical)}. The history factor "
                    + "keeps feeding on its own events, in a state that the data never stayed in. "
                    + (plan.Options.History is null ? $"Start from real rows with {OptionName.History}, try" : "Try")
                    + $" another seed, or give {OptionName.MaxEvents} to run it all the same."
            );
        }
    }
}
