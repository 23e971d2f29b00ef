using Hawkline.Models.Kernels;

namespace Hawkline.Diagnostics;

/// <summary>A sum of terms, cut where it changes sign, which gives the integrals of its positive part and of its absolute value.</summary>
internal sealed class SignedKernel
{
    /// <summary>A change of sign is looked for between these quantiles of every term.</summary>
    private static readonly double[] Shares =
    [
        .. Enumerable.Range(-30, 61).Select(step => 1 / (1 + Math.Exp(-step * Math.Abs(step) / 45.0))),
    ];

    private readonly KernelTerm[] _terms;

    /// <summary>Zero, each lag at which the sign changes, and infinity.</summary>
    private readonly double[] _edges;

    public SignedKernel(IEnumerable<KernelTerm> terms)
    {
        _terms = [.. terms.Where(term => term.IsActive)];
        bool mixed = Array.Exists(_terms, term => term.Weight > 0) && Array.Exists(_terms, term => term.Weight < 0);
        _edges = [0, .. mixed ? SignChanges() : [], double.PositiveInfinity];
    }

    public IReadOnlyList<KernelTerm> Terms => _terms;

    /// <summary>∫ max(kernel, 0).</summary>
    public double PositiveNorm => Masses(double.PositiveInfinity).Sum(mass => Math.Max(0, mass));

    /// <summary>∫ |kernel|.</summary>
    public double AbsoluteNorm => AbsoluteNormUpTo(double.PositiveInfinity);

    public double At(double lag) => _terms.Sum(term => term.At(lag));

    public double AbsoluteNormUpTo(double lag) => Masses(lag).Sum(Math.Abs);

    private IEnumerable<double> Masses(double lag) =>
        _edges.Zip(_edges.Skip(1), (from, to) => from < lag ? NormUpTo(Math.Min(to, lag)) - NormUpTo(from) : 0);

    private double NormUpTo(double lag) => _terms.Sum(term => double.IsFinite(lag) ? term.NormUpTo(lag) : term.Weight);

    private IEnumerable<double> SignChanges()
    {
        double[] lags =
        [
            .. _terms
                .SelectMany(term => (term.Shape is UniformKernel ? [0.5] : Shares).Select(share => term.Delay + term.Shape.Quantile(share)))
                .Concat(
                    from term in _terms
                    from edge in term.Shape.Breaks.Append(0)
                    from side in (double[])[1 - 1e-9, 1 + 1e-9]
                    select (term.Delay + edge) * side
                )
                .Where(lag => lag > 0 && double.IsFinite(lag))
                .Distinct()
                .Order(),
        ];
        bool[] positive = Array.ConvertAll(lags, lag => At(lag) > 0);
        foreach (int at in Enumerable.Range(1, lags.Length - 1).Where(at => positive[at] != positive[at - 1]))
        {
            (double low, double high) = (lags[at - 1], lags[at]);
            while (high - low > 1e-12 * high)
            {
                double middle = (low + high) / 2;
                (low, high) = At(middle) > 0 == positive[at] ? (low, middle) : (middle, high);
            }

            yield return high;
        }
    }
}
