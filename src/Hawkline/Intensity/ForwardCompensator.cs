using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Intensity.General;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;

namespace Hawkline.Intensity;

/// <summary>
/// One type's ∫ λ over each cell of a grid of lags from a given time, were no further row to come. A link is applied to the linear
/// predictor's mean in each cell. It moves forward through the episodes, and is not safe for several threads.
/// </summary>
internal sealed class ForwardCompensator
{
    private readonly TypeIntensity _intensity;
    private readonly SourceGroups _sources;
    private readonly double[] _lags;
    private readonly bool _hasLink;
    private readonly (int Group, string Source, ExpectedOffspring[] Parts)[] _groups;
    private RowValues _factors,
        _baselines;
    private double _origin;

    /// <param name="intensity">The type's intensity.</param>
    /// <param name="sources">The events of all episodes.</param>
    /// <param name="groups">For each term, its source group.</param>
    /// <param name="lags">The edges of the cells, rising from zero.</param>
    public ForwardCompensator(TypeIntensity intensity, SourceGroups sources, int[] groups, double[] lags)
    {
        (_intensity, _sources, _lags, _hasLink) = (intensity, sources, lags, intensity.Structure.HasLink);
        IEnumerable<IGrouping<int, KernelTerm>> terms = intensity
            .Kernels.Index()
            .Where(term => term.Item.IsActive && sources.Sizes[groups[term.Index]] > 0)
            .GroupBy(term => groups[term.Index], term => term.Item);
        _groups = [.. terms.Select(group => (group.Key, group.First().Source, ExpectedOffspring.Of([.. group], lags).ToArray()))];
    }

    public void Start(int episode, EventSeries series)
    {
        (_factors, _baselines, _origin) = (_intensity.FactorAlong(series), _intensity.Baseline.Along(series), (double)series.Origin);
        foreach ((int group, string source, ExpectedOffspring[] parts) in _groups)
        {
            SourceEvents events = new SourceEvents(_sources, group, episode, series).Weigh(_intensity.ImpactOf(source));
            Array.ForEach(parts, part => part.Start(events));
        }
    }

    /// <param name="cells">Gets the integrals.</param>
    /// <param name="now">The time from which the lags count.</param>
    /// <param name="known">The latest time whose events excite.</param>
    /// <param name="row">The row whose values hold.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Span<double> cells, double now, double known, int row)
    {
        (var moving, double baseline, double factor) = (_intensity.Baseline as MovingBaseline, _baselines[row], _factors[row]);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            double length = _lags[cell + 1] - _lags[cell];
            cells[cell] = moving is null ? baseline * length : Math.Max(0, moving.Integral(_origin + now + _lags[cell], length));
        }

        foreach ((_, _, ExpectedOffspring[] parts) in _groups)
        {
            foreach (ExpectedOffspring part in parts)
            {
                part.AddTo(cells, now, known);
            }
        }

        for (int cell = 0; cell < cells.Length && _hasLink; cell++)
        {
            double length = _lags[cell + 1] - _lags[cell];
            cells[cell] = length * _intensity.Link.Apply(cells[cell] / length);
        }

        foreach (ref double cell in cells)
        {
            cell *= factor;
        }
    }
}
