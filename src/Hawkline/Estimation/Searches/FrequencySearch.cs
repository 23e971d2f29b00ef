using Hawkline.Estimation.Objectives.General;
using Hawkline.Estimation.Parameters;
using Hawkline.Estimation.Solvers;
using Hawkline.Estimation.Starts;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;

namespace Hawkline.Estimation.Searches;

/// <summary>
/// The starts for a cosine baseline's frequency. With the wave taken out, the likelihood's gradient in a new wave's amplitude is the
/// Fourier transform of (events / linear predictor − factor), so one transform scans every frequency.
/// </summary>
internal static class FrequencySearch
{
    private const double Tolerance = 0.02;

    /// <summary>The best optimum from the highest peaks and from one cycle in the window, or else the point itself.</summary>
    public static double[] Improve(GeneralLikelihood likelihood, double[] x, int peaks)
    {
        ParameterMap map = likelihood.Map;
        if (map.Part(0, x) is not CosineBaseline wave)
        {
            return x;
        }

        MultiStartSearch search = ShapeSearch.From(new Optimum(x, likelihood.Value(x), Converged: false, Passes: 0));
        (double mean, double[] flat, var gradient) = (wave.Floor + wave.Amplitude, [.. x], new Periodogram(map, likelihood.Observed.Count));
        SavedStart.SetBaseline(map, new CosineBaseline(mean, 0, wave.Frequency, wave.Phase), flat);
        likelihood.Value(flat);
        foreach (((double clock, _, _, int count), double predictor) in likelihood.Observed.Events.Zip(likelihood.Pass.AtEvents.Predictors))
        {
            gradient.AddAt(clock, count / predictor);
        }

        foreach (((double clock, double length, _, _), double factor) in likelihood.Observed.Spans.Zip(likelihood.Pass.SpanFactors))
        {
            gradient.AddOver(clock, length, -factor);
        }

        bool Moves(int index) => map.Coordinates[index] is { Part: 0 } or { IsLinear: true };
        IEnumerable<double[]> starts = gradient
            .Frequencies(peaks)
            .Select(frequency => gradient.WithWave(flat, 0.75 * mean, 0.25 * mean, frequency));
        return search.Run(starts, (start, newRule) => likelihood.Maximise(start, Tolerance, 20, Moves, newRule())).X;
    }
}
