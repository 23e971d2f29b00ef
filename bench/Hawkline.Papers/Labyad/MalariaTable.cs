using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Diagnostics.Measures;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Numerics;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using MathNet.Numerics;

namespace Hawkline.Papers.Labyad;

/// <summary>Table 5.1: seven models of 1,000 days of malaria cases in Yunnan, fitted by least squares.</summary>
internal static class MalariaTable
{
    private const int Days = 1000;

    private const string Steps = "baseline=steps(200)";

    /// <summary>The figures are the least squares; as percentages KS, WW, M1, M2 and OSA; and the weight, which is in the text.</summary>
    private static readonly Row[] Published =
    [
        new("poisson_hom", "ls", "poisson", [-4.635, 0.0, 0.0, 58.7, 96.3, 87.6, 0]),
        new("poisson_cos", "ls", null, [-4.903, 0.0, 0.0, 56.7, 87.0, 88.3, 0]),
        new("poisson_pc", "ls", $"kernel=none {Steps}", [-6.098, 0.0, 0.0, 39.2, 23.3, 73.5, 0]),
        new("mhp_exp", "ls", "kernel=exp", [-6.375, 94.6, 82.9, 72.1, 64.4, 74.7, 0.917]),
        new("mhp_gauss", "aslsd", "kernel=gauss", [-6.359, 90.1, 21.1, 80.3, 36.3, 73.8, 0.912]),
        new("mtlh_exp_pc", "ls", $"kernel=exp {Steps}", [-6.443, 77.8, 96.6, 39.9, 38.8, 68.4, 0.606]),
        new("mtlh_semi_pc", "ls", $"{Basis.Of("gauss", 10, 20 * 10 / 9.0).Spec} {Steps}", [-6.457, 65.2, 82.9, 37.5, 21.7, 68.5, 0.634]),
    ];

    public static void Run(Lab lab, Sheet sheet)
    {
        if (lab.Malaria is not { } file)
        {
            sheet.Warn("Labyad's table 5.1 is skipped: it needs the malaria cases of Unwin et al. Name their file with --malaria.");
            return;
        }

        EventSeries[] cases = [.. EventReader.Read(file, new ReadOptions { TimeColumn = "time_jitter", From = 0, To = Days }).Episodes];
        double[][] ours = Array.ConvertAll(Published, row => lab.InTurn(row.Name, 1, (_, execution) => Measure(row, cases, execution))[0]);
        sheet.Repetitions([1], "1");
        sheet.Say(
            "KS and WW are p-values. M1 and M2 are means over 20 simulated paths, in bins of 10 days, and OSA is from 500 times. "
                + "The thesis does not give its bins, and takes 50 times, so those three columns can agree only roughly."
        );
        sheet.Table(
            "Ours, with the thesis's in brackets",
            ["model", "least squares>", "KS %>", "WW %>", "M1 %>", "M2 %>", "OSA %>", "weight>"],
            Published.Zip(ours, string[] (row, own) => [row.Name, .. own.Zip(row.Figures).Select(Cell)])
        );

        HawkesModel bell = Fits.By("ls", "kernel=gauss(location=0,scale=8.15)", cases, Execution.With(1, CancellationToken.None));
        sheet.Say(
            "With the location and scale that the thesis found for mhp_gauss, 0 and 8.15, exact least squares is "
                + $"{bell.Fit!.LeastSquares:F3}, at the weight {bell.Branching()[0, 0]:F3}."
        );

        foreach ((Row row, double[] own) in Published.Zip(ours))
        {
            sheet.Judge($"{row.Name} has the least squares {row.Figures[0]:F3}", $"{own[0]:F3}", Math.Abs(own[0] - row.Figures[0]) < 0.001);
        }

        int alike = Published.Zip(ours, (row, own) => row.Figures[1..3].Zip(own[1..3]).Count(p => (p.First < 5) == (p.Second < 5))).Sum();
        sheet.Judge("At 5%, Poisson models fail both tests, and Hawkes models pass both", $"{alike} of 14 tests end so", alike == 14);
        Row best = Published.Zip(ours).MinBy(each => each.Second[0]).First;
        sheet.Judge($"{Published[^1].Name} fits best", $"{best.Name} does", best == Published[^1]);
    }

    private static string Cell((double Ours, double Theirs) pair, int column) =>
        column is > 0 and < 6 ? $"{pair.Ours:F1} ({pair.Theirs:F1})"
        : pair.Theirs == 0 ? ""
        : $"{pair.Ours:F3} ({pair.Theirs:F3})";

    private static double[] Measure(Row row, EventSeries[] cases, Execution execution)
    {
        HawkesModel model = row.Spec is null ? HeldCosine(cases[0]) : Fits.By(row.Method, row.Spec, cases, execution);
        ModelScore score = Scorer.Score(model, cases, execution.Threads);
        var moments = MomentErrors.Of(model, model.Prepare(cases), bin: 10, seed: 1, execution);
        double[] shares =
        [
            score.Types[0].Ks!.P,
            score.Types[0].Runs!.P,
            moments.M1,
            moments.M2,
            OneStepErrors.Of(model, model.Prepare(cases), execution).WaitError,
        ];
        return [score.LeastSquares, .. shares.Select(share => 100 * share), model.Branching()[0, 0]];
    }

    /// <summary>The thesis holds the phase as well as the frequency, which a spec cannot. The two rates solve normal equations.</summary>
    private static HawkesModel HeldCosine(EventSeries cases)
    {
        var wave = new CosineBaseline(floor: 0, amplitude: 1, frequency: 0.02, phase: 3.22);
        double Integral(int power) => Integrate.GaussLegendre(day => Math.Pow(wave.RateAt(day), power), 0, Days, order: 64);
        double[] days = [.. cases.Times.ToArray().Select(time => (double)cases.Origin + time)];
        double[] rates = QuadraticProgramme.Minimise([Days, Integral(1), Integral(1), Integral(2)], [days.Length, days.Sum(wave.RateAt)]).X;
        return new HawkesModel([new TypeIntensity(cases.Types[0], new CosineBaseline(rates[0], rates[1], wave.Frequency, wave.Phase), [])]);
    }

    private sealed record Row(string Name, string Method, string? Spec, double[] Figures);
}
