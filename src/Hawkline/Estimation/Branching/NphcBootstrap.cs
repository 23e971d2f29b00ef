using Hawkline.Estimation.Branching.Nphc;
using Hawkline.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Hawkline.Estimation.Branching;

/// <summary>The block bootstrap of an NPHC matrix.</summary>
internal static class NphcBootstrap
{
    /// <summary>A replicate needs G only to a small part of its standard error.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>Each replicate is matched anew, since the loss is far from quadratic where G is weakly identified.</summary>
    public static (Offspring Drawn, bool IsEven)[] Draw(
        CumulantBlocks blocks,
        CumulantMatch best,
        int count,
        long seed,
        Execution execution,
        Action<double>? progress = null
    )
    {
        var replicates = new (Offspring, bool)[count];
        var descents = new TrustRegion?[execution.Threads];
        int done = 0;
        execution.For(count, (index, worker) =>
        {
            Cumulants drawn = blocks.Resample(new RandomStream(seed, index));
            CumulantMatch match = Rematch(best, drawn, descents[worker] ??= new TrustRegion(drawn.Types, execution));
            var offspring = new Offspring(match.Branching, drawn.Mean);
            replicates[index] = offspring.IsFinite
                ? (offspring, match.IsEven)
                : (new Offspring(CumulantMatch.Even(drawn).Branching, drawn.Mean), true);
            progress?.Invoke((double)Interlocked.Increment(ref done) / count);
        });
        return replicates;
    }

    /// <summary>Matches other cumulants in the same way as the best match was made, starting from it.</summary>
    public static CumulantMatch Rematch(CumulantMatch best, Cumulants cumulants, TrustRegion descent) =>
        best.IsEven ? CumulantMatch.Even(cumulants) : descent.Descend(cumulants, best.Reach, Tolerance).OrEven(cumulants);

    /// <summary>
    /// The deviation of a normal law that has 90% of its mass as near to the estimate as 90% of the replicates are.
    /// A mean square would be ruled by the odd replicate whose R is nearly singular.
    /// </summary>
    public static double Error(double estimate, IEnumerable<double> replicates) =>
        replicates.Select(each => Math.Abs(each - estimate)).Quantile(0.9) / Normal.InvCDF(0, 1, 0.95);
}
