using Hawkline.Events;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;

namespace Hawkline.Intensity.General;

/// <summary>∫ λ² for any model, by Gauss-Legendre quadrature on <see cref="Panels"/>, a batch of points at a time.</summary>
internal sealed class SquareIntegral
{
    private const int Batch = 1 << 14;

    private static readonly (double Node, double Weight)[] Rule = Quadrature.GaussLegendre(8);

    private readonly Excitation _excitation;
    private readonly MovingBaseline? _moving;
    private readonly Panels _panels;
    private readonly double _origin;
    private readonly double[] _breaks,
        _times = new double[Batch],
        _weights = new double[Batch],
        _baselines = new double[Batch];
    private int _count,
        _nextBreak;
    private double _sum;

    public SquareIntegral(Excitation excitation, MovingBaseline? moving, EventSeries series)
    {
        (_excitation, _moving, _origin) = (excitation, moving, (double)series.Origin);
        _breaks =
        [
            .. moving?.Breaks(_origin + series.From, _origin + series.To).Select(time => time - _origin) ?? [],
            double.PositiveInfinity,
        ];
        _panels = new Panels(excitation, series.Rows == 0 ? 0 : series.To - series.Times[0]);
    }

    /// <summary>Adds a span, later than all before it, over which the factor and the rows' part of the baseline stay as they are.</summary>
    public void Add(double from, double to, double factor, double baseline)
    {
        for (double start = from, end; start < to; start = end)
        {
            for (; _breaks[_nextBreak] <= start; _nextBreak++) { }

            double latest = Math.Min(to, _breaks[_nextBreak]);
            end = _panels.End(
                start,
                Math.Min(latest, start + (_moving?.SmoothWidth(_origin + start, _origin + latest) ?? double.PositiveInfinity))
            );
            foreach ((double node, double weight) in Rule)
            {
                double time = _times[_count] = Math.Min(end, start + ((end - start) * node));
                _weights[_count] = (end - start) * weight * factor * factor;
                _baselines[_count++] = baseline + (_moving?.RateAt(_origin + time) ?? 0);
            }

            if (_count == Batch)
            {
                Total();
            }
        }
    }

    /// <summary>The integral over the spans so far.</summary>
    public double Total()
    {
        double[] excited = _excitation.At(new TimeTree(_times[.._count]));
        for (int at = 0; at < _count; at++)
        {
            _sum += _weights[at] * (_baselines[at] + excited[at]) * (_baselines[at] + excited[at]);
        }

        _count = 0;
        return _sum;
    }
}
