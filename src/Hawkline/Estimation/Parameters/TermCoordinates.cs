using Hawkline.Models.Kernels;
using Hawkline.Models.Parameters;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Estimation.Parameters;

/// <summary>The coordinates of a target's kernel terms. Rates, durations and positive numbers are in logarithms.</summary>
internal static class TermCoordinates
{
    /// <summary>
    /// A weight is never above this many times the target's events. Otherwise a source just outside the window could explain one event
    /// with any weight and a decay to match.
    /// </summary>
    private const double MostOffspring = 10;

    /// <summary>
    /// Under a link, a weight is never below minus this, or this many times the target's events for each of the source's if that is more.
    /// Where no event ever follows closely on the source, the likelihood would otherwise rise for ever as the weight falls.
    /// </summary>
    private const double MostInhibition = 30;

    /// <summary>Terms at weight zero and about the typical gap between events, and their coordinates, as parts 1, 2 and so on.</summary>
    public static (KernelTerm[] Forms, List<Coordinate> Coordinates) Of(FitData data, int target, TermSlot[] slots)
    {
        (var forms, List<Coordinate> coordinates, Dictionary<int, int> shared) = (new KernelTerm[slots.Length], [], []);
        Kernel[] shapes = [.. data.Spec.Terms.Select((spec, place) => FirstShape(data, spec, place))];
        for (int index = 0; index < slots.Length; index++)
        {
            (int source, int state, int place, TermSpec spec) = slots[index];
            (Kernel shape, bool hasEvents, int first) = (shapes[place], data.HasEvents(slots[index]), coordinates.Count);
            Effect On(int parameter) => new(parameter) { Part = 1 + index };
            forms[index] = new(data.Types[source], spec.Weight ?? 0, shape, data.StateNames.ElementAtOrDefault(state), spec.Delay ?? 0);
            if (spec.Weight is null)
            {
                double most = hasEvents ? MostOffspring * data.Counts[target] : 0,
                    least = MostInhibition * Math.Max(1, (double)data.Counts[target] / Math.Max(1, data.Counts[source]));
                coordinates.Add(new(Smoothness.Linear, data.Spec.Link is null || most == 0 ? 0 : -least, most, 0, On(0)));
            }

            foreach (int parameter in Enumerable.Range(0, shape.Values.Count).Where(parameter => spec.Held[parameter] is null))
            {
                if (spec.Sharing != DecaySharing.None && !shared.TryAdd(place, coordinates.Count))
                {
                    Coordinate decay = coordinates[shared[place]];
                    coordinates[shared[place]] = decay with
                    {
                        Effects = [.. decay.Effects, On(1 + parameter)],
                        IsUnreached = decay.IsUnreached && !hasEvents,
                    };
                    continue;
                }

                KernelParameter about = spec.Kind.Parameters[parameter];
                Smoothness smoothness =
                    about.MovesJump ? Smoothness.Jump
                    : about.IsTime && shape.HasKinks ? Smoothness.Kinked
                    : Smoothness.Smooth;
                Coordinate ranged = Ranged(data.Scales, about.Role, smoothness, shape.Values[parameter], On(1 + parameter));
                coordinates.Add(ranged with { SharedTerm = spec.Sharing == DecaySharing.All ? place : null });
            }

            if (spec.Delay is null)
            {
                Smoothness smoothness = shape is RayleighKernel or TriangularKernel ? Smoothness.Kinked : Smoothness.Jump;
                coordinates.Add(Ranged(data.Scales, ParameterRole.Lag, smoothness, 0, On(1 + shape.Values.Count)));
            }

            for (int own = first; own < coordinates.Count && !hasEvents; own++)
            {
                coordinates[own] = coordinates[own] with { IsUnreached = true };
            }
        }

        return (forms, coordinates);
    }

    /// <summary>Each term of a kernel starts three times slower than the one before, or as near that as its held values allow.</summary>
    private static Kernel FirstShape(FitData data, TermSpec spec, int place)
    {
        double gap = Math.Exp(-data.Scales.Clamp(data.Scales.OfGap(0.5) - (Math.Log(3) * place)));
        return Enumerable
            .Range(0, 200)
            .Select(step => gap * Math.Pow(3, step % 2 == 0 ? step / 2 : -(step + 1) / 2))
            .Select(at => spec.Place(0, at, 2 * at))
            .FirstOrDefault(shape => shape is not null)
            ?? throw new InputException(
                $"The values held in a {spec.Kind.Name} term of {Words.Quote(data.Spec.ToString())} make no kernel. Check them."
            );
    }

    private static Coordinate Ranged(TimeScales scales, ParameterRole role, Smoothness smoothness, double start, Effect effect)
    {
        (double low, double high) = role switch
        {
            ParameterRole.Rate => (scales.Slowest, scales.Fastest),
            ParameterRole.Duration => (-scales.Fastest, -scales.Slowest),
            ParameterRole.Lag => (0, Math.Exp(-scales.Slowest)),
            ParameterRole.Positive => (Math.Log(0.01), Math.Log(1e4)),
            _ => (-1e3, 1e3),
        };
        var coordinate = new Coordinate(smoothness, low, high, low, effect)
        {
            IsLog = role is not (ParameterRole.Lag or ParameterRole.Real),
            LongestStep = role == ParameterRole.Lag ? null : Coordinate.LogStep,
        };
        return coordinate with { Start = coordinate.Of(start) };
    }
}
