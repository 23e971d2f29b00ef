using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Models;
using Hawkline.Prices;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Pages;

namespace Hawkline.Reports.Fits;

/// <summary>What triggers what: the branching matrix, and each kernel's norm and shape.</summary>
internal static class KernelFigures
{
    private const int MostPairs = 16,
        MostMatrices = 6,
        MostStates = 12;

    public static string Pair(KernelKey key) => $"{key.Source} → {key.Target}";

    /// <summary>The kernel's state in words, or nothing if it holds in every state.</summary>
    public static string State(HawkesModel model, KernelKey key) =>
        key.State is { } state ? new CodeWords(model).Label(model.States!.Column, state) : "";

    public static void AddTo(Report report, Assessment assessment, bool byRegime)
    {
        HawkesModel model = assessment.Model;
        string scale = model.Structure.HasFactor || model.Structure.HasMarks
            ? " The factor and the marks are at their means."
            : "";
        AddBranching(report, assessment, scale, byRegime);
        var pairs = new Shown<KernelCurve[]>(
            [.. assessment.Norms.Curves.GroupBy(curve => (curve.Key.Target, curve.Key.Source), (_, curves) => curves.ToArray())],
            curves => Offspring(assessment, curves[0].Key),
            MostPairs,
            "strongest pairs"
        );
        var states = new Shown<string>(
            model.States?.Names ?? [],
            state => assessment.Norms.Curves.Where(curve => curve.Key.State == state).Sum(curve => curve.Total),
            MostStates,
            "most exciting states"
        );
        KernelCurve[][] shown =
        [
            .. pairs.Items.Select(curves =>
                Array.FindAll(curves, curve => curve.Key.State is null || states.Items.Contains(curve.Key.State))
            ),
        ];
        string notes =
            scale
            + (model.States is { } process ? $" Colours give {process.Column} just after the source event." : "")
            + pairs.Note
            + states.Note;
        Ink InkOf(KernelKey key) =>
            key.State is { } state ? StateInk(states.Items, state)
            : model.States is null ? Ink.Of(0)
            : Ink.Grey;

        double[] tops = [.. shown.Where(curves => curves.Length > 0).Select(curves => curves.Max(curve => curve.Total))];

        // A rare state can have a norm far above 1, which would flatten the others.
        Axis up = tops.Any(top => top > 3) ? Axis.Log("norm (events)") with { Min = 0.003 } : Axis.FromZero("norm (events)");
        report.Add(
            new Figure(
                "kernel-norms",
                "Truncated kernel norms",
                "The direct offspring of one event within each "
                    + $"lag{(assessment.BandSource is { } source ? $", with {source}" : "")}.{notes}",
                [.. shown.Where(curves => curves.Length > 0).Select(curves => Norms(curves, assessment, up, InkOf))]
            )
            {
                SharedY = up.IsLog || tops.Length == 0 || tops.Max() < 5 * tops.Min(),
                LegendTitle = model.States?.Column ?? "",
            }
        );
        AddShapes(
            report,
            [.. shown.Select(curves => curves.Where(curve => curve.Total > 0).Select(curve => new KernelProfile(model, curve)).ToArray())],
            model,
            notes,
            InkOf
        );
    }

    /// <summary>The pair's entry of the average branching matrix, in which a rare state counts for little.</summary>
    public static double Offspring(Assessment assessment, KernelKey key)
    {
        List<string> types = [.. assessment.Model.Types];
        return assessment.Average.Branching[types.IndexOf(key.Target)][types.IndexOf(key.Source)];
    }

    /// <summary>One colour for a state, in every figure of the page.</summary>
    public static Ink StateInk(IReadOnlyList<string> states, string state) =>
        states.ToList().IndexOf(state) is var at && states.Count <= 7 ? Ink.Of(at) : Ink.Ordered(at, states.Count);

