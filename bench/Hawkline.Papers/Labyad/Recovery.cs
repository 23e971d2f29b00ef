using Hawkline.Diagnostics.Measures;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Baselines;
using Hawkline.Models.Impacts;
using Hawkline.Models.Kernels;
using Hawkline.Numerics;
using Hawkline.Papers.Running;
using Hawkline.Papers.Writing;
using Hawkline.Reports.Charts;
using Hawkline.Text;
using MathNet.Numerics;

namespace Hawkline.Papers.Labyad;

/// <summary>Section 5.1: each design at the thesis's size, fitted by ASLSD as there, and by the other methods that apply.</summary>
internal static class Recovery
{
    /// <summary>The thesis shows its fits as curves, with no errors, so this bound on a recovered kernel's is ours.</summary>
    private const double Recovered = 0.05;

    private static readonly HawkesModel Rayleighs = Designs.Load("rayleigh-mixture-1d");

    private static readonly Basis Gammas = Basis.Of("gamma", 10, 15);

    private static readonly Design[] All =
    [
        new("exp-1d", Designs.Load("exp-1d"), "kernel=exp", 283_099) { Length = 1e5, Exact = true },
        new("exp-2d", Designs.Load("exp-2d"), "kernel=exp", 7_768_386) { Exact = true },
        new("gauss-1d", Designs.Load("gauss-1d"), "kernel=gauss", 3_006_805),
        new("gauss-episodes", Designs.Load("gauss-1d"), "kernel=gauss", 296_131) { Length = 100, Episodes = 1000 },
        new("powerlaw-1d", Designs.Load("powerlaw-1d"), "kernel=powerlaw", 6_024_396),
        new("rayleighs-by-gammas", Rayleighs, Gammas.Spec, 4_005_567) { Exact = true, Basis = Gammas },
        new("cosine", Cosine(0.5), "kernel=gauss baseline=cosine", null),
        new(
            "cosine-marked",
            Cosine(0.3, new CategoricalImpact("a", "size", [new("small", 1), new("large", 2)])),
            "kernel=gauss baseline=cosine marks=categorical(size)",
            null
        ),
    ];

    public static void Run(Lab lab, Sheet sheet)
    {
        Outcome[][] outcomes = Array.ConvertAll(All, design => Measure(lab, design));
        sheet.Repetitions([1], "1");
        sheet.Say(
            "One sample of each design. Errors are relative L2 distances from the truth. The cosine's weight is missing from the thesis's "
                + "text, so 0.5 is ours, and so is the design with marks."
        );
        sheet.Table(
            "Recovery",
            ["design", "events>", "the thesis's>", "method", "kernel error>", "baseline error>", "converged"],
            All.Zip(outcomes).SelectMany(each => each.Second.Select((outcome, at) => Row(each.First, outcome, first: at == 0)))
        );
        sheet.Draw(new Figure("labyad-kernels", "True and fitted kernels", "exp-2d shows b → a.", [.. All.Zip(outcomes, Panel)]));
        int[] counts = [5, 10, 15, 20, 30];
        sheet.Table(
            "As in figure 5.13: the least error with which shapes on [0, 15] can give the three Rayleighs",
            ["shapes", .. counts.Select(count => $"{count}>")],
            Basis.Families.Select(string[] (family) =>
                [family, .. counts.Select(count => Words.Percent(Basis.Of(family, count, 15).Floor(Rayleighs)))]
            )
        );

        foreach ((Design design, Outcome[] fits) in All.Zip(outcomes))
        {
            double floor = design.Basis?.Floor(design.Truth) ?? 0;
            sheet.Judge(
                $"ASLSD recovers {design.Name}, to {Words.Percent(Recovered, 0)}"
                    + (floor > 0 ? $" more than the {Words.Percent(floor)} that its shapes must miss" : ""),
                $"the kernel is off by {Words.Percent(fits[0].KernelError)}, and the baseline by {Words.Percent(fits[0].BaselineError)}",
                Math.Max(fits[0].KernelError - floor, fits[0].BaselineError) < Recovered
            );
        }
    }

