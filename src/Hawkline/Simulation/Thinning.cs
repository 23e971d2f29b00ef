using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Simulation;

/// <summary>
/// Ogata's thinning, for exponential kernels with no delay: between events and changes of the book the intensity only falls,
/// so its latest value bounds it. Its cost does not depend on how far a factor ranges.
/// </summary>
internal abstract class Thinning : EventSource
{
    protected Thinning(HawkesModel model, RandomStream random, double time)
        : base(random, time)
    {
        (List<string> types, List<string> states) = ([.. model.Types], [.. model.States?.Names ?? [""]]);
        KernelTerm[] terms = [.. model.Intensities.SelectMany(intensity => intensity.Kernels.Where(term => term.IsActive))];
        (Decays, Levels, Factors, Rates) = (new(terms.Length), new(terms.Length), new(terms.Length), new double[types.Count]);
        (Peaks, Targets, FirstTerms, StateCount) = (
            new double[terms.Length],
            new int[terms.Length],
            new int[types.Count + 1],
            states.Count
        );
        List<int>[] excited = [.. Enumerable.Range(0, types.Count * states.Count).Select(_ => new List<int>())];
        for (int type = 0, term = 0; type < types.Count; FirstTerms[++type] = term)
        {
            foreach (KernelTerm kernel in model.Intensities[type].Kernels.Where(each => each.IsActive))
            {
                (Decays.Span[term], Targets[term]) = (((ExpKernel)kernel.Shape).Decay, type);
                Peaks[term] = kernel.Weight * Decays.Span[term];
                for (int state = 0; state < states.Count; state++)
                {
                    excited[(types.IndexOf(kernel.Source) * states.Count) + state]
                        .AddRange(kernel.State is null || kernel.State == states[state] ? [term] : []);
                }

                term++;
            }
        }

        Excited = Array.ConvertAll(excited, list => list.ToArray());
    }

    protected AlignedBuffer Decays { get; }

    /// <summary>Each term's part of its target's bracket, now.</summary>
    protected AlignedBuffer Levels { get; }

    /// <summary>The factor of each term's target.</summary>
    protected AlignedBuffer Factors { get; }

    /// <summary>Each type's factor × baseline.</summary>
    protected double[] Rates { get; }

    protected int[] Targets { get; }

    private double[] Peaks { get; }

    private int[] FirstTerms { get; }

    private int StateCount { get; }

    /// <summary>For each type and state, the terms that such an event excites.</summary>
    private int[][] Excited { get; }

    public static Thinning Create(HawkesModel model, RandomStream random, double time, VectorWidth width) =>
        width switch
        {
            VectorWidth.Bits512 => new VectorThinning<Lanes512>(model, random, time),
            VectorWidth.Bits256 => new VectorThinning<Lanes256>(model, random, time),
            _ => new VectorThinning<Lanes128>(model, random, time),
        };

    /// <summary>Whether it applies to the model, and is needed: without a factor, branching is several times faster.</summary>
    public static bool Suits(HawkesModel model) =>
        model.Intensities.Any(intensity => intensity.Factor is not null)
        && model.Intensities.All(intensity =>
            intensity.Baseline is not MovingBaseline && intensity.Kernels.All(term => term is { Shape: ExpKernel, Delay: 0 })
        );

    public override void SetBook(int type, double baseline, double factor)
    {
        Rates[type] = baseline * factor;
        Factors.Span[FirstTerms[type]..FirstTerms[type + 1]].Fill(factor);
    }

    public override void Excite(int type, int state, ReadOnlySpan<double> impacts = default) => Remember(type, state, impacts, 0);

    /// <summary>Adds the kernels of an event that came some time ago.</summary>
    public void Remember(int type, int state, ReadOnlySpan<double> impacts, double ago)
    {
        Span<double> levels = Levels.Span;
        foreach (int term in Excited[(type * StateCount) + state])
        {
            double peak = impacts.IsEmpty ? Peaks[term] : Peaks[term] * impacts[Targets[term]];
            levels[term] += ago == 0 ? peak : peak * LaneMath.Decay(Decays.Span[term] * ago);
        }
    }
}
