using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Online;

/// <summary>The levels of all exponential terms with no delay. Each target's terms fill whole cache lines of their own.</summary>
internal abstract class LiveDecays
{
    private const int Line = 8;

    protected LiveDecays(HawkesModel model)
    {
        KernelTerm[][] terms = [.. model.Intensities.Select(target => target.Kernels.Where(Carries).ToArray())];
        IReadOnlyList<string> states = model.States?.Names ?? [""];
        int length = 0;
        Ends = Array.ConvertAll(terms, own => length += (own.Length + Line - 1) / Line * Line);
        (Decays, Levels, StateCount) = (new(length), new(length), states.Count);
        Peaks = new AlignedBuffer(checked(length * (1 + (model.Types.Count * states.Count))));
        Jumps = [.. Enumerable.Range(0, 1 + (terms.Length * states.Count)).Select(_ => new double[terms.Length])];
        var sources = new NameIndex(model.Types);
        for (int target = 0; target < terms.Length; target++)
        {
            foreach ((int index, KernelTerm term) in terms[target].Index())
            {
                int at = (target == 0 ? 0 : Ends[target - 1]) + index;
                Decays.Span[at] = ((ExpKernel)term.Shape).Decay;
                foreach ((int state, _) in states.Index().Where(each => (term.State ?? each.Item) == each.Item))
                {
                    int row = PeakRow(sources.Of(term.Source), state);
                    Jumps[row][target] += Peaks.Span[(row * length) + at] = term.Weight * Decays.Span[at];
                }
            }
        }
    }

    /// <summary>Where each target's terms end.</summary>
    protected int[] Ends { get; }

    protected AlignedBuffer Decays { get; }

    protected AlignedBuffer Levels { get; }

    /// <summary>What an event adds to each level: a row of zeros for no event, then a row for each type and state.</summary>
    protected AlignedBuffer Peaks { get; }

    /// <summary>For each row of the peaks, their sum for each target.</summary>
    protected double[][] Jumps { get; }

    private int StateCount { get; }

    public static bool Carries(KernelTerm term) => term is { IsPlainExponential: true, IsActive: true };

    public static LiveDecays Create(HawkesModel model, VectorWidth width) =>
        width switch
        {
            VectorWidth.Bits512 => new VectorDecays<Lanes512>(model),
            VectorWidth.Bits256 => new VectorDecays<Lanes256>(model),
            _ => new VectorDecays<Lanes128>(model),
        };

    /// <summary>Decays the levels over a gap and adds an event's peaks, and writes each target's sum before and after it does so.</summary>
    /// <param name="gap">Seconds since the last step.</param>
    /// <param name="type">The event's type, or −1 for none.</param>
    /// <param name="state">The state that it leaves.</param>
    /// <param name="impacts">Its impact on each target, or null if all are 1.</param>
    /// <param name="sums">Gets the sums. With no gap those before are kept, since tied events do not see each other.</param>
    public abstract void Step(double gap, int type, int state, double[]? impacts, (double Before, double After)[] sums);

    /// <summary>Writes each target's sum a gap after the last step, and changes nothing.</summary>
    public abstract void Look(double gap, Span<double> sums);

    protected int PeakRow(int type, int state) => type < 0 ? 0 : 1 + (type * StateCount) + state;
}
