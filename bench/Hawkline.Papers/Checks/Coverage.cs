using Hawkline.Estimation;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Papers.Running;
using Hawkline.Papers.Sfendourakis;
using Hawkline.Papers.Writing;
using Hawkline.Text;

namespace Hawkline.Papers.Checks;

/// <summary>How often each 95% interval holds the truth, with either kind of standard error.</summary>
internal static class Coverage
{
    private const int Paths = 200;

    private static readonly string[] Kinds = ["observed", "sandwich"];

    public static void Run(Lab lab, Sheet sheet)
    {
        int count = lab.Count(Paths, Paths);
        Row[] rows =
        [
            .. Measure(lab, "exp-factor-1", FactorDesigns.Spec(1), lab.Length(10_000), count),
            .. Measure(lab, "exp-1d", "std-1", lab.Length(5000), count),
        ];
        sheet.Repetitions([count], "");
        sheet.Table(
            $"The share of {count} paths on which a 95% interval is given and holds the truth",
            ["design", "events>", "errors", "parameters>", "all>", "lowest>", "highest>"],
            rows.Select(string[] (row) =>
                [
                    row.Design,
                    $"{row.Events:N0}",
                    row.Kind,
                    $"{row.Shares.Length}",
                    Words.Percent(row.Shares.Average()),
                    Words.Percent(row.Shares.Min()),
                    Words.Percent(row.Shares.Max()),
                ]
            )
        );
        (double low, double high) = (rows.Min(row => row.Shares.Average()), rows.Max(row => row.Shares.Average()));
        sheet.Judge(
            "A design's 95% intervals cover 92% to 98% of the time",
            $"{Words.Percent(low)} to {Words.Percent(high)}",
            low >= 0.92 && high <= 0.98
        );
    }

    private static IEnumerable<Row> Measure(Lab lab, string design, string spec, int length, int count)
    {
        HawkesModel truth = Designs.Load(design);
        HawkesModel[][] fits = lab.Repeat<HawkesModel[]>(design, count, (seed, execution) =>
        {
            EventSeries path = truth.Simulate(length, seed);
            HawkesModel observed = Fits.By("mle", spec, [path], execution, new FitOptions());
            var again = new FitOptions
            {
                Start = observed,
                Search = Search.Local,
                Errors = StandardErrors.Sandwich,
            };
            return [observed, Fits.By("mle", spec, [path], execution, again)];
        });
        return Kinds.Select((kind, at) =>
            new Row(design, fits.Average(pair => pair[at].Fit!.Events), kind, [.. Shares(truth, fits.Select(pair => pair[at]))])
        );
    }

    private static IEnumerable<double> Shares(HawkesModel truth, IEnumerable<HawkesModel> fits) =>
        from fit in fits
        from part in truth
            .Intensities.SelectMany(real => real.Parts.Zip(fit.Intensities.Single(own => own.Type == real.Type).Parts))
            .Index()
        from parameter in part.Item.Second.ParameterNames.Index()
        where part.Item.Second.StandardErrors.ContainsKey(parameter.Item)
        let miss = part.Item.Second.ParameterValues[parameter.Index] - part.Item.First.ParameterValues[parameter.Index]
        group Math.Abs(miss) <= 1.96 * part.Item.Second.StandardErrors[parameter.Item] by (part.Index, parameter.Item) into hits
        select hits.Average(hit => hit ? 1.0 : 0);

    /// <summary>The coverage of each of a design's parameters.</summary>
    private sealed record Row(string Design, double Events, string Kind, double[] Shares);
}
