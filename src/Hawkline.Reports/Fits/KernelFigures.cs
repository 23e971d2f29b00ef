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
        ModelStructure structure = model.Structure;
        string scale =
            structure.HasHistory ? " The factor is 1 here, but it changes with the lag too, so these are not an event's whole effect."
            : structure.HasFactor || structure.HasMarks ? " The factor and the marks are at their means."
            : "";
        if (!structure.HasHistory)
        {
            AddBranching(report, assessment, scale, byRegime);
        }

        var pairs = new Shown<KernelCurve[]>(
            [.. assessment.Norms.Curves.GroupBy(curve => (curve.Key.Target, curve.Key.Source), (_, curves) => curves.ToArray())],
            curves => Strength(assessment, curves[0].Key),
            MostPairs,
            "strongest pairs"
        );
        var states = new Shown<string>(
            model.States?.Names ?? [],
            state => assessment.Norms.Curves.Where(curve => curve.Key.State == state).Sum(curve => curve.Size),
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

        AddNorms(report, assessment, shown, notes, InkOf);
        AddShapes(
            report,
            [.. shown.Select(curves => curves.Where(curve => curve.Size > 0).Select(curve => new KernelProfile(model, curve)).ToArray())],
            model,
            notes,
            InkOf
        );
    }

    /// <summary>
    /// The pair's entry of the average branching matrix, in which a rare state counts for little. Where that is signed or unknown, the
    /// size of the pair's kernels.
    /// </summary>
    public static double Strength(Assessment assessment, KernelKey key)
    {
        List<string> types = [.. assessment.Model.Types];
        return assessment.Model.Structure is { HasNegativeWeights: false, HasHistory: false }
            ? assessment.Average.Branching[types.IndexOf(key.Target)][types.IndexOf(key.Source)]
            : assessment.Norms.Curves.Where(curve => curve.Key with { State = key.State } == key).Sum(curve => curve.Size);
    }

    /// <summary>One colour for a state, in every figure of the page.</summary>
    public static Ink StateInk(IReadOnlyList<string> states, string state) =>
        states.ToList().IndexOf(state) is var at && states.Count <= 7 ? Ink.Of(at) : Ink.Ordered(at, states.Count);

    private static void AddBranching(Report report, Assessment assessment, string scale, bool byRegime)
    {
        IReadOnlyList<string> types = assessment.Model.Types;
        bool linear = !assessment.Model.Structure.HasLink;
        string meaning = linear ? "direct offspring" : "kernel's integral",
            caption = linear
                ? "The mean number of events of the target type that one event of the source type triggers directly."
                : "What one event of the source type adds to the target's linear predictor, over all lags. Below zero it inhibits on "
                    + "balance. The link can make its real effect smaller.";
        HeatMap Map(string title, Regime regime, double? limit) =>
            new(title, Axis.Categories("target", types), Axis.Categories("source", types), meaning, (target, source) =>
                regime.Branching[target][source]
            )
            {
                Limit = limit,
                Diverging = assessment.Model.Structure.HasNegativeWeights,
            };
        string average = assessment.Model.States is null ? "" : " Each state counts by its share of the source's events.";
        report.Add(new Figure("branching", "Branching matrix", caption + scale + average, Map("", assessment.Average, limit: null)));
        if (byRegime && types.Count <= 12)
        {
            double middle = assessment.Average.SpectralRadius;
            var regimes = new Shown<Regime>(
                assessment.Regimes,
                regime => Math.Abs(regime.SpectralRadius - middle),
                MostMatrices,
                "most unusual states"
            );
            double limit = regimes.Items.Max(regime => regime.Branching.Max(row => row.Max(Math.Abs)));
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

    private static void AddNorms(Report report, Assessment assessment, KernelCurve[][] shown, string notes, Func<KernelKey, Ink> inkOf)
    {
        (HawkesModel model, ModelStructure structure) = (assessment.Model, assessment.Model.Structure);
        double[] tops = [.. shown.Where(curves => curves.Length > 0).Select(curves => curves.Max(curve => curve.Size))];

        // A rare state can have a norm far above 1, which would flatten the others.
        Axis up =
            structure.HasNegativeWeights ? Axis.Linear("norm (events)")
            : tops.Any(top => top > 3) ? Axis.Log("norm (events)") with { Min = 0.003 }
            : Axis.FromZero("norm (events)");
        string meaning =
            structure.HasNegativeWeights ? "The kernel's integral, which falls where it inhibits, up to"
            : structure.HasLink || structure.HasHistory ? "The kernel's integral up to"
            : "The direct offspring of one event within";
        report.Add(
            new Figure(
                "kernel-norms",
                "Truncated kernel norms",
                $"{meaning} each lag{(assessment.BandSource is { } source ? $", with {source}" : "")}.{notes}",
                [.. shown.Where(curves => curves.Length > 0).Select(curves => Norms(curves, assessment, up, inkOf))]
            )
            {
                SharedY = up.IsLog || tops.Length == 0 || tops.Max() < 5 * tops.Min(),
                LegendTitle = model.States?.Column ?? "",
            }
        );
    }

    private static Chart Norms(KernelCurve[] curves, Assessment assessment, Axis up, Func<KernelKey, Ink> inkOf)
    {
        double[] lags = assessment.Norms.Lags;
        var chart = new Chart(Pair(curves[0].Key), Axis.Lag("lag"), up);
        if (assessment.Model.Structure.HasNegativeWeights)
        {
            chart.Level(0);
        }

        foreach (KernelCurve curve in curves)
        {
            if (curve.Bands is { } bands)
            {
                // A band that dwarfs its estimate runs off the chart, and does not flatten every curve.
                double most = 3 * Math.Max(0.3, curves.Max(each => each.Size));
                IEnumerable<double> highs = bands.Select(band => band.High > most ? double.PositiveInfinity : band.High);
                IEnumerable<double> lows = bands.Select(band => band.Low < -most ? double.NegativeInfinity : band.Low);
                chart.Band(State(assessment.Model, curve.Key), lags, lows, highs, inkOf(curve.Key));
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

        // A dead time is a small part of a kernel's mass, at its shortest lags.
        double early = model.Structure.HasNegativeWeights ? 0.001 : 0.02;
        (double first, double last) = (all.Min(each => each.Quantile(early)) / 2, all.Max(each => each.Quantile(0.99)));
        last = logarithmic ? Math.Min(last, 1e14 * first) : last;

        // A logarithmic axis has no place for inhibition, and a linear one would show only the shortest lags.
        (bool signed, bool byDecade) = (model.Structure.HasNegativeWeights, model.Structure.HasNegativeWeights && logarithmic);
        Axis up =
            signed ? Axis.Linear(byDecade ? "events per decade" : "kernel (events/s)")
            : logarithmic ? Axis.Log("kernel (events/s)") with { Min = all.Max(each => each.Curve.Total) / last / 300 }
            : Axis.FromZero("kernel (events/s)");
        Chart Shapes(KernelProfile[] pair)
        {
            double end = logarithmic ? last : 1.1 * pair.Max(each => each.Quantile(0.99));
            (double unit, string name) = logarithmic ? (1, "") : Axes.Unit(end);
            var chart = new Chart(Pair(pair[0].Curve.Key), logarithmic ? Axis.Lag("lag") : Axis.FromZero($"lag ({name})"), up);
            if (signed)
            {
                chart.Level(0);
            }

            foreach (KernelProfile profile in pair)
            {
                double[] lags = profile.Lags(logarithmic ? first : 0, end, logarithmic);
                chart.Line(
                    State(model, profile.Curve.Key),
                    lags.Select(lag => lag / unit),
                    lags.Select(lag => profile.At(lag) * (byDecade ? lag * Math.Log(10) : 1)),
                    inkOf(profile.Curve.Key)
                );
            }

            return chart;
        }

        report.Add(
            new Figure(
                "kernels",
                logarithmic && !signed ? "Kernels on log-log axes" : "Kernels",
                ShapesCaption(model, byDecade, pairs.Any(pair => pair.Length == 0)) + notes,
                [.. pairs.Where(pair => pair.Length > 0).Select(Shapes)]
            )
            {
                SharedY = logarithmic && !signed,
                LegendTitle = model.States?.Column ?? "",
            }
        );
    }

    private static string ShapesCaption(HawkesModel model, bool byDecade, bool someAreZero) =>
        $"What one event adds to the target's {(model.Structure.HasLink ? "linear predictor" : "intensity")} "
        + (byDecade ? "in a decade of lags, so that an area is a norm." : "after each lag.")
        + (model.Structure.HasNegativeWeights ? " Below zero it inhibits." : "")
        + (someAreZero ? " Kernels of weight zero are left out." : "");
}
