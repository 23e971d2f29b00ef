using System.Runtime.CompilerServices;
using Hawkline.Numerics;
using Hawkline.Prices;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Forecasting;

/// <summary>What a forecast keeps of one path.</summary>
internal sealed class ForecastPath
{
    /// <summary>A path has exploded if, of so many events in a row, so few came from the baselines: a simulation's test, sooner.</summary>
    private const int Period = 100_000,
        FewestImmigrants = 50;

    private const int MostEvents = 20_000_000;

    public ForecastPath(SimulationPlan plan, PriceSigns? signs, RandomStream random, CancellationToken cancellation)
    {
        Counts = new int[plan.Model.Types.Count];
        try
        {
            Exploded = !Walk(plan, signs, new PathWalker(plan, random), cancellation);
        }
        catch (ExplosionException)
        {
            Exploded = true;
        }

        for (int part = 1; part <= Forecast.Parts; part++)
        {
            (Events[part], Moves[part]) = (Events[part] + Events[part - 1], Moves[part] + Moves[part - 1]);
        }
    }

    /// <summary>The events of each type within the horizon.</summary>
    public int[] Counts { get; }

    /// <summary>All events by the end of each part of the horizon, from part 0.</summary>
    public int[] Events { get; } = new int[Forecast.Parts + 1];

    /// <summary>Moves up less moves down, likewise.</summary>
    public int[] Moves { get; } = new int[Forecast.Parts + 1];

    public bool Exploded { get; }

    /// <summary>Returns whether the path reached the horizon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Walk(SimulationPlan plan, PriceSigns? signs, PathWalker walker, CancellationToken cancellation)
    {
        double partsPerSecond = Forecast.Parts / (plan.End - plan.Start);
        for (long events = 0, immigrants = 0; !walker.IsDone;)
        {
            cancellation.ThrowIfCancellationRequested();
            if (walker.Step() is not (>= 0 and int type))
            {
                continue;
            }

            int part = Math.Min(Forecast.Parts, 1 + (int)((walker.Time - plan.Start) * partsPerSecond));
            Counts[type]++;
            Events[part]++;
            Moves[part] += signs?[type] ?? 0;
            if (++events % Period == 0)
            {
                if (walker.Source.Immigrants - immigrants < FewestImmigrants)
                {
                    return false;
                }

                immigrants =
                    events < MostEvents
                        ? walker.Source.Immigrants
                        : throw new InputException(
                            $"The horizon holds over {Words.Count(MostEvents)} events, too many to simulate often. "
                                + "Give a shorter --horizon."
                        );
            }
        }

        return true;
    }
}
