using Hawkline.Intensity;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Factors;
using Hawkline.Models.Kernels;
using Hawkline.Text;

namespace Hawkline.Estimation.Likelihood;

/// <summary>Points for a climb to start from, in the order of a target's <see cref="ParameterLayout"/>.</summary>
internal static class Starts
{
    /// <summary>
    /// Half the events from the baseline, and half from the terms in equal shares. A kernel's free terms take time
    /// scales that are spread over the gaps between events, from the quantile <paramref name="low"/> to <paramref name="high"/>.
    /// </summary>
    public static double[] Spread(FitData data, TargetPart part, double low, double high)
    {
        ParameterLayout layout = part.Layout;
        double[] parameters = new double[layout.Size];
        double events = data.Counts[part.Type],
            sources = part.Groups.Sum(group => (double)data.Sources.Sizes[group]);
        Array.Fill(parameters, (layout.Terms > 0 ? 0.5 : 1) * events / data.Scales.ObservedTime, 0, layout.Rates);
        int free = data.Spec.Terms.Count(term => term.Decay is null);
        (double fastest, double slowest) = (data.Scales.OfGap(low), data.Scales.OfGap(high));
        double step = free > 1 ? Math.Max(TimeScales.GridStep, (fastest - slowest) / (free - 1)) : 0,
            first = (fastest + slowest + (step * (free - 1))) / 2;
        for (int term = 0; term < layout.Terms; term++)
        {
            parameters[layout.Weight(term)] = 0.5 * events / Math.Max(1, sources);
            parameters[layout.LogDecay(term)] =
                first - (step * data.Spec.Terms.Take(part.Slots[term].Index).Count(earlier => earlier.Decay is null));
        }

        return parameters;
    }

    /// <summary>Refuses a starting model that has nothing to give.</summary>
    public static void Check(FitData data, HawkesModel model)
    {
        if (!model.Types.Intersect(data.Types).Any() && (model.Types.Count, data.Types.Length) != (1, 1))
        {
            throw new InputException(
                $"The starting model has the types {Words.List(model.Types)}, and the data has {Words.List(data.Types)}. "
                    + "Start from a model of the same events."
            );
        }
    }

    /// <summary>Whether a nested model has as many terms as the spec, so that only its factor or its baseline is smaller.</summary>
    public static bool HasEveryTerm(FitData data, HawkesModel model) => model.Intensities[0].Kernels.Count == data.SlotsOf(0).Length;

    /// <summary>
    /// The values of a model's matching parts. A term that it lacks starts at weight zero, so a larger spec starts as well as the
    /// model.
    /// </summary>
    public static double[] From(FitData data, TargetPart part, HawkesModel model)
    {
        double[] parameters = Spread(data, part, 0.1, 0.9);
        string Named(int type) => (model.Types.Count, data.Types.Length) == (1, 1) ? model.Types[0] : data.Types[type];
        if (model.Intensities.FirstOrDefault(intensity => intensity.Type == Named(part.Type)) is not { } saved)
        {
            return parameters;
        }

        ParameterLayout layout = part.Layout;
        double scale = CopyFactor(data, part, saved.Factor, parameters);
        for (int rate = 0; rate < layout.Rates; rate++)
        {
            parameters[rate] = saved.Baseline switch
            {
                ConstantBaseline constant => scale * constant.Rate,
                StateBaseline state => scale
                    * state.Rates.GetValueOrDefault(data.Book.Rates?.Names[rate] ?? "", state.Rates.Values.Average()),
                _ => parameters[rate],
            };
        }

        bool sameStates = model.States?.Column == data.Spec.KernelState;
        foreach (IGrouping<int, int> kernel in Enumerable.Range(0, layout.Terms).GroupBy(term => part.Groups[term]))
        {
            TermSlot slot = part.Slots[kernel.First()];
            string? state = sameStates && slot.State >= 0 ? data.StateNames[slot.State] : model.States?.Names[0];
            List<KernelTerm> left =
            [
                .. saved.Kernels.Where(term => term.Source == Named(slot.Source) && (term.State is null || term.State == state)),
            ];

            // Fixed decays choose first, each the nearest.
            foreach (int term in kernel.OrderBy(term => part.Slots[term].Spec.Decay is null))
            {
                KernelTerm? match = part.Slots[term].Spec.Decay is { } decay
                    ? left.MinBy(each => Math.Abs(Math.Log(decay * each.Shape.TimeScale)))
                    : left.FirstOrDefault();
                parameters[layout.Weight(term)] = scale * (match?.Weight ?? 0);
                parameters[layout.LogDecay(term)] = match is null ? parameters[layout.LogDecay(term)] : -Math.Log(match.Shape.TimeScale);
                left.Remove(match!);
            }
        }

        return parameters;
    }

    /// <summary>Returns what the rates and weights must be multiplied by, since the fit centres its factor in another way.</summary>
    private static double CopyFactor(FitData data, TargetPart part, Factor? factor, double[] parameters)
    {
        double scale = 1;
        if (factor is ExpFactor exp)
        {
            foreach ((int index, string column) in data.Spec.ExpColumns.Index())
            {
                double theta = parameters[part.Layout.Coefficient(index)] = exp.Coefficients.GetValueOrDefault(column);
                scale *= Math.Exp(theta * (data.Book.Centres[index] - exp.Centres.GetValueOrDefault(column)));
            }
        }
        else if (factor is TableFactor saved && data.Book.Table is { } table && table.Column == saved.Column)
        {
            scale = saved.Values.GetValueOrDefault(table.Names[table.Reference(part.Type)]) is > 0 and double reference ? reference : 1;
            foreach ((int index, string label) in table.Names.Index())
            {
                parameters[part.Layout.Coefficient(index)] = Math.Log(saved.Values.GetValueOrDefault(label, scale) / scale);
            }
        }

        return double.IsFinite(scale) ? scale : 1;
    }
}
