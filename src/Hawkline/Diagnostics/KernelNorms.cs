using Hawkline.Models;
using Hawkline.Models.Kernels;

namespace Hawkline.Diagnostics;

/// <summary>The truncated norms of Morariu-Patrichi and Pakkanen, section 4.4, for every kernel of a model.</summary>
/// <param name="Lags">Seconds, evenly spaced in their logarithm.</param>
/// <param name="Curves">By target, then in the order of its terms.</param>
internal sealed record KernelNorms(double[] Lags, KernelCurve[] Curves)
{
    public const int LagsInDecade = 6;

    private const int MostDecades = 16;

    /// <param name="means">The model, and the data that scales its kernels.</param>
    /// <param name="lags">Null for whole decades that cover the terms' time scales.</param>
    public static KernelNorms Of(ModelMeans means, double[]? lags = null)
    {
        HawkesModel model = means.Model;
        lags ??= LagsFor(model);
        List<string> types = [.. model.Types];
        List<KernelCurve> curves = [];
        foreach ((int target, TypeIntensity intensity) in model.Intensities.Index())
        {
            foreach ((string source, string? state) in intensity.Kernels.Select(term => (term.Source, term.State)).Distinct())
            {
                KernelTerm[] terms = [.. intensity.Kernels.Where(term => term.Source == source && (term.State ?? state) == state)];
                double scale = means.Factors[target] * means.Impacts[target][types.IndexOf(source)];
                curves.Add(
                    new KernelCurve(
                        new KernelKey(intensity.Type, source, state),
                        Array.ConvertAll(lags, lag => scale * terms.Sum(term => term.NormUpTo(lag))),
                        scale * terms.Sum(term => term.Weight)
                    )
                    {
                        Scale = scale,
                        Negative = Array.Exists(terms, term => term.Weight < 0)
                            ? scale * Math.Min(0, terms.Sum(term => term.Weight) - new SignedKernel(terms).PositiveNorm)
                            : 0,
                    }
                );
            }
        }

        return new KernelNorms(lags, [.. curves]);
    }

    private static double[] LagsFor(HawkesModel model)
    {
        KernelTerm[] terms = [.. model.Intensities.SelectMany(intensity => intensity.Kernels).Where(term => term.IsActive)];
        IEnumerable<double> Decades(double share) =>
            terms.Select(term => Math.Log10(Math.Clamp(term.Delay + term.Shape.Quantile(share), 1e-30, 1e30))).DefaultIfEmpty();
        double first = Math.Floor(Decades(0.1).Min()),
            decades = Math.Clamp(Math.Ceiling(Decades(0.98).Max()) - first, 1, MostDecades);
        return [.. Enumerable.Range(0, 1 + (LagsInDecade * (int)decades)).Select(at => Math.Pow(10, first + ((double)at / LagsInDecade)))];
    }
}

/// <summary>The mean number of direct offspring that one event has within each lag, at the mean factor and the mean impact.</summary>
/// <param name="Key">The kernel.</param>
/// <param name="Norms">One for each of <see cref="KernelNorms.Lags"/>.</param>
/// <param name="Total">Their limit.</param>
internal sealed record KernelCurve(KernelKey Key, double[] Norms, double Total)
{
    /// <summary>What the terms were multiplied by: the mean factor times the mean impact.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The integral of the kernel's negative part, which is zero or less.</summary>
    public double Negative { get; init; }

    /// <summary>The integral of the kernel's absolute value, in which excitation and inhibition do not cancel.</summary>
    public double Size => Total - (2 * Negative);

    /// <summary>One for each lag, if the fit has them.</summary>
    public Band[]? Bands { get; init; }

    public Band? TotalBand { get; init; }
}

/// <summary>One kernel: all the terms through which a source excites a target. A null state stands for every state.</summary>
internal sealed record KernelKey(string Target, string Source, string? State)
{
    public override string ToString() => $"{Source}{(State is null ? "" : $" in {State}")} -> {Target}";
}
