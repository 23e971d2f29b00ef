using System.Runtime.CompilerServices;
using Hawkline.Events;
using Hawkline.Models.Kernels;
using Hawkline.Models.Overlaps;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Solvers.Aslsd;

/// <summary>
/// One target's kernel terms during one step, by source group. A sum over events has no derivative in a delay or in the position of a jump,
/// so those are central differences, between two copies of the term that have weight zero. That smooths the objective in the parameter, and
/// leaves the true value a root of its expected gradient.
/// </summary>
internal sealed class KernelComponents
{
    private const double RelativeStep = 0.04,
        SpreadStep = 0.15;

    private readonly List<Component> _all = [];
    private readonly List<(Component Component, int Place)> _terms = [];
    private readonly List<(int Place, double Scale, Component Low, Component High)> _differences = [];
    private readonly Overlap?[] _overlaps;

    /// <param name="terms">The terms.</param>
    /// <param name="groups">Each one's source group, and that group's events in a second.</param>
    /// <param name="free">For each of the terms' parameters in turn, whether its derivative is wanted.</param>
    /// <param name="groupCount">The number of all groups.</param>
    /// <param name="random">Draws the lags of overlaps that have no closed form.</param>
    public KernelComponents(
        IReadOnlyList<KernelTerm> terms,
        (int Group, double Rate)[] groups,
        ReadOnlySpan<bool> free,
        int groupCount,
        RandomStream random
    )
    {
        var members = new List<Component>?[groupCount];
        for (int index = 0, place = 0; index < terms.Count; place += terms[index++].Shape.Values.Count + 2)
        {
            (KernelTerm term, (int group, double rate), int count) = (terms[index], groups[index], terms[index].Shape.Values.Count);
            double unit = rate > 0 ? 1 / Math.Sqrt(rate * (rate + (0.5 / term.Shape.TimeScale))) : 0;
            _terms.Add((Add(term.Shape, term.Delay, term.Weight, free.Slice(place + 1, count).Contains(true)), place));
            for (int parameter = 0; parameter <= count; parameter++)
            {
                if (free[place + 1 + parameter] && (parameter == count || term.Shape.Family.Parameters[parameter].MovesJump))
                {
                    ((Kernel Shape, double Delay, double Value) low, (Kernel Shape, double Delay, double Value) high) = (
                        Moved(term, parameter, -1),
                        Moved(term, parameter, 1)
                    );
                    double scale = high.Value > low.Value ? term.Weight / (high.Value - low.Value) : 0;
                    _differences.Add(
                        (place + 1 + parameter, scale, Add(low.Shape, low.Delay, 0, false), Add(high.Shape, high.Delay, 0, false))
                    );
                }
            }

            Component Add(Kernel shape, double delay, double weight, bool moves)
            {
                _all.Add(
                    new Component(shape, delay, weight, random)
                    {
                        Index = _all.Count,
                        Unit = unit,
                        Moves = moves && weight != 0,
                    }
                );
                (members[group] ??= []).Add(_all[^1]);
                return _all[^1];
            }
        }

        Groups = Array.ConvertAll(members, list => list?.ToArray() ?? []);
        _overlaps = new Overlap?[_all.Count * _all.Count];
    }

    public Component[][] Groups { get; }

    /// <summary>
    /// The overlap in the observed time of a later event's component and an earlier one's. It adds scale × their weights × its derivatives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Overlapping(Component later, Component earlier, in SampledPair draw, Interval[] intervals, double scale)
    {
        Overlap overlap = _overlaps[(later.Index * _all.Count) + earlier.Index] ??= Overlap.Closed(later.Shape, earlier.Shape)
            ?? new SampledOverlap(later.Draws, earlier.Shape);
        (double start, double sum, bool moves) = (draw.Time + later.Delay, 0, later.Moves || earlier.Moves);
        for (int at = draw.Run.Interval; at < intervals.Length && intervals[at].From < draw.Time + later.High; at++)
        {
            sum += overlap.Over(
                intervals[at].From - start,
                intervals[at].To - start,
                draw.Lag + later.Delay - earlier.Delay,
                scale * later.Weight * earlier.Weight,
                moves ? later.ShapeGradient : default,
                moves ? earlier.ShapeGradient : default
            );
        }

        return sum;
    }

    /// <summary>Writes the derivatives in the terms' parameters.</summary>
    public void Write(Span<double> gradient)
    {
        foreach ((Component term, int place) in _terms)
        {
            gradient[place] = term.WeightDerivative;
            term.ShapeGradient.AsSpan(..^1).CopyTo(gradient[(place + 1)..]);
        }

        foreach ((int place, double scale, Component low, Component high) in _differences)
        {
            gradient[place] = scale * (high.WeightDerivative - low.WeightDerivative);
        }
    }

    /// <summary>The term with one parameter, or else its delay, moved one way as far as it may go.</summary>
    internal static (Kernel Shape, double Delay, double Value) Moved(KernelTerm term, int parameter, int sign)
    {
        double[] values = [.. term.Shape.Values, term.Delay];
        bool isLag = parameter == values.Length - 1 || term.Shape.Family.Parameters[parameter].Role == ParameterRole.Lag;
        double before = values[parameter],
            step = isLag ? SpreadStep * (term.Shape.Quantile(0.4) - term.Shape.Quantile(0.1)) : RelativeStep * Math.Abs(before);
        values[parameter] = isLag ? Math.Max(0, before + (sign * step)) : before + (sign * step);
        return term.Shape.Family.TryCreate(values[..^1]) is { } shape
            ? (shape, values[^1], values[parameter])
            : (term.Shape, term.Delay, before);
    }
}
