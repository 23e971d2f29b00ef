using System.Runtime.CompilerServices;
using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// Ogata's thinning, for exponential kernels with no delay: between events and changes of the book the intensity only falls,
/// so its latest value bounds it. Its cost does not depend on how far a factor ranges.
/// </summary>
internal abstract class Thinning(HawkesModel model, RandomStream random, double time, VectorWidth width) : EventSource(random, time)
{
    private readonly IntensityState _state = new(model, time, width, alignTargets: false);

    /// <summary>Each type's factor × baseline.</summary>
    private readonly double[] _rates = new double[model.Types.Count];

    public static Thinning Create(HawkesModel model, RandomStream random, double time, VectorWidth width)
    {
        model.Structure.Require(Capability.Thinning, "simulated by thinning");
        return width switch
        {
            VectorWidth.Bits512 => new Loop<Lanes512>(model, random, time, width),
            VectorWidth.Bits256 => new Loop<Lanes256>(model, random, time, width),
            _ => new Loop<Lanes128>(model, random, time, width),
        };
    }

    public override void SetBook(int type, double baseline, double factor)
    {
        _rates[type] = baseline * factor;
        _state.SetFactor(type, factor);
    }

    public override void Excite(int type, int state, ReadOnlySpan<double> impacts = default) => _state.Excite(type, state, impacts, 0);

    /// <summary>Adds the kernels of an event of the history, which came some seconds before the start.</summary>
    public void AddHistory(int type, int state, ReadOnlySpan<double> impacts, double ago) => _state.Excite(type, state, impacts, ago);

    /// <summary>The type of an immigrant, given a uniform draw below the sum of the rates.</summary>
    private int ChooseImmigrant(double draw)
    {
        Immigrants++;
        int chosen = 0;
        for (int type = 0; type < _rates.Length && draw >= 0; draw -= _rates[type++])
        {
            chosen = _rates[type] > 0 ? type : chosen;
        }

        return chosen;
    }

    private sealed class Loop<T>(HawkesModel model, RandomStream random, double time, VectorWidth width)
        : Thinning(model, random, time, width)
        where T : struct, ILanes<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override int Next(double limit)
        {
            (IntensityState state, double baselines) = (_state, 0);
            foreach (double rate in _rates)
            {
                baselines += rate;
            }

            for (double bound = baselines + state.Total<T>(); ;)
            {
                double next = bound > 0 ? After(Time + (Random.NextExponential() / bound)) : limit;
                bool reached = !(next < limit);
                double intensity = baselines + state.AdvanceTo<T>(Time = reached ? limit : next);
                if (reached)
                {
                    return -1;
                }

                // One draw accepts the candidate, and then chooses between the baselines and the terms.
                double draw = Random.NextDouble() * bound;
                if (draw < intensity)
                {
                    Number++;
                    return draw < baselines ? ChooseImmigrant(draw) : state.TargetAt(draw - baselines);
                }

                bound = intensity;
            }
        }
    }
}
