using System.Text.Json;
using Hawkline.Diagnostics;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Numerics;
using Hawkline.Simulation;
using Hawkline.Text;
using MathNet.Numerics.Statistics;

namespace Hawkline.Estimation.Resampling;

/// <summary>
/// The parametric bootstrap: simulates a fitted model over its own windows, along the covariates that were observed, and fits each
/// simulation again. Kernel norms and radii do not depend on the order of a kernel's terms, so they compare across refits. A model may be
/// supercritical in some states of the book, which real events end and simulated ones cannot. Its simulations then explode, and a block
/// bootstrap of the data is used instead.
/// </summary>
internal sealed class Bootstrap
{
    /// <summary>With fewer refits, the ends of a 95% band are only their extremes.</summary>
    public const int FewestReplicates = 20;

    /// <summary>The block bootstrap is used if two of this many trial simulations have over three times the data's events.</summary>
    private const int Trials = 5;

    private readonly FitResult _fit;
    private readonly KernelNorms _norms;
    private readonly RadiusCurve[] _curves;
    private readonly DataBlocks? _blocks;

    private Bootstrap(FitResult fit, long seed, Execution execution)
    {
        var means = new ModelMeans(fit.Model, fit.Score.Episodes, fit.Ranges);
        (_fit, _norms, _curves) = (fit, KernelNorms.Of(means), Endogeneity.Curves(means));
        bool explodes = Enumerable.Range(0, Trials).Where(trial => Explodes(new RandomStream(seed, trial), execution)).Skip(1).Any();
        _blocks = explodes ? new DataBlocks(fit.Score.Episodes) : null;
    }

    /// <summary>The fit with its bands. If too few simulations can be fitted, it gets a warning instead.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="replicates">The number of simulations.</param>
    /// <param name="seed">Their seed.</param>
    /// <param name="refit">Fits simulated episodes as the data was fitted.</param>
    /// <param name="execution">The threads, and the cancellation token.</param>
    /// <param name="progress">Told as each refit is done.</param>
    public static FitResult Run(
        FitResult fit,
        int replicates,
        long seed,
        Func<IReadOnlyList<EventSeries>, Execution, HawkesModel> refit,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        var bootstrap = new Bootstrap(fit, seed, execution);
        var draws = new Replicate?[replicates];
        string?[] faults = new string?[replicates];
        (Execution across, Execution within) = execution.SharedAmongTypes(replicates, Episodes.Rows(fit.Score.Episodes));
        int done = 0;
        across.For(replicates, (replicate, _) =>
        {
            try
            {
                var random = new RandomStream(seed, replicate);
                draws[replicate] = bootstrap.Measure(refit(bootstrap._blocks?.Draw(random) ?? bootstrap.Simulate(random, within), within));
            }
            catch (Exception fault) when (fault is ExplosionException or InputException)
            {
                faults[replicate] = fault is InputException ? fault.Message : "the events multiplied without bound.";
            }

            progress?.Report(new WorkProgress("bootstrapping", (double)Interlocked.Increment(ref done) / replicates));
        });
        return bootstrap.Finish([.. draws.OfType<Replicate>()], [.. faults.OfType<string>()], seed);
    }

    private static Band Between(IEnumerable<double> draws)
    {
        double[] sorted = [.. draws.Order()];
        return new Band(
            SortedArrayStatistics.QuantileCustom(sorted, 0.025, QuantileDefinition.R6),
            SortedArrayStatistics.QuantileCustom(sorted, 0.975, QuantileDefinition.R6)
        );
    }

    private static void Write(Utf8JsonWriter json, BootstrapBands bands) => json.WriteObject("bootstrap", () =>
        {
            json.WriteString("kind", bands.Resampled ? "blocks" : "parametric");
            json.WriteNumber("replicates", bands.Replicates);
            json.WriteNumber("failed", bands.Failed);
            json.WriteNumber("seed", bands.Seed);
            EndogeneityJson.Write(json, bands.Regimes, bands.Curves, bands.Norms);
        });

    private bool Explodes(RandomStream seeds, Execution execution)
    {
        try
        {
            return Episodes.Counts(Simulate(seeds, execution), _fit.Model.Types).Sum() > 100 + (3L * _fit.Score.Events);
        }
        catch (ExplosionException)
        {
            return true;
        }
    }

    private EventSeries[] Simulate(RandomStream seeds, Execution execution) =>
        [
            .. _fit.Score.Episodes.Select(episode =>
                Simulator.Simulate(
                    _fit.Model,
                    SimulationOptions.Like(episode) with
                    {
                        Seed = (long)(seeds.NextDouble() * (1L << 53)),
                    },
                    execution.Cancellation
                )
            ),
        ];

    /// <summary>A refit's norms and radii, at the lags and the covariates of the fit itself.</summary>
    private Replicate Measure(HawkesModel model)
    {
        var means = new ModelMeans(model, _fit.Score.Episodes, _fit.Ranges);
        return new Replicate(
            KernelNorms.Of(means, _norms.Lags).Curves.ToDictionary(curve => curve.Key),
            Endogeneity.ByState(means).ToDictionary(regime => regime.Key, regime => regime.SpectralRadius),
            Endogeneity.Curves(means)
        );
    }

    private FitResult Finish(Replicate[] draws, string[] faults, long seed)
    {
        string failures = $"{Words.Count(faults.Length)} of {Words.Count(draws.Length + faults.Length)} bootstrap refits failed";
        if (draws.Length < Math.Max(FewestReplicates / 2, faults.Length))
        {
            return _fit.With([$"{failures}, so there are no bands. The first: {faults[0]}"], []);
        }

        Band Norm(KernelKey key, Func<KernelCurve, double> value) =>
            Between(draws.Select(draw => draw.Kernels.TryGetValue(key, out KernelCurve? curve) ? value(curve) : 0));
        KernelCurve[] kernels = Array.ConvertAll(_norms.Curves, curve =>
            curve with
            {
                Bands = [.. curve.Norms.Select((_, lag) => Norm(curve.Key, drawn => drawn.Norms[lag]))],
                TotalBand = Norm(curve.Key, drawn => drawn.Total),
            }
        );
        Regime[] regimes = Array.ConvertAll(_fit.Regimes, regime =>
            regime.With(Between(draws.Select(draw => draw.Radii.GetValueOrDefault(regime.Key, regime.SpectralRadius))))
        );
        RadiusCurve Banded(RadiusCurve curve)
        {
            RadiusCurve[] drawn =
            [
                .. draws.SelectMany(draw => draw.Curves).Where(one => (one.Column, one.Held) == (curve.Column, curve.Held)),
            ];
            return curve with { Bands = [.. curve.Radii.Select((_, at) => Between(drawn.Select(one => one.Radii[at])))] };
        }

        var bands = new BootstrapBands(
            draws.Length,
            faults.Length,
            seed,
            _norms with
            {
                Curves = kernels,
            },
            regimes,
            [.. _curves.Select(Banded)]
        )
        {
            Resampled = _blocks is not null,
        };
        List<string> warnings =
            faults.Length == 0 ? [] : [$"{failures} and were left out, so the bands may be too narrow. The first: {faults[0]}"];
        if (_blocks is not null)
        {
            warnings.Add(
                "Simulated along the observed book, the model has far more events than the data, "
                    + $"so the bootstrap resampled {Words.Count(_blocks.Count, "block")} of the data instead."
            );
        }

        return _fit.With(warnings, [json => Write(json, bands)], bands);
    }

    private sealed record Replicate(Dictionary<KernelKey, KernelCurve> Kernels, Dictionary<string, double> Radii, RadiusCurve[] Curves);
}
