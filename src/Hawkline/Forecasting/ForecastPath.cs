using System.Runtime.CompilerServices;
using Hawkline.Numerics;
using Hawkline.Prices;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Forecasting;

/// <summary>What a forecast keeps of one path.</summary>
internal sealed class ForecastPath
{
    private const int MostEvents = 20_000_000;

    public ForecastPath(SimulationPlan plan, PriceSigns? signs, RandomStream random, CancellationToken cancellation)
    {
        Counts = new int[plan.Model.Types.Count];
        try
        {
            Walk(plan, signs, new PathWalker(plan, random), cancellation);
        }
        catch (ExplosionException)
        {
            Exploded = true;
        }

        AddUp();
    }

    /// <summary>A market's path, from each event's type, its time as a share of the horizon, and the mid's move in half ticks.</summary>
    public ForecastPath(int types, IEnumerable<(int Type, double Share, int Move)> events, CancellationToken cancellation)
    {
        Counts = new int[types];
        foreach ((int index, (int type, double share, int move)) in events.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            Add(index < MostEvents ? type : throw TooLong(), share * Forecast.Parts, move);
        }

        AddUp();
    }

    /// <summary>The events of each type within the horizon.</summary>
    public int[] Counts { get; }

    /// <summary>All events by the end of each part of the horizon, from part 0.</summary>
    public int[] Events { get; } = new int[Forecast.Parts + 1];

    /// <summary>Moves up less moves down, likewise.</summary>
    public int[] Moves { get; } = new int[Forecast.Parts + 1];

    public bool Exploded { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(SimulationPlan plan, PriceSigns? signs, PathWalker walker, CancellationToken cancellation)
    {
        double partsPerSecond = Forecast.Parts / (plan.End - plan.Start);
        while (!walker.IsDone && walker.Source.Number < MostEvents)
        {
            cancellation.ThrowIfCancellationRequested();
            if (walker.Step() is >= 0 and int type)
            {
                Add(type, (walker.Time - plan.Start) * partsPerSecond, signs?[type] ?? 0);
            }
        }

        if (!walker.IsDone)
        {
            throw TooLong();
        }
    }

    private static InputException TooLong() =>
        new($"The horizon holds over {Words.Count(MostEvents)} events, too many to simulate often. Give a shorter {OptionName.Horizon}.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int type, double parts, int move)
    {
        int part = Math.Min(Forecast.Parts, 1 + (int)parts);
        Counts[type]++;
        Events[part]++;
        Moves[part] += move;
    }

    private void AddUp()
    {
        for (int part = 1; part <= Forecast.Parts; part++)
        {
            (Events[part], Moves[part]) = (Events[part] + Events[part - 1], Moves[part] + Moves[part - 1]);
        }
    }
}
