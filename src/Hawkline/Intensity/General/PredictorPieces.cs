using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Events;
using Hawkline.Intensity.Links;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Intensity.General;

/// <summary>A span of one episode's time, with the part of the baseline that its rows give.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct PredictorSpan(double From, double To, double Baseline);

/// <summary>
/// Cuts spans of time into the pieces on which the linear predictor is smooth. Exponentials over a baseline of steps give a sum of
/// exponentials between any two events. All else gives a polynomial on each of the <see cref="Panels"/>.
/// </summary>
internal sealed class PredictorPieces(Excitation excitation, MovingBaseline? moving, EventSeries series)
{
    private const int BatchPanels = 2048;

    private readonly double _origin = (double)series.Origin;

    /// <summary>Takes the index of a span, and a piece of it with its times. The piece is valid only during the call.</summary>
    public delegate void Visit(int span, double start, double end, PredictorPiece piece);

    /// <inheritdoc cref="Panels.RoughMass"/>
    public double RoughMass { get; init; } = Panels.RoughMass;

    private bool AreExponential => excitation.IsExponential && (moving is null || moving.StepAt(_origin + series.From) is not null);

    /// <summary>Visits, in order, the pieces of spans that rise and do not overlap.</summary>
    public void Walk(IReadOnlyList<PredictorSpan> spans, Visit visit)
    {
        if (AreExponential)
        {
            WalkExponentials(spans, visit);
        }
        else
        {
            WalkPanels(spans, visit);
        }
    }

    /// <summary>The spans, cut at the baseline's breaks.</summary>
    private IEnumerable<(int Span, double From, double To)> Unbroken(IReadOnlyList<PredictorSpan> spans)
    {
        double[] breaks =
        [
            .. moving?.Breaks(_origin + series.From, _origin + series.To).Select(time => time - _origin) ?? [],
            double.PositiveInfinity,
        ];
        for (int span = 0, next = 0; span < spans.Count; span++)
        {
            for (double from = spans[span].From, to; from < spans[span].To; from = to)
            {
                for (; breaks[next] <= from; next++) { }

                to = Math.Min(spans[span].To, breaks[next]);
                yield return (span, from, to);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WalkExponentials(IReadOnlyList<PredictorSpan> spans, Visit visit)
    {
        (KernelTerm Term, SourceEvents Sources)[] terms = [.. excitation.Terms];
        double[] decays = Array.ConvertAll(terms, each => ((ExpKernel)each.Term.Shape).Decay),
            levels = new double[terms.Length];
        (var sum, int[] next, double now) = (new ExponentialSum(decays), new int[terms.Length], double.NegativeInfinity);
        foreach ((int span, double from, double to) in Unbroken(spans))
        {
            excitation.Cancellation.ThrowIfCancellationRequested();
            for (int term = 0; term < terms.Length && from > now; term++)
            {
                levels[term] *= LaneMath.Decay(decays[term] * (from - now));
            }

            double constant = spans[span].Baseline + (moving?.RateAt(_origin + ((from + to) / 2)) ?? 0);
            for (now = from; now < to;)
            {
                double end = to;
                for (int term = 0; term < terms.Length; term++)
                {
                    (double[] times, double[] impacts) = (terms[term].Sources.Tree.Times, terms[term].Sources.Weights);
                    ref int source = ref next[term];
                    for (; source < times.Length && times[source] <= now; source++)
                    {
                        levels[term] +=
                            terms[term].Term.Weight * decays[term] * impacts[source] * LaneMath.Decay(decays[term] * (now - times[source]));
                    }

                    end = source < times.Length ? Math.Min(end, times[source]) : end;
                }

                sum.Set(constant, levels, end - now);
                visit(span, now, end, sum);
                for (int term = 0; term < terms.Length; term++)
                {
                    levels[term] = Math.Abs(levels[term]) > LaneMath.Negligible ? levels[term] * sum.Survival(term) : 0;
                }

                now = end;
            }
        }
    }

    private void WalkPanels(IReadOnlyList<PredictorSpan> spans, Visit visit)
    {
        var panels = new Panels(excitation, series.Rows == 0 ? 0 : series.To - series.Times[0], RoughMass);
        List<(int Span, double Start, double End)> batch = [];
        foreach ((int span, double from, double to) in Unbroken(spans))
        {
            for (double start = from, end; start < to; start = end)
            {
                end = panels.End(start, Math.Min(to, start + (moving?.SmoothWidth(_origin + start, _origin + to) ?? double.MaxValue)));
                batch.Add((span, start, end));
                if (batch.Count == BatchPanels)
                {
                    Interpolate(spans, batch, visit);
                }
            }
        }

        Interpolate(spans, batch, visit);
    }

    /// <summary>Visits a batch of panels, and empties it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interpolate(IReadOnlyList<PredictorSpan> spans, List<(int Span, double Start, double End)> batch, Visit visit)
    {
        const int Nodes = PolynomialPiece.Nodes;
        double[] times = new double[batch.Count * Nodes];
        for (int at = 0; at < times.Length; at++)
        {
            // A node that rounded to the start would miss an event there.
            (_, double start, double end) = batch[at / Nodes];
            times[at] = Math.Clamp(start + ((end - start) * PolynomialPiece.Node(at % Nodes)), Math.BitIncrement(start), end);
        }

        (double[] values, var piece) = (excitation.At(new TimeTree(times)), new PolynomialPiece());
        for (int panel = 0; panel < batch.Count; panel++)
        {
            (int span, double start, double end) = batch[panel];
            double baseline = spans[span].Baseline;
            for (int at = panel * Nodes; at < (panel + 1) * Nodes; at++)
            {
                values[at] += baseline + (moving?.RateAt(_origin + times[at]) ?? 0);
            }

            piece.Set(values.AsSpan(panel * Nodes, Nodes), end - start);
            visit(span, start, end, piece);
        }

        batch.Clear();
    }
}
