using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Branching.Analysis;
using Hawkline.Reports.Charts;

namespace Hawkline.Reports.Branching;

/// <summary>The figures of a branching report that run along the lag. Each has no panels where it does not apply.</summary>
internal static class LagFigures
{
    /// <summary>As many lines as colours tell apart.</summary>
    private const int MostLines = 8,
        MostPanels = 16;

    public static Figure ByHalfWidth(BranchingAnalysis analysis)
    {
        (BranchingResult result, Refit[] refits) = (analysis.Result, analysis.HalfWidthRefits);
        double[] lags = [.. refits.Select(refit => refit.Result.HalfWidth!.Value)];
        Chart entries = new("The strongest entries", Axis.Lag("half-width H"), Axis.Linear("G")),
            radius = new("Spectral radius", Axis.Lag("half-width H"), Axis.FromZero("spectral radius"));
        foreach ((int target, int source) in analysis.Strongest(MostLines))
        {
            entries.Line(Link(result, target, source), lags, refits.Select(refit => refit.Entry(target, source)));
        }

        radius.Line("", lags, refits.Select(refit => refit.Result.SpectralRadius), Ink.Black).Level(1);
        return new Figure(
            "half-width",
            "How G moves with H",
            "A small H misses slow triggering, and a large one adds noise. Trust an entry that is level around the H in use.",
            refits.Length > 1
                ? [entries.Upright(result.HalfWidth!.Value, "H in use"), radius.Upright(result.HalfWidth.Value, "H in use")]
                : []
        );
    }

    public static Figure Reach(BranchingResult result)
    {
        List<Panel> panels = [];
        if (result.Reach is { Octaves: var octaves })
        {
            double[] lags = [.. octaves.Select(octave => octave.Lag)];
            panels.Add(
                new Chart("", Axis.Lag("lag"), Axis.Share("share of the covariance up to the lag"))
                    .Line("added by the last octave", lags, octaves.Select(octave => octave.Share))
                    .Line("the most that noise would add", lags, octaves.Select(octave => octave.Noise), Ink.Grey)
                    .Upright(result.HalfWidth!.Value, "H in use")
            );
        }

        return new Figure(
            "covariance-reach",
            "How far the covariance reaches",
            "What each doubling of the lag adds to the integrated covariance. A default H is chosen from this.",
            panels
        );
    }

    /// <summary>The strongest kernels, as their weight in a decade of lags, whose area on a logarithmic axis is the norm.</summary>
    public static Figure Kernels(BranchingAnalysis analysis)
    {
        Chart Shape(StepKernels kernels, int target, int source)
        {
            IReadOnlyList<double> edges = kernels.Edges,
                values = kernels.Values(target, source);
            double Weight(int bin) => values[bin] * (edges[bin + 1] - edges[bin]) / Math.Log10(edges[bin + 1] / edges[bin]);
            string norm = BranchingTables.Entry(analysis.Result.Branching[target][source]);
            return new Chart($"{Link(analysis.Result, target, source)}: {norm}", Axis.Lag("lag"), Axis.Linear("events per decade"))
                .Steps("", edges.Skip(1), Enumerable.Range(1, values.Count - 1).Select(Weight), Ink.Of(0))
                .Level(0);
        }

        return new Figure(
            "kernels",
            "The strongest Wiener-Hopf kernels, with their norms",
            "Each is drawn as events for each decade of lags, so that area is weight. The first bin starts at 0, and is not drawn.",
            analysis.Result.Kernels is { } all ? [.. analysis.Strongest(MostPanels).Select(at => Shape(all, at.Target, at.Source))] : []
        );
    }

    /// <summary>How each kernel's weight builds up, where the types are few enough.</summary>
    public static Figure KernelIntegrals(BranchingResult result)
    {
        int[] types = [.. Enumerable.Range(0, result.Types.Count)];
        Chart Target(StepKernels kernels, int target)
        {
            var chart = new Chart($"→ {result.Types[target]}", Axis.Lag("lag"), Axis.Linear("events so far"));
            foreach (int source in types)
            {
                chart.Line(result.Types[source], kernels.Edges.Skip(1), kernels.Integrals(target, source), Ink.Of(source));
            }

            return chart;
        }

        return new Figure(
            "kernel-integrals",
            "Every kernel's integral up to a lag",
            "A panel for each target, and a line for each source. A line ends at its entry of G.",
            result.Kernels is { } all && types.Length <= MostPanels ? [.. types.Select(target => Target(all, target))] : []
        );
    }

    private static string Link(BranchingResult result, int target, int source) => $"{result.Types[source]} → {result.Types[target]}";
}
