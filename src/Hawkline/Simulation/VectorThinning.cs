using System.Runtime.CompilerServices;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>The loop of <see cref="Thinning"/>, with all targets' terms across the lanes.</summary>
internal sealed unsafe class VectorThinning<T>(HawkesModel model, RandomStream random, double time) : Thinning(model, random, time)
    where T : struct, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Next(double limit)
    {
        double* levels = Levels.Pointer,
            factors = Factors.Pointer,
            decays = Decays.Pointer;
        (int stride, double baselines) = (LaneMath.Padded<T>(Targets.Length), 0);
        foreach (double rate in Rates)
        {
            baselines += rate;
        }

        for (double bound = baselines + LaneMath.Dot<T>(levels, factors, stride); ;)
        {
            double next = bound > 0 ? After(Time + (Random.NextExponential() / bound)) : limit;
            bool reached = !(next < limit);
            (T gap, T excitation) = (T.Of((reached ? limit : next) - Time), default(T));
            for (int term = 0; term < stride; term += T.Count)
            {
                T level = LaneMath.Flushed(LaneMath.Decay(T.Load(decays + term) * gap), T.Load(levels + term), default);
                T.Store(levels + term, level);
                excitation = T.MultiplyAdd(level, T.Load(factors + term), excitation);
            }

            Time = reached ? limit : next;
            if (reached)
            {
                return -1;
            }

            double draw = Random.NextDouble() * bound;
            bound = baselines + T.Sum(excitation);
            if (draw < bound)
            {
                Number++;
                return draw < baselines ? Immigrant(draw) : Offspring(draw - baselines);
            }
        }
    }

    private int Immigrant(double draw)
    {
        Immigrants++;
        int chosen = 0;
        for (int type = 0; type < Rates.Length && draw >= 0; draw -= Rates[type++])
        {
            chosen = Rates[type] > 0 ? type : chosen;
        }

        return chosen;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Offspring(double draw)
    {
        int chosen = 0;
        for (int term = 0; term < Targets.Length && draw >= 0; term++)
        {
            double part = Levels.Pointer[term] * Factors.Pointer[term];
            (chosen, draw) = (part > 0 ? term : chosen, draw - part);
        }

        return Targets[chosen];
    }
}
