using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Estimation.Free;

/// <summary>The coordinates of a target's kernel terms. Rates, durations and positive numbers are in logarithms.</summary>
internal static class FreeTerms
{
    /// <summary>A shape with almost no mass in the observed time could otherwise take a weight that magnifies rounding.</summary>
    private const double LargestWeight = 1e6;

    /// <summary>Terms at weight zero and about the typical gap between events, and their coordinates, as parts 1, 2 and so on.</summary>
    public static (KernelTerm[] Forms, List<Coordinate> Coordinates) Of(FitData data, TermSlot[] slots)
    {
        (var forms, List<Coordinate> coordinates, Dictionary<int, int> shared) = (new KernelTerm[slots.Length], [], []);
        foreach ((int index, (int source, int state, int place, TermSpec spec)) in slots.Index())
        {
            bool seen = data.HasEvents[data.Sources.IndexOf(source, state)];
            Kernel shape = FirstShape(data, spec, place);
            forms[index] = new KernelTerm(
                data.Types[source],
                spec.Weight ?? 0,
                shape,
                data.StateNames.ElementAtOrDefault(state),
                spec.Delay ?? 0
            );
            if (spec.Weight is null)
            {
                coordinates.Add(new(Motion.Linear, 0, seen ? LargestWeight : 0, 0, new Effect(1 + index, 0)));
            }

            foreach (int parameter in Enumerable.Range(0, shape.Values.Count).Where(parameter => spec.Held[parameter] is null))
            {
                var effect = new Effect(1 + index, 1 + parameter);
                if (spec.Sharing != DecaySharing.None && !shared.TryAdd(place, coordinates.Count))
                {
                    coordinates[shared[place]] = coordinates[shared[place]] with
                    {
                        Effects = [.. coordinates[shared[place]].Effects, effect],
                    };
                    continue;
                }

                KernelParameter about = spec.Kind.Parameters[parameter];
                Motion motion =
                    about.MovesJump ? Motion.Jump
                    : about.IsTime && shape.HasKinks ? Motion.Kinked
                    : Motion.Smooth;
                Coordinate ranged = Ranged(data.Scales, about.Role, motion, shape.Values[parameter], effect);
                coordinates.Add(ranged with { SharedTerm = spec.Sharing == DecaySharing.All ? place : null });
            }

            if (spec.Delay is null)
            {
                Motion motion = shape is RayleighKernel or TriangularKernel ? Motion.Kinked : Motion.Jump;
                coordinates.Add(Ranged(data.Scales, ParameterRole.Lag, motion, 0, new Effect(1 + index, 1 + shape.Values.Count)));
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

    private static Coordinate Ranged(TimeScales scales, ParameterRole role, Motion motion, double start, Effect effect)
    {
        (double low, double high) = role switch
        {
            ParameterRole.Rate => (scales.Slowest, scales.Fastest),
            ParameterRole.Duration => (-scales.Fastest, -scales.Slowest),
            ParameterRole.Lag => (0, Math.Exp(-scales.Slowest)),
            ParameterRole.Positive => (Math.Log(0.01), Math.Log(1e4)),
            _ => (-1e3, 1e3),
        };
        var coordinate = new Coordinate(motion, low, high, low, effect)
        {
            IsLog = role is not (ParameterRole.Lag or ParameterRole.Real),
            Stride = role == ParameterRole.Lag ? null : 1.5,
        };
        return coordinate with { Start = coordinate.Of(start) };
    }
}
