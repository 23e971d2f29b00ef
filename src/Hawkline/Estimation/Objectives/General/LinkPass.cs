using Hawkline.Estimation.Parameters;
using Hawkline.Models;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Objectives.General;

/// <summary>
/// The log-likelihood under a link, with its gradient and its exact Hessian, for exponential kernels and a log-linear factor. It keeps its
/// latest result, since a fit often asks again at the same point.
/// </summary>
internal abstract class LinkPass(ParameterMap map, Observation observed)
{
    private readonly Evaluation _latest = new(map.Size);
    private bool _hasRun;

    public ObservedSteps Steps { get; } = new(map, observed);

    /// <summary>The gradient of each batch of time, at the latest point.</summary>
    public List<double[]> BatchGradients { get; } = [];

    /// <summary>Null if the spec has no link, or needs the general pass.</summary>
    public static LinkPass? For(ParameterMap map, Observation observed, GeneralPass shared, Execution execution) =>
        map.LinkPart is null || !(map.Data.Spec.Structure with { HasLink = false }).Supports(Capability.ExponentialRecursion) ? null
        : execution.Width == VectorWidth.Bits512 ? new ExponentialLinkPass<Lanes512>(map, observed, shared, execution.Cancellation)
        : execution.Width == VectorWidth.Bits256 ? new ExponentialLinkPass<Lanes256>(map, observed, shared, execution.Cancellation)
        : new ExponentialLinkPass<Lanes128>(map, observed, shared, execution.Cancellation);

    /// <summary>The evaluation, with no box, until the next call. Its value is minus infinity if an event has no intensity.</summary>
    public Evaluation At(double[] x)
    {
        if (!_hasRun || !x.AsSpan().SequenceEqual(_latest.X))
        {
            x.CopyTo(_latest.X, 0);
            BatchGradients.Clear();
            Evaluate(_latest);
            _hasRun = true;
        }

        return _latest;
    }

    protected abstract void Evaluate(Evaluation point);
}