    private static void AddBranching(Report report, Assessment assessment, string scale, bool byRegime)
    {
        IReadOnlyList<string> types = assessment.Model.Types;
        HeatMap Map(string title, Regime regime, double? limit) =>
            new(title, Axis.Categories("target", types), Axis.Categories("source", types), "direct offspring", (target, source) =>
                regime.Branching[target][source]
            )
            {
                Limit = limit,
            };
        string average = assessment.Model.States is null ? "" : " Each state counts by its share of the source's events.";
        report.Add(
            new Figure(
                "branching",
                "Branching matrix",
                $"The mean number of events of the target type that one event of the source type triggers directly.{scale}{average}",
                Map("", assessment.Average, limit: null)
            )
        );
        if (byRegime && types.Count <= 12)
        {
            double middle = assessment.Average.SpectralRadius;
            var regimes = new Shown<Regime>(
                assessment.Regimes,
                regime => Math.Abs(regime.SpectralRadius - middle),
                MostMatrices,
                "most unusual states"
            );
            double limit = regimes.Items.Max(regime => regime.Branching.Max(row => row.Max()));
            report.Add(
                new Figure(
                    "branching-by-state",
                    "Branching matrix in each state of the book",
                    $"All panels share one scale.{regimes.Note}",
                    [.. regimes.Items.Select(regime => Map(new CodeWords(assessment.Model).Reword(regime.Name), regime, limit))]
                )
            );
        }
    }

    private static Chart Norms(KernelCurve[] curves, Assessment assessment, Axis up, Func<KernelKey, Ink> inkOf)
    {
        double[] lags = assessment.Norms.Lags;
        var chart = new Chart(Pair(curves[0].Key), Axis.Lag("lag"), up);
        foreach (KernelCurve curve in curves)
        {
            if (curve.Bands is { } bands)
            {
                // A band that dwarfs its estimate runs off the chart, and does not flatten every curve.
                double most = 3 * Math.Max(0.3, curves.Max(each => each.Total));
                IEnumerable<double> highs = bands.Select(band => band.High > most ? double.PositiveInfinity : band.High);
                chart.Band(State(assessment.Model, curve.Key), lags, bands.Select(band => band.Low), highs, inkOf(curve.Key));
            }

            chart.Line(State(assessment.Model, curve.Key), lags, curve.Norms, inkOf(curve.Key));
        }

        return chart;
    }

    private static void AddShapes(Report report, KernelProfile[][] pairs, HawkesModel model, string notes, Func<KernelKey, Ink> inkOf)
    {
        KernelProfile[] all = [.. pairs.SelectMany(profiles => profiles)];
        if (all.Length == 0)
        {
            return;
        }

        // A price model's kernels are read for their power law, whatever their span.
        bool logarithmic =
            PriceSigns.ByName(model.Types) is not null
            || pairs.Any(pair => pair.Length > 0 && pair.Max(each => each.Quantile(0.95)) > 100 * pair.Min(each => each.Quantile(0.1)));
        (double first, double last) = (all.Min(each => each.Quantile(0.02)) / 2, all.Max(each => each.Quantile(0.99)));
        last = logarithmic ? Math.Min(last, 1e14 * first) : last;
        Axis up = !logarithmic
            ? Axis.FromZero("kernel (events/s)")
            : Axis.Log("kernel (events/s)") with
            {
                Min = all.MaxBy(each => each.Curve.Total)!.Curve.Total / last / 300,
            };
        Chart Shapes(KernelProfile[] pair)
        {
            double end = logarithmic ? last : 1.1 * pair.Max(each => each.Quantile(0.99));
            (double unit, string name) = logarithmic ? (1, "") : Axes.Unit(end);
            var chart = new Chart(Pair(pair[0].Curve.Key), logarithmic ? Axis.Lag("lag") : Axis.FromZero($"lag ({name})"), up);
            foreach (KernelProfile profile in pair)
            {
                double[] lags = profile.Lags(logarithmic ? first : 0, end, logarithmic);
                chart.Line(
                    State(model, profile.Curve.Key),
                    lags.Select(lag => lag / unit),
                    lags.Select(profile.At),
                    inkOf(profile.Curve.Key)
                );
            }

            return chart;
        }

        report.Add(
            new Figure(
                "kernels",
                logarithmic ? "Kernels on log-log axes" : "Kernels",
                "What one event adds to the target's intensity after each "
                    + $"lag.{(pairs.Any(pair => pair.Length == 0) ? " Kernels of weight zero are left out." : "")}{notes}",
                [.. pairs.Where(pair => pair.Length > 0).Select(Shapes)]
            )
            {
                SharedY = logarithmic,
                LegendTitle = model.States?.Column ?? "",
            }
        );
    }
}
