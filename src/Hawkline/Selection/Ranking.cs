using Hawkline.Events;
using Hawkline.Text;

namespace Hawkline.Selection;

/// <summary>Models fitted to the same events, in order of merit.</summary>
public sealed class Ranking
{
    /// <summary>The one-sided 5% point of the normal distribution.</summary>
    internal const double Critical = 1.6448536269514722;

    internal Ranking(Samples samples, IEnumerable<Candidate> candidates, (string Model, string Reason)[] failures) =>
        (Samples, Models, Failures) = (
            samples,
            [.. candidates.OrderByDescending(each => each.Test?.LogLikelihood ?? 0).ThenBy(each => each.Fit.Aic)],
            failures.AsReadOnly()
        );

    internal Samples Samples { get; }

    /// <summary>Best first: by the test sample's log-likelihood if there is one, and otherwise by AIC.</summary>
    public IReadOnlyList<Candidate> Models { get; }

    /// <summary>The specs that could not be fitted, and why.</summary>
    public IReadOnlyList<(string Model, string Reason)> Failures { get; }

    /// <summary>Whether there is a test sample.</summary>
    public bool HasTestSample => Samples.Test.Length > 0;

    /// <summary>The first of <see cref="Models"/>.</summary>
    public Candidate Best => Models[0];

    /// <summary>The model with the lowest AIC.</summary>
    public Candidate BestByAic => Models.MinBy(model => model.Fit.Aic)!;

    /// <summary>The model with the lowest BIC.</summary>
    public Candidate BestByBic => Models.MinBy(model => model.Fit.Bic)!;

    /// <summary>What a reader of the ranking should know.</summary>
    public IReadOnlyList<string> Warnings =>
        [
            .. Failures.Select(failure => $"{failure.Model} is left out: {failure.Reason}"),
            .. Models
                .Where(model => !model.Fit.Converged && model != Best)
                .Select(model => $"The fit of {model.Name} did not converge, so it may rank too low."),
            .. Models
                .Where(model => model.Test?.Forbidden.Count > 0)
                .Select(model => $"In the test sample, {model.Name} {model.Test!.Forbidden.Finding} It ranks last."),
            .. Best.Fit.Warnings.Select(warning => $"{Best.Name}: {warning}"),
            .. Benchmark?.Warnings ?? [],
        ];

    /// <summary>What the comparison shows, in sentences.</summary>
    public IReadOnlyList<string> Findings => [.. RankingFindings(), .. Sentences.Given([Benchmark?.Finding])];

    /// <summary>What was done otherwise than the options say.</summary>
    public IReadOnlyList<string> Notes { get; internal set; } = [];

    /// <summary>
    /// The models and the benchmark on event x state types, best first, by the likelihood of both the events and their states. The z is
    /// against the first. Empty without <see cref="SelectionOptions.BenchmarkStates"/>.
    /// </summary>
    public IReadOnlyList<(string Model, double Aic, double Bic, double? TestLogLikelihood, double? RobustZ)> WithBenchmark =>
        [
            .. from model in Benchmark?.Models ?? []
            let z = model.Test is null ? null : Benchmark?.RobustZAgainstBest(model)
            select (model.Name, model.Aic, model.Bic, model.Test?.Pointwise.LogLikelihood, z),
        ];

    /// <summary>The episodes as they were given, before they were split.</summary>
    internal IReadOnlyList<EventSeries> Inputs { get; set; } = [];

    /// <summary>Set if the models were also compared with the process on event x state types.</summary>
    internal BenchmarkComparison? Benchmark { get; set; }

    /// <summary>The statistic (12) of Mucciante and Sancetta in the test sample. It takes the events' gains to be uncorrelated.</summary>
    /// <exception cref="ArgumentException">There is no test sample, or the model is not one of <see cref="Models"/>.</exception>
    public double ZAgainstBest(Candidate model) => Tested(model).ZAgainst(Tested(Best));

    /// <summary>The same, allowing for serial dependence. Below −1.64, the model is worse than the best at the 5% level.</summary>
    /// <exception cref="ArgumentException">There is no test sample, or the model is not one of <see cref="Models"/>.</exception>
    public double RobustZAgainstBest(Candidate model) => Tested(model).RobustZAgainst(Tested(Best));

    /// <summary>The test of each model against each, as [row][column]: positive where the row's is better. A null type is all.</summary>
    internal double[][] Pairwise(int? type, bool robust)
    {
        PointwiseLikelihood[] pointwise = [.. Models.Select(model => type is { } one ? model.Test!.Types[one] : model.Test!.Pointwise)];
        double[][] table = [.. pointwise.Select(_ => new double[pointwise.Length])];
        for (int row = 0; row < table.Length; row++)
        {
            for (int column = 0; column < row; column++)
            {
                table[row][column] = robust ? pointwise[row].RobustZAgainst(pointwise[column]) : pointwise[row].ZAgainst(pointwise[column]);
                table[column][row] = 0 - table[row][column];
            }
        }

        return table;
    }

    private PointwiseLikelihood Tested(Candidate model) =>
        Models.Contains(model) && model.Test is { } test
            ? test.Pointwise
            : throw new ArgumentException("Give a model of this ranking, which must have a test sample.", nameof(model));

    private IEnumerable<string> RankingFindings()
    {
        if (Best.Test is { LogLikelihood: double.NegativeInfinity })
        {
            yield return "Every model gives no intensity to some event of the test sample, so they are ranked by AIC.";
        }
        else if (HasTestSample && Models.Count > 1)
        {
            string[] level = [.. Models.Skip(1).Where(model => RobustZAgainstBest(model) > -Critical).Select(model => model.Name)];
            yield return $"{Best.Name} predicts the test sample best"
                + (
                    level.Length == 0
                        ? ", and beats every other model here at the 5% level, by the robust z."
                        : $", but at the 5% level the robust z cannot tell it from {Words.List(level, 6)}."
                );
        }

        string margin =
            Models.Count > 1 && Models.OrderBy(model => model.Fit.Aic).ElementAt(1) is var second
                ? $", by {Words.Fixed(second.Fit.Aic - BestByAic.Fit.Aic, 1)} over {second.Name}"
                : "";
        yield return $"AIC picks {BestByAic.Name}{margin}. " + (BestByBic == BestByAic ? "BIC agrees." : $"BIC picks {BestByBic.Name}.");
        if (EdgeOfSet() is { } edge)
        {
            yield return edge;
        }

        if (Best.Test?.NextType is { } next && Best.Model.Types.Count > 1)
        {
            yield return next.Describe(Best.Name);
        }

        string[] passing =
        [
            .. Models.Where(model => !(model.Test?.Checks ?? model.Checks).Any(check => check.IsMisshapen)).Select(model => model.Name),
        ];
        yield return $"The residuals of {(passing.Length == 0 ? "no model" : Words.List(passing, 6))} pass the KS test for every type"
            + (HasTestSample ? " in the test sample." : ".");
    }

    /// <summary>Says so if the best model has more terms than another that it contains, and no model that contains it has more.</summary>
    private string? EdgeOfSet()
    {
        int terms = Best.Spec.Terms.Count;
        bool grew = Models.Any(model =>
                model.Spec.Terms.Count > 0 && model.Spec.Terms.Count < terms && Nesting.Contains(Best.Spec, model.Spec)
            ),
            passed = Models.Any(model => model.Spec.Terms.Count > terms && Nesting.Contains(model.Spec, Best.Spec));
        return grew && !passed
            ? $"{Best.Name} is at the edge of the set: no model like it with more than {Words.Count(terms, "term")} was compared, "
                + "and one may do better."
            : null;
    }
}
