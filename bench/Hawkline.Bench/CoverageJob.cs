using Hawkline.Estimation;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary><c>coverage MODEL LENGTH SAMPLES SPEC</c>: how often each 95% interval is there and holds the truth.</summary>
internal sealed class CoverageJob : IJob
{
    public string Name => "coverage";

    public int Run(string[] args)
    {
        (var paths, ModelSpec spec) = (new StudyPaths(args), ModelSpec.Parse(args[3]));
        HawkesModel[][] fits = paths.Measure<HawkesModel[]>(
            (path, machine) =>
            {
                HawkesModel observed = MaximumLikelihood.Run(spec, [path], new FitOptions(), machine).Model;
                var again = new FitOptions
                {
                    Start = observed,
                    Search = Search.Local,
                    Errors = StandardErrors.Sandwich,
                };
                return [observed, MaximumLikelihood.Run(spec, [path], again, machine).Model];
            }
        );
        Console.Write(
            JsonWriting.Document(json =>
            {
                json.WriteNumber("events", fits.Average(pair => pair[0].Fit!.Events));
                json.WriteList("observed", Coverage(paths.Truth, fits.Select(pair => pair[0])));
                json.WriteList("sandwich", Coverage(paths.Truth, fits.Select(pair => pair[1])));
            })
        );
        return 0;
    }

    private static IEnumerable<double> Coverage(HawkesModel truth, IEnumerable<HawkesModel> fits) =>
        from fit in fits
        from part in truth
            .Intensities.SelectMany(real => real.Parts.Zip(fit.Intensities.Single(own => own.Type == real.Type).Parts))
            .Index()
        from parameter in part.Item.Second.ParameterNames.Index()
        where part.Item.Second.StandardErrors.ContainsKey(parameter.Item)
        let miss = part.Item.Second.ParameterValues[parameter.Index] - part.Item.First.ParameterValues[parameter.Index]
        group Math.Abs(miss) <= 1.96 * part.Item.Second.StandardErrors[parameter.Item] by (part.Index, parameter.Item) into hits
        select hits.Average(hit => hit ? 1.0 : 0);
}
