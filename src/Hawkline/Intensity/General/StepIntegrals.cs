using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;

namespace Hawkline.Intensity.General;

/// <summary>
/// <see cref="LinkIntegrals"/> for kernels that are histograms, such as Wiener-Hopf's. The linear predictor is then constant between the
/// times at which an event's lag passes the edge of a bin, so the integrals are sums over those times, with no roots to find.
/// </summary>
internal static class StepIntegrals
{
    public static bool Serves(TypeIntensity intensity, Excitation excitation) =>
        intensity.Baseline is not MovingBaseline && excitation.Terms.TrueForAll(each => each.Term.Shape is UniformKernel);

    /// <summary>∫ link(x) and ∫ link(x)² over each of some rising spans.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double[] Plain, double[] Squares) Over(IReadOnlyList<PredictorSpan> spans, Link link, Excitation excitation)
    {
        Edge[] edges =
        [
            .. from each in excitation.Terms
            let height = each.Term.Weight / ((UniformKernel)each.Term.Shape).Width
            from edge in new[] { (Lag: each.Term.Shape.Onset, Jump: height), (Lag: each.Term.Shape.Reach, Jump: -height) }
            select new Edge(each.Sources.Tree.Times, each.Sources.Weights, each.Term.Delay + edge.Lag, edge.Jump),
        ];
        (double[] plain, double[] squares) = (new double[spans.Count], new double[spans.Count]);
        (List<double> lags, List<double> jumps) = ([], []);
        for (int span = 0; span < spans.Count; span++)
        {
            excitation.Cancellation.ThrowIfCancellationRequested();
            (double from, double length, double predictor) = (spans[span].From, spans[span].To - spans[span].From, spans[span].Baseline);
            for (int at = 0; at < edges.Length; at += 2)
            {
                // Each span starts from the events that are in the bins, so that rounding does not build up.
                predictor += edges[at].Jump * (edges[at].PassedBy(from) - edges[at + 1].PassedBy(from));
                edges[at].AddJumps(from, length, lags, jumps);
                edges[at + 1].AddJumps(from, length, lags, jumps);
            }

            CollectionsMarshal.AsSpan(lags).Sort(CollectionsMarshal.AsSpan(jumps));
            for (int step = 0; step <= lags.Count; step++)
            {
                double rate = link.Apply(predictor),
                    width = (step < lags.Count ? lags[step] : length) - (step > 0 ? lags[step - 1] : 0);
                (plain[span], squares[span]) = (plain[span] + (rate * width), squares[span] + (rate * rate * width));
                predictor += step < lags.Count ? jumps[step] : 0;
            }

            lags.Clear();
            jumps.Clear();
        }

        return (plain, squares);
    }

    /// <summary>The start or the end of one term, which its source's events pass in order.</summary>
    private sealed class Edge(double[] times, double[] impacts, double lag, double jump)
    {
        private int _next;
        private double _passed;

        public double Jump => jump;

        /// <summary>The sum of the impacts of the events that have passed it by a time.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double PassedBy(double time)
        {
            for (; _next < times.Length && times[_next] - time + lag <= 0; _next++)
            {
                _passed += impacts[_next];
            }

            return _passed;
        }

        /// <summary>Adds the jumps within a span that starts at the time last given to <see cref="PassedBy"/>.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddJumps(double from, double length, List<double> lags, List<double> jumps)
        {
            for (int at = _next; at < times.Length && times[at] - from + lag < length; at++)
            {
                lags.Add(times[at] - from + lag);
                jumps.Add(jump * impacts[at]);
            }
        }
    }
}
