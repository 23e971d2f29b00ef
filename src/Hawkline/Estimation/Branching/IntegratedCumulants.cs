using Hawkline.Empirical;
using Hawkline.Estimation.Branching.Nphc;
using Hawkline.Events;
using Hawkline.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Hawkline.Estimation.Branching;

/// <summary>
/// The first three cumulants of the counts for each second, as in Achab, Bacry, Muzy and Rambaldi, "Analysis of order book flows using a
/// nonparametric estimation of the branching ratio matrix".
/// </summary>
public sealed class IntegratedCumulants
{
    internal IntegratedCumulants(IReadOnlyList<string> types, double halfWidth, Cumulants values)
    {
        (Types, HalfWidth, Values) = (types, halfWidth, values);
        (MeanIntensity, Covariance, Skewness) = ([.. values.Mean], values.Covariance.ToRowArrays(), values.Skewness.ToRowArrays());
    }

    /// <summary>The types, in the order of the rows and columns.</summary>
    public IReadOnlyList<string> Types { get; }

    /// <summary>H: lags from −H to H seconds are integrated over. Infinite for the cumulants of a known process.</summary>
    public double HalfWidth { get; }

    /// <summary>Λ: the events of each type in a second.</summary>
    public IReadOnlyList<double> MeanIntensity { get; }

    /// <summary>C: the integrated covariance, which is symmetric. A Poisson process has Λ on the diagonal, and zeros elsewhere.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Covariance { get; }

    /// <summary>Entry [i][j] is K^{ijj}: the integrated third cumulant of type i, type j and type j again.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Skewness { get; }

    internal Cumulants Values { get; }

    /// <summary>
    /// Estimates the cumulants in the episodes' windows, without the bias that the edges and the estimated means would cause. Each
    /// unbroken span is centred on its own mean rates, and one shorter than ten half-widths is left out. The cost does not grow with H.
    /// </summary>
    /// <param name="episodes">Independent episodes of one process, such as days.</param>
    /// <param name="halfWidth">H, in seconds.</param>
    /// <param name="threads">The most threads to use; null for all cores. The result does not depend on it.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">No span is ten half-widths long. The message gives the largest that would do.</exception>
    public static IntegratedCumulants Estimate(
        IReadOnlyList<EventSeries> episodes,
        double halfWidth,
        int? threads = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(halfWidth);
        var events = new EventRuns(episodes);
        HalfWidths.Require(halfWidth, events);
        var blocks = new CumulantBlocks(events, halfWidth, Execution.With(threads, cancellationToken), progress.Stage("cumulants"));
        return new IntegratedCumulants(events.Types, halfWidth, blocks.Estimate);
    }

    /// <summary>The exact cumulants of a Hawkes process, whatever the shapes of its kernels.</summary>
    /// <param name="types">The types' names.</param>
    /// <param name="branching">G, as [target][source].</param>
    /// <param name="baseline">Each type's exogenous events in a second.</param>
    /// <exception cref="ArgumentException">The sizes differ, the spectral radius is not below 1, or a mean rate is not above 0.</exception>
    public static IntegratedCumulants Of(
        IReadOnlyList<string> types,
        IReadOnlyList<IReadOnlyList<double>> branching,
        IReadOnlyList<double> baseline
    )
    {
        ArgumentNullException.ThrowIfNull(types);
        ArgumentNullException.ThrowIfNull(branching);
        ArgumentNullException.ThrowIfNull(baseline);
        int count = types.Count;
        if (
            count == 0
            || baseline.Count != count
            || branching.Count != count
            || branching.Any(row => row.Count != count || !row.All(double.IsFinite))
        )
        {
            throw new ArgumentException("Give a baseline, and a finite row and column of the matrix, for each type.", nameof(branching));
        }

        var matrix = Matrix<double>.Build.DenseOfRows(branching);
        Matrix<double> reach = Offspring.Reach(matrix);
        double[] mean = [.. reach * Vector<double>.Build.DenseOfEnumerable(baseline)];
        return Offspring.SpectralRadius(matrix) < 1 && mean.All(rate => rate > 0)
            ? new IntegratedCumulants([.. types], double.PositiveInfinity, Cumulants.Of(reach, mean))
            : throw new ArgumentException("The spectral radius must be below 1, and every type's mean rate above 0.", nameof(branching));
    }
}
