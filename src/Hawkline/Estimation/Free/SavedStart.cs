using Hawkline.Models;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;

namespace Hawkline.Estimation.Free;

/// <summary>Starts a fit from a model, whose parts are matched by name and may be fewer.</summary>
internal static class SavedStart
{
    /// <summary>A term that the model lacks starts at weight zero, so a larger spec starts as well as the model.</summary>
    public static double[] Of(FreeIntensity free, HawkesModel model)
    {
        (double[] x, string[] types) = (free.Start(), free.Data.Types);
        string Named(string type) => (model.Types.Count, types.Length) == (1, 1) ? model.Types[0] : type;
        if (model.Intensities.FirstOrDefault(intensity => intensity.Type == Named(types[free.Target])) is not { } saved)
        {
            return x;
        }

        double scale =
            saved.Factor is null || free.Factor is null ? 1 : free.Factor.Take(saved.Factor, free.Target, x.AsSpan(free.FactorStart));
        foreach ((int index, Coordinate coordinate) in free.Coordinates.Index())
        {
            double value = coordinate.Read?.Invoke(saved.Baseline) is { } read
                ? read * (coordinate.Motion == Motion.Linear ? scale : 1)
                : x[index];
            x[index] = Math.Clamp(value, coordinate.Low, coordinate.High);
        }

        // Held shapes choose first. A saved term with no state serves every state.
        HashSet<(KernelTerm, string?)> taken = [];
        foreach (int slot in Enumerable.Range(0, free.Slots.Length).OrderBy(slot => !free.Slots[slot].Spec.IsFixedShape))
        {
            var form = (KernelTerm)free.Forms[1 + slot];
            KernelTerm? match = saved.Kernels.FirstOrDefault(term =>
                term.Source == Named(form.Source)
                && (term.State ?? form.State) == form.State
                && term.Shape.Kind == form.Shape.Kind
                && term.Shape.Values.Zip(free.Slots[slot].Spec.Held, (value, held) =>
                        Math.Abs(value - (held ?? value)) <= 1e-9 * Math.Abs(value)
                    )
                    .All(same => same)
                && taken.Add((term, form.State))
            );
            if (match is not null)
            {
                double gauge = Impact(free, slot, saved.ImpactOf(Named(form.Source)), x);
                free.Set(1 + slot, [scale * gauge * match.Weight, .. match.ParameterValues.Skip(1)], x);
            }
        }

        return free.Slots.Select((_, slot) => free.Part(1 + slot, x)).Contains(null) ? free.Start() : x;
    }

    /// <summary>Takes a saved impact over its value at the mark that now has impact 1, and returns that value.</summary>
    private static double Impact(FreeIntensity free, int slot, Impact? saved, double[] x)
    {
        if (free.ImpactPart(slot) is not { } part || saved?.Kind != ((Impact)free.Forms[part]).Kind)
        {
            return 1;
        }

        var known = saved.ParameterNames.Zip(saved.ParameterValues).ToDictionary();
        double[] values = [.. free.Forms[part].ParameterNames.Zip(free.Forms[part].ParameterValues, known.GetValueOrDefault)];
        if (saved is PerceptronImpact perceptron && free.Forms[part] is PerceptronImpact form)
        {
            values[0] = perceptron.Argument(column => form.Centres.GetValueOrDefault(column, perceptron.Centres.GetValueOrDefault(column)));
            free.Set(part, values, x);
            return PerceptronImpact.Logistic(free.Values(part, x)[0]) / PerceptronImpact.Logistic(perceptron.Bias);
        }

        double gauge = free.EffectsOn(part)
            .Where(each => free.Coordinates[each.Coordinate].IsGauge)
            .Select(each => values[each.Effect.Parameter])
            .FirstOrDefault(value => value > 0, 1);
        free.Set(part, [.. values.Select(value => value / gauge)], x);
        return gauge;
    }
}
