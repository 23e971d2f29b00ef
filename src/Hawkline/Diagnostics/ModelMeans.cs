using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;

namespace Hawkline.Diagnostics;

/// <summary>The means of a model's parts over some data, which turn it into an ordinary Hawkes process.</summary>
/// <param name="model">The model.</param>
/// <param name="episodes">Episodes from <see cref="HawkesModel.Prepare"/>.</param>
/// <param name="ranges">The ranges of its covariates, if they are known already.</param>
internal sealed class ModelMeans(HawkesModel model, IReadOnlyList<EventSeries> episodes, CovariateRange[]? ranges = null)
{
    public HawkesModel Model => model;

    public IReadOnlyList<EventSeries> Episodes => episodes;

    public bool HasKernels => model.Intensities.Any(intensity => intensity.Kernels.Count > 0);

    public CovariateRange[] Ranges { get; } = ranges ?? CovariateRange.Of(model, episodes);

    /// <summary>Each covariate's mean over time.</summary>
    public Dictionary<string, double> Covariates => field ??= Ranges.ToDictionary(range => range.Column, range => range.Mean);

    /// <summary>Each type's baseline, over time.</summary>
    public double[] Baselines =>
        field ??= [
            .. model.Intensities.Select(intensity =>
                intensity.Baseline switch
                {
                    ConstantBaseline constant => constant.Rate,
                    MovingBaseline moving => episodes.Sum(episode =>
                        episode.Intervals.Sum(interval =>
                            moving.Integral((double)episode.Origin + interval.From, interval.To - interval.From)
                        )
                    ) / ObservedTime,
                    _ => OverTime(intensity.Baseline.Along),
                }
            ),
        ];

    /// <summary>
    /// Each type's factor, over time. A history factor counts as 1: just after an event, where kernels act, it is far from its mean.
    /// </summary>
    public double[] Factors =>
        field ??= [
            .. model.Intensities.Select(intensity =>
                intensity.Factor is null || intensity.Structure.HasHistory ? 1 : OverTime(intensity.FactorAlong)
            ),
        ];

    /// <summary>For each target, the integral of the positive part of its kernel from each source, in each state.</summary>
    public (int Source, string? State, double Norm)[][] PositiveNorms =>
        field ??= [
            .. model.Intensities.Select(intensity =>
                (
                    from source in model.Types.Index()
                    from string? state in model.States?.Names ?? [null!]
                    let terms = intensity.Kernels.Where(term => term.Source == source.Item && (term.State ?? state) == state)
                    select (source.Index, state, new SignedKernel(terms).PositiveNorm)
                ).ToArray()
            ),
        ];

    /// <summary>The impact of a source's marks, over its events, as [target][source].</summary>
    public double[][] Impacts =>
        field ??= [
            .. model.Intensities.Select(target => model.Types.Select(source => target.ImpactOf(source)?.Mean(episodes) ?? 1).ToArray()),
        ];

    private double ObservedTime => Events.Episodes.ObservedTime(episodes);

    private double[][][] Transitions =>
        field ??= TransitionCounts.Of(
            episodes,
            TransitionCounts.States(episodes, model.States!.Column, model.States.Names),
            model.States!.Names.Count
        );

    /// <summary>The share of a source's events that leave the process in a state. Without events, all states count alike.</summary>
    public double StateShare(int source, string state)
    {
        (double[][] counts, int after) = (Transitions[source], model.States!.Names.ToList().IndexOf(state));
        return counts.Sum(row => row.Sum()) is > 0 and double all ? counts.Sum(row => row[after]) / all : 1.0 / counts.Length;
    }

    private double OverTime(Func<EventSeries, RowValues> along)
    {
        double sum = 0;
        foreach (EventSeries episode in episodes)
        {
            RowValues values = along(episode);
            ReadOnlySpan<double> times = episode.Times;
            foreach (Interval interval in episode.Intervals)
            {
                double previous = interval.From;
                for (int row = interval.FirstRow; row <= interval.EndRow; row++)
                {
                    double time = row < interval.EndRow ? times[row] : interval.To;
                    (sum, previous) = (sum + (time > previous ? values[Math.Max(0, row - 1)] * (time - previous) : 0), time);
                }
            }
        }

        return sum / ObservedTime;
    }
}
