using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Models.Overlaps;
using Hawkline.Text;

namespace Hawkline.Diagnostics.Measures;

/// <summary>How far a model's baselines and kernels lie from a reference's: (5.6) and (5.7) in Labyad's thesis.</summary>
/// <param name="BaselineError">The squared distance between the baselines, over the reference's squared norm.</param>
/// <param name="KernelError">The same for the kernels.</param>
/// <param name="WassErr">The distances between the baselines, the kernels' weights and their shapes, summed. It has no one unit.</param>
internal sealed record ModelDistance(double BaselineError, double KernelError, double WassErr)
{
    private const int BaselinePoints = 1 << 14,
        Parts = 8;

    public double L2RelErr => BaselineError + KernelError;

    /// <summary>Factors, links and impacts are left out.</summary>
    /// <param name="model">The model.</param>
    /// <param name="reference">What it is measured against, such as the truth.</param>
    /// <param name="episodes">Baselines that change are compared over their observed time.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The two have different types, or kernels by different states.</exception>
    public static ModelDistance Between(
        HawkesModel model,
        HawkesModel reference,
        IReadOnlyList<EventSeries> episodes,
        CancellationToken cancellation
    )
    {
        Check(model, reference);
        (EventSeries[] own, EventSeries[] other) = (model.Prepare(episodes), reference.Prepare(episodes));
        string?[] states = [.. (reference.States ?? model.States)?.Names ?? [null!]];
        (double baselineGap, double baselineNorm, double kernelGap, double kernelNorm, double wass) = (0, 0, 0, 0, 0);
        foreach (TypeIntensity truth in reference.Intensities)
        {
            TypeIntensity fitted = model.Intensities.First(intensity => intensity.Type == truth.Type);
            foreach (((double rate, double share), (double wanted, _)) in Rates(fitted.Baseline, own).Zip(Rates(truth.Baseline, other)))
            {
                baselineGap += share * (rate - wanted) * (rate - wanted);
                baselineNorm += share * wanted * wanted;
                wass += share * Math.Abs(rate - wanted);
            }

            foreach ((string source, string? state) in reference.Types.SelectMany(source => states.Select(state => (source, state))))
            {
                cancellation.ThrowIfCancellationRequested();
                ((KernelTerm Term, KernelMesh Mesh)[] a, (KernelTerm Term, KernelMesh Mesh)[] b) = (
                    Terms(fitted, source, state),
                    Terms(truth, source, state)
                );
                double norm = Product(b, b);
                kernelGap += Math.Max(0, Product(a, a) - (2 * Product(a, b)) + norm);
                kernelNorm += norm;
                wass += Math.Abs(a.Sum(each => each.Term.Weight) - b.Sum(each => each.Term.Weight)) + Wasserstein(a, b);
            }
        }

        return new ModelDistance(baselineGap > 0 ? baselineGap / baselineNorm : 0, kernelGap > 0 ? kernelGap / kernelNorm : 0, wass);
    }

    private static void Check(HawkesModel model, HawkesModel reference)
    {
        if (!model.Types.ToHashSet().SetEquals(reference.Types))
        {
            throw new InputException(
                $"The model has the types {Words.List(model.Types)}, and the reference has {Words.List(reference.Types)}. "
                    + "Give two with the same types."
            );
        }

        if (
            model.States is { } own
            && reference.States is { } other
            && (own.Column != other.Column || !own.Names.ToHashSet().SetEquals(other.Names))
        )
        {
            throw new InputException(
                $"The model's kernels are by {own.Column} ({Words.List(own.Names)}), and the reference's by {other.Column} "
                    + $"({Words.List(other.Names)}). Give two with the same states, or one with none."
            );
        }
    }

    /// <summary>The baseline on an even grid of the observed time, with each point's share of that time.</summary>
    private static IEnumerable<(double Rate, double Share)> Rates(Baseline baseline, EventSeries[] episodes)
    {
        double observed = Episodes.ObservedTime(episodes);
        foreach (EventSeries episode in episodes)
        {
            RowValues rows = baseline.Along(episode);
            foreach (Interval interval in episode.Intervals)
            {
                double share = (interval.To - interval.From) / observed;
                for (int count = (int)Math.Ceiling(BaselinePoints * share), point = 0; point < count; point++)
                {
                    double time = double.Lerp(interval.From, interval.To, (point + 0.5) / count),
                        moving = (baseline as MovingBaseline)?.RateAt((double)episode.Origin + time) ?? 0;
                    yield return (rows[Math.Max(0, episode.RowsBefore(time) - 1)] + moving, share / count);
                }
            }
        }
    }

    private static (KernelTerm Term, KernelMesh Mesh)[] Terms(TypeIntensity intensity, string source, string? state) =>
        [
            .. intensity
                .Kernels.Where(term => term.Source == source && term.IsActive && (term.State ?? state) == state)
                .Select(term => (term, new KernelMesh(term.Shape))),
        ];

    /// <summary>The integral of one kernel times another.</summary>
    private static double Product((KernelTerm Term, KernelMesh Mesh)[] first, (KernelTerm Term, KernelMesh Mesh)[] second) =>
        first.Sum(a => second.Sum(b => a.Term.Weight * b.Term.Weight * Overlap.Exact(a.Mesh, b.Mesh).At(a.Term.Delay - b.Term.Delay)));

    /// <summary>
    /// The area between the two shapes' integrals: zero if either has no weight, and infinite if they differ and one has no mean.
    /// A kernel with negative terms has the shape of its absolute value.
    /// </summary>
    private static double Wasserstein((KernelTerm Term, KernelMesh Mesh)[] first, (KernelTerm Term, KernelMesh Mesh)[] second)
    {
        if (first.Length == 0 || second.Length == 0)
        {
            return 0;
        }

        (SignedKernel own, SignedKernel other) = (new(first.Select(each => each.Term)), new(second.Select(each => each.Term)));
        (double ownNorm, double otherNorm) = (own.AbsoluteNorm, other.AbsoluteNorm);
        double Gap(double lag) => Math.Abs((own.AbsoluteNormUpTo(lag) / ownNorm) - (other.AbsoluteNormUpTo(lag) / otherNorm));
        double[] edges =
        [
            .. first.Concat(second).SelectMany(each => each.Mesh.Edges.Select(edge => edge + each.Term.Delay)).Distinct().Order(),
        ];

        // The gap has a kink wherever the integrals cross, so the panels are cut finer. A gap that is only rounding counts for nothing.
        double area = edges
            .Zip(edges.Skip(1))
            .SelectMany(panel =>
                Enumerable
                    .Range(0, Parts)
                    .Select(part =>
                        (From: double.Lerp(panel.First, panel.Second, (double)part / Parts), Width: (panel.Second - panel.First) / Parts)
                    )
            )
            .SelectMany(part => KernelMesh.Points(part.From, part.From + part.Width))
            .Sum(point => Gap(point.At) is > 1e-15 and double gap ? point.Weight * gap : 0);
        return area > 0 && first.Concat(second).Any(each => each.Term.Shape is PowerLawKernel { Exponent: <= 1 })
            ? double.PositiveInfinity
            : area;
    }
}
