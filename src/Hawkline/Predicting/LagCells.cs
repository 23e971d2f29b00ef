using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;

namespace Hawkline.Predicting;

/// <summary>
/// Cells of the time after a moment or an event, which widen by a fixed ratio, and a model's terms laid out for them. An intensity is
/// taken as its mean within each cell. All threads share it.
/// </summary>
internal sealed class LagCells
{
    /// <summary>In seconds. Waits are followed at least so far.</summary>
    private const double Far = 1e10;

    public LagCells(HawkesModel model, IntensityState state, double shortestHorizon)
    {
        (List<string> types, List<string> states) = ([.. model.Types], [.. model.States?.Names ?? []]);
        Others =
        [
            .. model.Intensities.SelectMany(
                (intensity, target) =>
                    intensity
                        .Kernels.Where(term => term is { IsActive: true, IsPlainExponential: false })
                        .Select(term => (target, types.IndexOf(term.Source), term.State is null ? -1 : states.IndexOf(term.State), term))
            ),
        ];
        (Decays, Moving) = (state.Decays.ToArray(), [.. model.Intensities.Select(intensity => intensity.Baseline as MovingBaseline)]);
        Ranges = [.. types.Select((_, target) => state.LevelsOf(target))];
        double[] scales =
        [
            .. Decays.Where(decay => decay > 0).Select(decay => 1 / decay),
            .. Others.Select(other => other.Term.Shape.TimeScale),
            .. model.Structure.HasMovingBaseline ? [Math.Min(1e-2, shortestHorizon)] : Array.Empty<double>(),
        ];
        (double shortest, double ratio) = (
            scales.Length == 0 ? Far : Math.Clamp(scales.Min() / 10, 1e-12, Far),
            Others.Length > 0 ? 1.1 : 1.25
        );
        IEnumerable<double> rising = Enumerable
            .Range(0, 2 + (int)Math.Log(Far / shortest, ratio))
            .Select(step => shortest * Math.Pow(ratio, step));
        IEnumerable<double> breaks = Others.SelectMany(other => other.Term.Shape.Breaks.Append(0).Select(lag => lag + other.Term.Delay));
        Edges = [.. rising.Concat(breaks.Where(lag => lag is > 0 and < Far).Distinct().Take(100)).Append(0).Distinct().Order()];
        Means = [.. Edges.Zip(Edges[1..], (from, to) => Array.ConvertAll(Decays, decay => MeanOf(decay, from, to)))];
        OthersReach = Others.Length == 0 ? 0 : Others.Max(other => other.Term.Delay + other.Term.Shape.Reach);
    }

    /// <summary>From zero, rising.</summary>
    public double[] Edges { get; }

    public int Count => Edges.Length - 1;

    /// <summary>Those of the exponential terms' levels.</summary>
    public double[] Decays { get; }

    /// <summary>For each target, where its levels lie.</summary>
    public Range[] Ranges { get; }

    /// <summary>By cell and level, the mean of a level that starts at 1.</summary>
    public double[][] Means { get; }

    /// <summary>The terms that have no level. A state of −1 stands for every state.</summary>
    public (int Target, int Source, int State, KernelTerm Term)[] Others { get; }

    /// <summary>The lag beyond which they add nothing. It may be infinite.</summary>
    public double OthersReach { get; }

    /// <summary>For each type, its baseline if that moves with the clock.</summary>
    public MovingBaseline?[] Moving { get; }

    private static double MeanOf(double decay, double from, double to) =>
        decay * from > 200 ? 0
        : decay * (to - from) is > 1e-5 and double width ? Math.Exp(-decay * from) * (1 - Math.Exp(-width)) / width
        : Math.Exp(-decay * (from + to) / 2);
}
