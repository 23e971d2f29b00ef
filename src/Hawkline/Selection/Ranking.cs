using Hawkline.Text;

namespace Hawkline.Selection;

/// <summary>The outcome of a <see cref="Contest"/>.</summary>
internal sealed class Ranking
{
    /// <summary>The one-sided 5% point of the normal distribution.</summary>
    public const double Critical = 1.6448536269514722;

    public Ranking(Samples samples, IEnumerable<Contender> contenders, (string Model, string Reason)[] failures) =>
        (Samples, Models, Failures) = (
            samples,
            [.. contenders.OrderByDescending(each => each.Test?.LogLikelihood ?? 0).ThenBy(each => each.Fit.Aic)],
            failures
        );

    public Samples Samples { get; }

    /// <summary>Best first: by the test sample's log-likelihood if there is one, and otherwise by AIC.</summary>
    public Contender[] Models { get; }

    public (string Model, string Reason)[] Failures { get; }

    public bool IsTested => Samples.Test.Length > 0;

    public Contender Best => Models[0];

    public Contender BestByAic => Models.MinBy(model => model.Fit.Aic)!;

    public Contender BestByBic => Models.MinBy(model => model.Fit.Bic)!;

    public IEnumerable<string> Warnings =>
        [
            .. Failures.Select(failure => $"{failure.Model} is left out: {failure.Reason}"),
            .. Models
                .Where(model => !model.Fit.Converged && model != Best)
                .Select(model => $"The fit of {model.Name} did not converge, so it may rank too low."),
            .. Models
                .Where(model => model.Test is { } test && !double.IsFinite(test.LogLikelihood))
                .Select(model => $"{model.Name} gives no intensity to an event of the test sample, so it ranks last."),
            .. Best.Fit.Warnings.Select(warning => $"{Best.Name}: {warning}"),
        ];

    public double ZAgainstBest(Contender model) => model.Test!.Evidence.ZAgainst(Best.Test!.Evidence);

    /// <summary>The statistic that every verdict rests on.</summary>
    public double RobustZAgainstBest(Contender model) => model.Test!.Evidence.RobustZAgainst(Best.Test!.Evidence);

    /// <summary>The test of each model against each, as [row][column]: positive where the row's is better. A null type is all.</summary>
    public double[][] Pairwise(int? type, bool robust)
    {
        Evidence[] evidence = Array.ConvertAll(Models, model => type is { } one ? model.Test!.Types[one] : model.Test!.Evidence);
        double[][] table = [.. evidence.Select(_ => new double[evidence.Length])];
        for (int row = 0; row < table.Length; row++)
        {
            for (int column = 0; column < row; column++)
            {
                table[row][column] = robust ? evidence[row].RobustZAgainst(evidence[column]) : evidence[row].ZAgainst(evidence[column]);
                table[column][row] = 0 - table[row][column];
            }
        }

        return table;
    }

    /// <summary>What the comparison shows, in sentences.</summary>
    public IEnumerable<string> Findings()
    {
        if (Best.Test is { LogLikelihood: double.NegativeInfinity })
        {
            yield return "Every model gives no intensity to some event of the test sample, so they are ranked by AIC.";
        }
        else if (IsTested && Models.Length > 1)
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
            Models.Length > 1 && Models.OrderBy(model => model.Fit.Aic).ElementAt(1) is var second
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
            + (IsTested ? " in the test sample." : ".");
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
