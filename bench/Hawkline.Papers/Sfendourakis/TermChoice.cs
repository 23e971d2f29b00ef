using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using Hawkline.Reports.Charts;
using Hawkline.Selection;
using Hawkline.Text;
using static Hawkline.Papers.Sfendourakis.FactorDesigns;

namespace Hawkline.Papers.Sfendourakis;

/// <summary>Figures 2 and 3: how many exponentials AIC picks, from one to five, as the paths grow.</summary>
internal static class TermChoice
{
    private static readonly int[] Terms = [1, 2, 3, 4, 5];

    public static void OnExponentials(Lab lab, Sheet sheet)
    {
        Tally[] tallies = Measure(lab, ThreeTerms, [(200, 40), (500, 40), (1000, 40), (2000, 40), (5000, Paths), (10_000, 20)]);
        sheet.Say("Paths of exp-factor-3, which has three exponentials, fitted as `compare` does.");
        Show(sheet, "sfendourakis-2", tallies);
        sheet.Judge("Short paths get fewer than three terms", $"{tallies[0]}", tallies[0].Usual < 3);

        Tally[] longest = [.. tallies.Where(tally => tally.Horizon >= 5000)];
        sheet.Judge(
            "From T = 5,000 nearly all get three: 90% or more",
            string.Join(", and ", longest.Select(tally => $"{tally.ByAic(3)} of {tally.Paths.Length} at T = {tally.Horizon:N0}")),
            longest.All(tally => tally.Share(3) >= 0.9)
        );
    }

    public static void OnPowerLaws(Lab lab, Sheet sheet)
    {
        Tally[] tallies = Measure(lab, PowerLaws, [(500, 40), (1000, 40), (4000, 20), (10_000, 20), (40_000, 10), (160_000, 10)]);
        sheet.Say("Paths with the power-law kernels of the paper's appendix C, fitted as `compare` does.");
        Show(sheet, "sfendourakis-3", tallies);
        void Usually(string claim, int terms, int from, int to)
        {
            Tally[] within = [.. tallies.Where(tally => tally.Horizon >= from && tally.Horizon <= to)];
            sheet.Judge(claim, string.Join<Tally>(", and ", within), within.All(tally => tally.Usual == terms));
        }

        Usually("One term is the commonest choice up to T = 1,000", 1, 0, 1000);
        Usually("Two are, from about T = 2,000 to 20,000", 2, 2000, 20_000);
        Usually("Three are, after that", 3, 20_000, int.MaxValue);

        const double Theirs = 0.15;
        Tally last = tallies[^1];
        double error = Math.Sqrt(Theirs * (1 - Theirs) * ((1.0 / last.Paths.Length) + (1.0 / Paths)));
        sheet.Judge(
            "About 15% get four at T = 160,000: to 2 standard errors",
            $"{last.ByAic(4)} of {last.Paths.Length}, where a standard error is {100 * error:F0} points",
            Math.Abs(last.Share(4) - Theirs) <= 2 * error
        );
    }

    private static Tally[] Measure(Lab lab, HawkesModel truth, (int Horizon, int Usual)[] plan) =>
        Array.ConvertAll(plan, step => new Tally(
            step.Horizon,
            lab.Repeat($"{step.Horizon}", lab.Count(step.Usual, Paths), (seed, execution) =>
            {
                ModelSpec[] specs = [.. Terms.Select(terms => ModelSpec.Parse(Spec(terms)))];
                Samples path = Samples.Whole([truth.Simulate(lab.Length(step.Horizon), seed)]);
                Ranking ranking = ModelSelection.Run(specs, path, Fits.Plain, execution);
                FitSummary[] fits = Array.ConvertAll(specs, spec => ranking.Models.Single(model => model.Spec == spec).Fit);
                return new Criteria(fits[0].Events, [.. fits.Select(fit => fit.Aic)], [.. fits.Select(fit => fit.Bic)]);
            })
        ));

    private static void Show(Sheet sheet, string name, Tally[] tallies)
    {
        sheet.Repetitions(tallies.Select(tally => tally.Paths.Length), $"{Paths}");
        sheet.Table(
            "The paths on which AIC picks each number of terms",
            ["T>", "events>", "paths>", .. Terms.Select(terms => $"{terms}>"), "BIC's commonest>"],
            tallies.Select(string[] (tally) =>
                [
                    $"{tally.Horizon:N0}",
                    $"{tally.Paths.Average(path => path.Events):N0}",
                    $"{tally.Paths.Length}",
                    .. Terms.Select(terms => $"{tally.ByAic(terms)}"),
                    $"{Terms.MaxBy(terms => tally.Paths.Count(path => Best(path.Bic) == terms))}",
                ]
            )
        );
        double[] horizons = [.. tallies.Select(tally => tally.Horizon)];
        var chart = new Chart("", Axis.Log("T"), Axis.Share("paths") with { Max = 1 });
        foreach (int terms in Terms)
        {
            chart.Trace(Words.Count(terms, "term"), horizons, [.. tallies.Select(tally => tally.Share(terms))]);
        }

        sheet.Draw(new Figure(name, "The number of exponentials that AIC picks", "", chart));
    }

    private static int Best(double[] criterion) => Terms[Array.IndexOf(criterion, criterion.Min())];

    /// <summary>One path's criteria, for each of <see cref="Terms"/>.</summary>
    private sealed record Criteria(int Events, double[] Aic, double[] Bic);

    private sealed record Tally(int Horizon, Criteria[] Paths)
    {
        public int Usual => Terms.MaxBy(ByAic);

        public int ByAic(int terms) => Paths.Count(path => Best(path.Aic) == terms);

        public double Share(int terms) => (double)ByAic(terms) / Paths.Length;

        public override string ToString() => $"{Words.Count(Usual, "term")} on {ByAic(Usual)} of {Paths.Length} at T = {Horizon:N0}";
    }
}
