using Hawkline.Events;
using Hawkline.Intensity.Links;
using Hawkline.Models;
using Hawkline.Models.Baselines;

namespace Hawkline.Intensity.General;

/// <summary>
/// ∫ link(x) and ∫ link(x)² over spans of one episode. Where the link is x itself, the first comes from the kernels' own integrals, so a
/// polynomial only places the roots, and its error enters squared.
/// </summary>
internal static class LinkIntegrals
{
    /// <returns>For each span. The squares are zero unless they are asked for.</returns>
    public static (double[] Plain, double[] Squares) Over(
        IReadOnlyList<PredictorSpan> spans,
        TypeIntensity intensity,
        Excitation excitation,
        EventSeries series,
        bool squares
    )
    {
        if (StepIntegrals.Serves(intensity, excitation))
        {
            return StepIntegrals.Over(spans, intensity.Link, excitation);
        }

        (var rule, var moving, var linear) = (new LinkRule(intensity.Link), intensity.Baseline as MovingBaseline, new IntervalList());
        (double[] plain, double[] square) = (new double[spans.Count], new double[spans.Count]);
        new PredictorPieces(excitation, moving, series).Walk(spans, (span, start, end, piece) =>
        {
            rule.Cut(piece);
            (double ofNodes, double squareOfNodes) = rule.OverNodes();
            (plain[span], square[span]) = (plain[span] + ofNodes, square[span] + (squares ? squareOfNodes : 0));
            foreach ((double from, double to) in rule.Linear)
            {
                linear.Add(span, start + from, to == piece.Length ? end : Math.Min(end, start + to));
                square[span] += squares ? piece.SquareIntegral(from, to) : 0;
            }
        });
        double[] offspring = excitation.Between(new TimeTree([.. linear.Cuts]));
        for (int cut = 1; cut < offspring.Length; cut++)
        {
            if (linear.Spans[cut] is >= 0 and int span)
            {
                (double from, double length) = (linear.Cuts[cut - 1], linear.Cuts[cut] - linear.Cuts[cut - 1]);
                double baseline = (spans[span].Baseline * length) + (moving?.Integral((double)series.Origin + from, length) ?? 0);
                plain[span] += Math.Max(0, baseline + offspring[cut]);
            }
        }

        return (plain, square);
    }
}

/// <summary>Rising intervals of time, each within a span, as the cuts between them. Those that touch within one span are joined.</summary>
internal sealed class IntervalList
{
    public List<double> Cuts { get; } = [];

    /// <summary>For each cut, the span of the interval that it ends, or −1 if it ends a gap.</summary>
    public List<int> Spans { get; } = [];

    public void Add(int span, double from, double to)
    {
        if (to <= from)
        {
            return;
        }

        if (Cuts.Count == 0 || Cuts[^1] < from)
        {
            Cuts.Add(from);
            Spans.Add(-1);
        }

        if (Spans[^1] == span)
        {
            Cuts[^1] = to;
            return;
        }

        Cuts.Add(to);
        Spans.Add(span);
    }
}
