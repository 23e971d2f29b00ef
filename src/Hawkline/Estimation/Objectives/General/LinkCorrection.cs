using Hawkline.Estimation.Parameters;
using Hawkline.Events;
using Hawkline.Intensity.General;
using Hawkline.Intensity.Links;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>
/// What a link adds to the log-likelihood of a <see cref="GeneralPass"/> through its compensator: −∫ f (link(x) − x). That is the linear
/// compensator of the intervals in which the link is zero, less a sum over a softplus's nodes. Another pass sums the terms there.
/// </summary>
internal sealed class LinkCorrection(ParameterMap map, Observation observed, Execution execution)
{
    /// <summary>The terms are summed at about this many nodes and intervals at a time.</summary>
    private const int MostSites = 200_000;

    /// <summary>
    /// The panels only place the roots and the nodes, at which the sums are exact, so the first may be rougher than a score's.
    /// </summary>
    private const double RoughMass = 1e-3;

    private readonly List<(int Span, double Time, double Weight, double Curvature)> _nodes = [];
    private IntervalList _zero = new();

    /// <summary>The batch of each span.</summary>
    private readonly int[] _batches =
    [
        .. observed.Batches.SelectMany((batch, at) => Enumerable.Repeat(at, batch.Spans.End.Value - batch.Spans.Start.Value)),
    ];

    /// <summary>Returns the correction, and adds its derivatives.</summary>
    /// <param name="x">The point.</param>
    /// <param name="gradientOf">The gradient to which a batch's is added.</param>
    /// <param name="information">If given, gets the correction's part of it among the rates, the weights and the scale.</param>
    public double Add(double[] x, Func<int, double[]> gradientOf, double[]? information = null)
    {
        (TypeIntensity intensity, double sum) = (map.Build(x), 0);
        var rule = new LinkRule(map.LinkAt(x));
        bool isLinear = rule.Threshold == 0 && !intensity.Structure.HasNegativeWeights;
        for (int episode = 0; episode < observed.Parts.Count && !isLinear; episode++)
        {
            (int[] owners, PredictorSpan[] spans) = Candidates(intensity, episode, rule.Threshold);
            PiecesOf(intensity, episode).Walk(spans, (span, start, end, piece) =>
            {
                rule.Cut(piece);
                rule.Zero.ForEach(zero => _zero.Add(owners[span], start + zero.From, zero.To == piece.Length ? end : start + zero.To));
                double Time(double u) => Math.Clamp(start + u, Math.BitIncrement(start), end);
                rule.Roots.ForEach(root => _nodes.Add((owners[span], Time(root), 0, 1 / Math.Max(1e-40, Math.Abs(piece.At(root).Slope)))));
                for (int node = 0; node < rule.Nodes.Count; node++)
                {
                    _nodes.Add((owners[span], Time(rule.Nodes[node]), rule.Weights[node], 0));
                }

                sum += _nodes.Count + _zero.Cuts.Count > MostSites ? Flush(x, episode, gradientOf, information) : 0;
            });
            sum += Flush(x, episode, gradientOf, information);
        }

        return sum;
    }

    /// <summary>
    /// The parts of the observed spans in which x may be below a level, each with its span. Panels are costly, so those of the negative
    /// terms alone first rule out the rest.
    /// </summary>
    private (int[] Owners, PredictorSpan[] Spans) Candidates(TypeIntensity intensity, int episode, double level)
    {
        (_, _, TimeTree cuts, int first) = observed.Parts[episode];
        RowValues baselines = intensity.Baseline.Along(map.Data.Episodes[episode]);
        PredictorSpan Part(int span, double from, double to) => new(from, to, baselines[observed.Spans[span].Row]);
        int[] owners = [.. Enumerable.Range(first, cuts.Times.Length).Where(span => observed.Spans[span].Row >= 0)];
        PredictorSpan[] spans = Array.ConvertAll(owners, span => Part(span, cuts.Times[span - first - 1], cuts.Times[span - first]));
        if (map.Data.Spec.Structure.ExponentialKernels || !intensity.Kernels.Any(term => term.Weight > 0))
        {
            return (owners, spans);
        }

        (var low, List<double> roots) = (new IntervalList(), []);
        static ModelPart WithoutExcitation(ModelPart part) =>
            part is KernelTerm { Weight: > 0 } ? part.Rebuilt([0, .. part.ParameterValues.Skip(1)]) : part;
        TypeIntensity negative = TypeIntensity.Of(intensity.Type, [.. intensity.Parts.Select(WithoutExcitation)]);
        PiecesOf(negative, episode).Walk(spans, (span, start, end, piece) =>
        {
            if (piece.Crossings(level, roots) || roots.Count > 0)
            {
                low.Add(owners[span], start, end);
            }
        });
        int[] kept = [.. Enumerable.Range(0, low.Cuts.Count).Where(cut => low.Spans[cut] >= 0)];
        return (
            Array.ConvertAll(kept, cut => low.Spans[cut]),
            Array.ConvertAll(kept, cut => Part(low.Spans[cut], low.Cuts[cut - 1], low.Cuts[cut]))
        );
    }

    private PredictorPieces PiecesOf(TypeIntensity intensity, int episode)
    {
        (FitData data, EventSeries series) = (map.Data, map.Data.Episodes[episode]);
        var excitation = new Excitation(intensity, data.Sources, data.GroupsOf(map.Target), (episode, series), execution.Cancellation);
        return new(excitation, intensity.Baseline as MovingBaseline, series) { RoughMass = RoughMass };
    }

    /// <summary>Returns the correction over the nodes and intervals so far, and forgets them.</summary>
    private double Flush(double[] x, int episode, Func<int, double[]> gradientOf, double[]? information)
    {
        if (_nodes.Count + _zero.Cuts.Count == 0)
        {
            return 0;
        }

        int RowOf(int span) => span < 0 ? -1 : observed.Spans[span].Row;
        var sites = new Observation(
            map.Data,
            episode,
            [.. _nodes.Select(node => (node.Time, RowOf(node.Span)))],
            [.. _zero.Cuts.Zip(_zero.Spans, (time, span) => (time, RowOf(span)))]
        );
        (var pass, double[] linear, double sum) = (new GeneralPass(map, sites, execution), new double[map.Size], 0);
        pass.MoveTo(x, perturbed: false);
        for (int node = 0, end; node < _nodes.Count; node = end)
        {
            int batch = _batches[_nodes[node].Span];
            for (end = node; end < _nodes.Count && _batches[_nodes[end].Span] == batch; end++) { }

            sum -= pass.Excess(node..end, at => (_nodes[at].Weight, _nodes[at].Curvature), gradientOf(batch), information);
        }

        for (int cut = 1, end; cut < _zero.Cuts.Count; cut = end)
        {
            int batch = _batches[_zero.Spans[_zero.Spans[cut] < 0 ? cut + 1 : cut]];
            for (end = cut; end < _zero.Cuts.Count && (_zero.Spans[end] < 0 || _batches[_zero.Spans[end]] == batch); end++) { }

            sum -= pass.Run(..0, cut..end, linear);
            Spans.AddScaled(gradientOf(batch), -1, linear);
        }

        _nodes.Clear();
        _zero = new();
        return sum;
    }
}