    private static HawkesModel Cosine(double weight, params Impact[] impacts) =>
        new([
            new TypeIntensity(
                "a",
                new CosineBaseline(floor: 1, amplitude: 0.5, frequency: Math.PI * 1e-5, phase: Math.PI / 2),
                [new("a", weight, new GaussKernel(location: 3.5, scale: 2))],
                impacts: impacts
            ),
        ]);

    /// <summary>ASLSD comes first.</summary>
    private static Outcome[] Measure(Lab lab, Design design)
    {
        var sample = new Lazy<EventSeries[]>(() =>
            [.. Enumerable.Range(1, lab.Length(design.Episodes)).Select(seed => design.Truth.Simulate(lab.Length(design.Length), seed))]
        );
        Outcome Fit(string method, Execution execution)
        {
            HawkesModel fit = Fits.By(method, design.Spec, sample.Value, execution);
            var distance = ModelDistance.Between(OnScaleOfSmall(fit), design.Truth, sample.Value, execution.Cancellation);
            return new Outcome(fit, Math.Sqrt(distance.KernelError), Math.Sqrt(distance.BaselineError));
        }

        string[] methods = design.Exact ? ["aslsd", "ls", "mle"] : ["aslsd", "mle"];
        return Array.ConvertAll(methods, method => lab.InTurn($"{design.Name}-{method}", 1, (_, execution) => Fit(method, execution))[0]);
    }

    /// <summary>Only weight × impact is identified, and a fit gives the impact 1 to the commonest mark. This drops the marks.</summary>
    private static HawkesModel OnScaleOfSmall(HawkesModel fit) =>
        fit.Intensities is [{ Impacts: [CategoricalImpact marks], Kernels: [var term] } only]
            ? new([new TypeIntensity(only.Type, only.Baseline, [new(term.Source, term.Weight * marks.Values["small"], term.Shape)])])
            : fit;

    private static string[] Row(Design design, Outcome outcome, bool first) =>
        [
            .. first ? new[] { design.Name, $"{outcome.Model.Fit!.Events:N0}", $"{design.Events:N0}" } : ["", "", ""],
            outcome.Model.Fit!.Method,
            Words.Percent(outcome.KernelError, 2),
            Words.Percent(outcome.BaselineError, 2),
            outcome.Model.Fit.Converged ? "yes" : "no",
        ];

    private static Chart Panel(Design design, Outcome[] outcomes)
    {
        IEnumerable<KernelTerm> Kernel(HawkesModel model) =>
            model.Intensities[0].Kernels.Where(term => term.Source == design.Truth.Types[^1]);
        double[] lags = Generate.LinearSpaced(60, 1e-6, 2 * Kernel(design.Truth).Max(term => term.Shape.Quantile(0.75)));
        IEnumerable<double> Heights(HawkesModel model) => lags.Select(lag => Kernel(OnScaleOfSmall(model)).Sum(term => term.At(lag)));
        return new Chart(design.Name, Axis.FromZero("lag"), Axis.FromZero("kernel"))
            .Line("ASLSD", lags, Heights(outcomes[0].Model), Ink.Of(1))
            .Line("truth", lags, Heights(design.Truth), Ink.Black with { Dashed = true });
    }

    /// <summary>A design, with the events that the thesis's sample had.</summary>
    private sealed record Design(string Name, HawkesModel Truth, string Spec, int? Events)
    {
        public double Length { get; init; } = 1e6;

        public int Episodes { get; init; } = 1;

        /// <summary>Whether exact least squares applies.</summary>
        public bool Exact { get; init; }

        /// <summary>Set where the spec cannot give the truth.</summary>
        public Basis? Basis { get; init; }
    }

    private sealed record Outcome(HawkesModel Model, double KernelError, double BaselineError);
}
