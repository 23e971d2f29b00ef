using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Kernels;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using Hawkline.Reports.Charts;
using Hawkline.Text;
using MathNet.Numerics.Statistics;
using static Hawkline.Papers.Morariu.StateDesigns;

namespace Hawkline.Papers.Morariu;

/// <summary>Figure 12: the worst error (A.2) in each group of parameters, as the paths grow.</summary>
internal static class WorstErrors
{
    private static readonly int[] Sizes = [5000, 10_000, 20_000, 40_000];

    private static readonly string[] Groups = ["transitions", "base rates", "jumps α", "decays β"];

    public static void Run(Lab lab, Sheet sheet)
    {
        int count = lab.Count(Paths, Paths);
        Design[] designs = [Measure(lab, 1, Intc, count), Measure(lab, 2, Multiscale, count)];
        sheet.Repetitions([count], $"{Paths}");
        sheet.Say(
            $"{count} paths of each size, for specifications 1 (state-kernels-intc) and 2 (state-kernels-multiscale). As in the paper, "
                + "each fit starts from the truth. Its text gives neither its four sizes nor its errors, so the sizes are ours."
        );
        sheet.Table(
            "The median size of the worst error: absolute for transitions, and relative for the rest",
            ["specification", "events>", .. Groups.Select(group => group + ">")],
            designs.SelectMany(design =>
                Sizes.Select(string[] (size, at) =>
                    [design.Name, $"{lab.Length(size):N0}", .. Groups.Select((_, group) => Words.Percent(design.Medians(group)[at]))]
                )
            )
        );
        Chart Panel(Design design, int group) =>
            new Chart(
                $"{design.Name}: {Groups[group]}",
                Axis.Categories("thousands of events", Sizes.Select(size => $"{lab.Length(size) / 1000.0}")),
                Axis.Log("worst error")
            ).Boxes("", Sizes.Select((_, at) => design.Errors(at, group)));
        sheet.Draw(
            new Figure(
                "morariu-12",
                "The size of the worst error, by specification and group",
                "The paper draws the errors with their signs. Whiskers end at 5% and 95%.",
                [.. designs.SelectMany(design => Groups.Select((_, group) => Panel(design, group)))]
            )
        );

        double[][] medians = [.. designs.SelectMany(design => Groups.Select((_, group) => design.Medians(group)))];
        int falling = medians.Count(row => row.Zip(row.Skip(1)).All(pair => pair.Second < pair.First));
        sheet.Judge(
            "The estimator is consistent: each group's median worst error falls with each size",
            $"{falling} of {medians.Length} do, by {medians.Min(row => row[0] / row[^1]):F1} to {medians.Max(row => row[0] / row[^1]):F1} "
                + $"times in all, where the root of the sizes' ratio is {Math.Sqrt((double)Sizes[^1] / Sizes[0]):F1}",
            falling == medians.Length
        );
    }

    private static Design Measure(Lab lab, int number, HawkesModel truth, int count) =>
        new(
            $"{number}",
            Array.ConvertAll(Sizes, size => lab.Repeat($"{number}-{size}", count, (seed, execution) =>
            {
                FitOptions fromTruth = Fits.Plain with { Start = truth, Search = Search.Local };
                return Worst(Fits.By("mle", Spec, [FirstEvents(truth, lab.Length(size), seed)], execution, fromTruth), truth);
            }))
        );

    /// <summary>A path whose window ends between its last event and the next.</summary>
    private static EventSeries FirstEvents(HawkesModel truth, int events, int seed)
    {
        for (int length = events / 8; ; length *= 2)
        {
            if (truth.Simulate(length, seed) is var path && path.Times.Length > events)
            {
                return path.WithWindow(to: path.Origin + (decimal)((path.Times[events - 1] + path.Times[events]) / 2));
            }
        }
    }

    /// <summary>The signed error of the largest size in each of <see cref="Groups"/>. A state that a path lacks counts as zero.</summary>
    private static double[] Worst(HawkesModel fit, HawkesModel truth)
    {
        static double Chance(StateProcess states, string type, string from, string to)
        {
            List<string> names = [.. states.Names];
            return names.Contains(from) && names.Contains(to) ? states.Transitions[type][names.IndexOf(from)][names.IndexOf(to)] : 0;
        }

        IEnumerable<double> Relative(Func<KernelTerm, double> value) =>
            Terms(truth).Select(real => (Like(fit, real) is { } term ? value(term) / value(real.Term) : 0) - 1);
        IEnumerable<double>[] groups =
        [
            from type in truth.Types
            from before in truth.States!.Names
            from after in truth.States!.Names
            select Chance(fit.States!, type, before, after) - Chance(truth.States!, type, before, after),
            truth.Intensities.Select(real => (fit.Intensities.Single(own => own.Type == real.Type).Rate() / real.Rate()) - 1),
            Relative(Designs.Jump),
            Relative(Designs.Decay),
        ];
        return Array.ConvertAll(groups, errors => errors.MaxBy(Math.Abs));
    }

    /// <summary>One specification's worst errors, by size, path and group.</summary>
    private sealed record Design(string Name, double[][][] Signed)
    {
        public IEnumerable<double> Errors(int size, int group) => Signed[size].Select(path => Math.Abs(path[group]));

        public double[] Medians(int group) => [.. Sizes.Select((_, size) => Errors(size, group).Median())];
    }
}
