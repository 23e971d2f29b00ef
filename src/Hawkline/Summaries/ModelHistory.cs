using Hawkline.Diagnostics;
using Hawkline.Models;

namespace Hawkline.Summaries;

/// <summary>One model's or one branching estimate's figures, day by day.</summary>
internal sealed class ModelHistory(string name)
{
    /// <summary>The key of the radius of the window as a whole.</summary>
    public const string WholeWindow = "whole window";

    private readonly OrderedDictionary<KernelKey, List<(float[] Lags, float[] Within)>> _curves = [];
    private string _stateColumn = "";

    public string Name => name;

    public List<(string Instrument, string Day)> Days { get; } = [];

    /// <summary>Each is named by the parameter without its value. Transitions are left out.</summary>
    public DailyValues<ModelParameter> Parameters { get; } = new();

    public DailyValues<string> Radii { get; } = new();

    /// <summary>The mean number of direct offspring.</summary>
    public DailyValues<KernelKey> Norms { get; } = new();

    /// <summary>Whether some day's model has a negative weight.</summary>
    public bool Inhibits { get; private set; }

    /// <summary>A kernel's state, in words that hold for every day.</summary>
    public string StateName(string state) => CodeWords.General.Label(_stateColumn, state);

    public void Add(string instrument, string day, HawkesModel model, FitDigest fit)
    {
        _stateColumn = model.States?.Column ?? _stateColumn;
        Inhibits |= model.Structure.HasNegativeWeights;
        int at = Start(instrument, day, fit.SpectralRadius);
        foreach (ModelParameter parameter in ModelParameter.Of(model).Where(each => each.Part != ModelParameter.Transition))
        {
            Parameters.Set(parameter.Bare(), at, parameter.IsIdle ? double.NaN : parameter.Value);
        }

        foreach (FitDigest.Radius radius in fit.Radii)
        {
            Radii.Set(radius.Key, at, radius.Value);
        }

        foreach (FitDigest.Norm norm in fit.Norms)
        {
            var key = new KernelKey(norm.Target, norm.Source, norm.State);
            Norms.Set(key, at, norm.Total);
            (_curves.GetValueOrDefault(key) ?? (_curves[key] = [])).Add((fit.Lags, norm.Within));
        }
    }

    public void Add(string instrument, string day, BranchingDigest estimate)
    {
        int at = Start(instrument, day, estimate.SpectralRadius);
        foreach ((string target, double[] row) in estimate.Types.Zip(estimate.Branching))
        {
            foreach ((string source, double value) in estimate.Types.Zip(row))
            {
                Norms.Set(new KernelKey(target, source, null), at, value);
            }
        }
    }

    /// <summary>Each day's truncated norm of a kernel, on lags that cover most days' time scales.</summary>
    public (double[] Lags, double[][] Days) Curves(KernelKey key)
    {
        List<(float[] Lags, float[] Within)> days = _curves[key];
        double first = Math.Floor(Daily.Quantile(days.Select(day => Math.Log10(day.Lags[0])), 0.25) + 1e-3),
            last = Math.Ceiling(Daily.Quantile(days.Select(day => Math.Log10(day.Lags[^1])), 0.75) - 1e-3);
        double[] lags = [.. Enumerable.Range(0, 1 + (3 * (int)(last - first))).Select(at => Math.Pow(10, first + (at / 3.0)))];
        return (lags, [.. days.Select(day => Array.ConvertAll(lags, lag => NormAt(day.Lags, day.Within, lag)))]);
    }

    /// <summary>A day's lags reach past its kernels' time scales, so the norm is level above them, and in proportion below.</summary>
    private static double NormAt(float[] lags, float[] within, double lag) =>
        Array.FindIndex(lags, own => own >= lag) switch
        {
            < 0 => within[^1],
            0 => within[0] * lag / lags[0],
            int at => double.Lerp(within[at - 1], within[at], Math.Log(lag / lags[at - 1]) / Math.Log(lags[at] / lags[at - 1])),
        };

    private int Start(string instrument, string day, double radius)
    {
        Radii.Set(WholeWindow, Days.Count, radius);
        Days.Add((instrument, day));
        return Days.Count - 1;
    }
}
