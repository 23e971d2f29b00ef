using Hawkline.Estimation;
using Hawkline.Models.Specs;
using Hawkline.Selection;
using Hawkline.Text;

namespace Hawkline.Bench;

/// <summary>
/// <c>contest MODEL LENGTH SAMPLES TEST_FROM SPEC...</c>: compares the specs on each path. With a test sample, from a time above
/// zero, it also gives the test of the first spec against the second.
/// </summary>
internal sealed class ContestJob : IJob
{
    public string Name => "contest";

    public int Run(string[] args)
    {
        (int testFrom, ModelSpec[] specs) = (int.Parse(args[3], provider: null), [.. args[4..].Select(ModelSpec.Parse)]);
        (string Aic, string Bic, double Z)[] results = new StudyPaths(args).Measure(
            (path, machine) =>
            {
                Samples samples = testFrom > 0 ? Samples.At([path], testFrom) : Samples.Whole([path]);
                Ranking ranking = Contest.Run(
                    specs,
                    samples,
                    MaximumLikelihood.Run,
                    new FitOptions { Errors = StandardErrors.None },
                    machine
                );
                Evidence Of(ModelSpec spec) => ranking.Models.Single(model => model.Spec == spec).Test!.Evidence;
                return (ranking.BestByAic.Name, ranking.BestByBic.Name, testFrom > 0 ? Of(specs[0]).ZAgainst(Of(specs[1])) : 0);
            }
        );
        Console.Write(
            JsonWriting.Document(json =>
            {
                json.WriteList("aic", results.Select(result => result.Aic));
                json.WriteList("bic", results.Select(result => result.Bic));
                json.WriteList("z", results.Select(result => result.Z));
            })
        );
        return 0;
    }
}
