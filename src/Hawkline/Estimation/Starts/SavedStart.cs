using Hawkline.Estimation.Parameters;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Estimation.Starts;

/// <summary>Starts a fit from a model, whose parts are matched by name and may be fewer.</summary>
internal static class SavedStart
{
    /// <summary>The models that a fit starts from: the caller's, and then those nested in the spec.</summary>
    /// <exception cref="InputException">The caller's model is of other events.</exception>
    public static HawkesModel[] Models(FitData data, FitOptions options) =>
        options.Start is { } model && !model.Types.Intersect(data.Types).Any() && (model.Types.Count, data.Types.Length) != (1, 1)
            ? throw new InputException(
                $"The starting model has the types {Words.List(model.Types)}, and the data has {Words.List(data.Types)}. "
                    + "Start from a model of the same events."
            )
            : [.. options.Nested.Prepend(options.Start).OfType<HawkesModel>().Distinct()];

    /// <summary>A term that the model lacks starts at weight zero, so a larger spec starts as well as the model.</summary>
    /// <param name="map">The target's coordinates.</param>
    /// <param name="model">The model.</param>
    /// <param name="otherwise">The values of all else that the model lacks. Null for the map's own start.</param>
    public static double[] Of(ParameterMap map, HawkesModel model, double[]? otherwise = null)
    {
        (FitData data, double[] x) = (map.Data, [.. otherwise ?? map.Start()]);
        string Named(int type) => (model.Types.Count, data.Types.Length) == (1, 1) ? model.Types[0] : data.Types[type];
        if (model.Intensities.FirstOrDefault(intensity => intensity.Type == Named(map.Target)) is not { } saved)
        {
            return x;
        }

        double scale = saved.Factor is { } factor ? map.Factor?.StartFromAny(factor, map.Target, x.AsSpan(map.FactorStart)) ?? 1 : 1;
        SetBaseline(map, saved.Baseline, x, scale);
        if (map.LinkPart is { } link)
        {
            map.Set(link, [scale * saved.Link.Scale], x);
        }

        ILookup<string, KernelTerm> bySource = saved.Kernels.ToLookup(term => term.Source);
        foreach (int[] kernel in Enumerable.Range(0, map.Slots.Length).Chunk(Math.Max(1, data.Spec.Terms.Count)))
        {
            // A saved term with no state serves every state, and so do those of the first state of another column.
            (int source, int state, _, _) = map.Slots[kernel[0]];
            string? name = state >= 0 && model.States?.Column == data.Spec.KernelState ? data.StateNames[state] : model.States?.Names[0];
            double marks = map.ImpactPart(kernel[0]) is { } part
                ? SetImpact(map, part, data.Impacts[source], saved.ImpactOf(Named(source)), x)
                : 1;
            SetKernel(map, kernel, [.. bySource[Named(source)].Where(term => term.State is null || term.State == name)], scale * marks, x);
        }

        x = [.. map.Coordinates.Zip(x, (coordinate, value) => coordinate.Clamp(value))];
        return map.Slots.Select((_, slot) => map.Part(1 + slot, x)).Contains(null) ? otherwise ?? map.Start() : x;
    }

    /// <summary>Moves the baseline's coordinates to those of a baseline of any kind, times a scale.</summary>
    public static void SetBaseline(ParameterMap map, Baseline saved, double[] x, double scale = 1)
    {
        for (int index = 0; index < map.Size; index++)
        {
            if (map.Coordinates[index] is { Read: { } read } coordinate && read(saved) is { } value)
            {
                x[index] = coordinate.Clamp(coordinate.IsLinear ? scale * value : value);
            }
        }
    }

    /// <summary>
    /// Each slot takes a saved term of its own kind and held values, the fixed shapes first. Any other saved term then goes to a free
    /// slot, or else to the fixed one of the nearest time scale.
    /// </summary>
    private static void SetKernel(ParameterMap map, int[] slots, List<KernelTerm> saved, double scale, double[] x)
    {
        List<int> vacant = [];
        foreach (int slot in slots.OrderBy(slot => !map.Slots[slot].Spec.IsFixedShape))
        {
            if (saved.Find(term => Fits(term, map.Slots[slot].Spec)) is { } match && saved.Remove(match))
            {
                map.Set(1 + slot, [scale * match.Weight, .. match.ParameterValues.Skip(1)], x);
            }
            else if (map.CoordinateOf(slot, 0) is >= 0 and int weight)
            {
                x[weight] = 0;
                vacant.Add(slot);
            }
        }

        foreach (KernelTerm term in saved.Where(term => term.IsActive).OrderByDescending(term => Math.Abs(term.Weight)).Take(vacant.Count))
        {
            double lag = term.Delay + term.Shape.TimeScale;
            double Distance(int slot) =>
                map.Slots[slot].Spec.IsFixedShape && map.Forms[1 + slot] is KernelTerm form
                    ? Math.Abs(Math.Log((form.Delay + form.Shape.TimeScale) / lag))
                    : 0;
            int nearest = vacant.MinBy(Distance);
            if (vacant.Remove(nearest) && map.Slots[nearest].Spec.Place(0, lag, 2 * lag) is { } shape)
            {
                map.Set(1 + nearest, [scale * term.Weight, .. shape.Values, 0], x);
            }
        }
    }

    private static bool Fits(KernelTerm term, TermSpec spec) =>
        term.Shape.Kind == spec.Kind.Name
        && term.Shape.Values.Zip(spec.Held, (value, held) => Math.Abs(value - (held ?? value)) <= 1e-9 * Math.Abs(value)).All(same => same);

    /// <summary>Starts from a saved impact divided by a constant that gives it this fit's scale, and returns that constant.</summary>
    private static double SetImpact(ParameterMap map, int part, ImpactParameters impact, Impact? saved, double[] x)
    {
        if (saved is null || impact.StartFrom(saved) is not var (values, scale))
        {
            return 1;
        }

        map.Set(part, values, x);
        return scale;
    }
}
