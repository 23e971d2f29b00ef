using Hawkline.Estimation;

namespace Hawkline.Data.Options;

/// <summary>The options that only some methods of fitting have.</summary>
internal static class MethodOptions
{
    /// <summary>Both methods have it.</summary>
    private static readonly OptionSpec Tolerance = new(
        "tolerance",
        "SHARE",
        "When to stop. For alternating: the factor's change; default: 0.001. "
            + "For aslsd: the sampling error, or 0 to run every step; default: 0.003 to 0.03, by the data's size."
    );

    private static readonly OptionSpec[] OfAslsd =
    [
        new("solver", "NAME", "For aslsd: adam (the default), rmsprop or momentum."),
        new("steps", "N", "For aslsd: the most steps for each type. Default: 4000."),
        new("samples", "N", "For aslsd: the pairs of events that a step draws. Default: 600 or more, by the sources and marks."),
        new("learning-rate", "SHARE", "For aslsd: the first steps' size, as a share of each parameter's scale. Default: 0.1."),
    ];

    private static readonly OptionSpec[] OfAlternating =
    [
        new("iterations", "N", "For alternating: the most iterations. Default: 50."),
        new("max-coefficient", "B", "For alternating: bound each coefficient. A number, paper or auto. Default: no bound."),
        new("max-sum", "B", "For alternating: bound the coefficients' sum. A number or auto. Default: no bound."),
        new("increasing", "COLUMNS", "For alternating: columns, with commas, whose effect may only rise from bin to bin."),
        new("decreasing", "COLUMNS", "For alternating: columns whose effect may only fall."),
        OptionSpec.Flag("to-maximum", "For alternating: carry the result on to the likelihood's maximum, with standard errors."),
    ];

    public static OptionSpec[] All => [.. OfAslsd, Tolerance, .. OfAlternating];

    /// <summary>Refuses the options of other methods than this.</summary>
    public static void RefuseOthers(OptionValues given, string method)
    {
        Refuse(OfAslsd, Fitting.Aslsd);
        Refuse(OfAlternating, Fitting.Alternating);
        Refuse([Tolerance], Fitting.Aslsd, Fitting.Alternating);

        void Refuse(OptionSpec[] options, params string[] owners)
        {
            if (Array.IndexOf(owners, method) < 0 && Array.Find(options, option => given.Has(option.Name)) is { } idle)
            {
                throw new InputException(
                    $"{new OptionName(idle.Key)} has no meaning for {OptionName.Method.With(method)}. Leave it out, or give "
                        + $"{OptionName.Method.With(owners[0])}{string.Concat(owners.Skip(1).Select(owner => $" or {owner}"))}."
                );
            }
        }
    }

    public static StochasticOptions Stochastic(OptionValues given)
    {
        var usual = new StochasticOptions();
        return new StochasticOptions
        {
            Solver = given.Choice("solver", "adam", "rmsprop", "momentum") switch
            {
                "adam" => StochasticSolver.Adam,
                "rmsprop" => StochasticSolver.RmsProp,
                _ => StochasticSolver.Momentum,
            },
            Steps = given.Count("steps", 1, 1_000_000) ?? usual.Steps,
            Samples = given.Count("samples", 1, 1_000_000),
            LearningRate =
                given.Number("learning-rate", rate => rate is > 0 and <= 1, "a number above 0 and up to 1") ?? usual.LearningRate,
            Tolerance = ToleranceOf(given),
            Seed = given.Seed,
        };
    }

    public static AlternatingOptions Alternating(OptionValues given)
    {
        CoefficientBound Bound(string name, string wanted) =>
            given.Text(name) == "auto" ? CoefficientBound.Automatic
            : given.Number(name, value => value > 0, wanted) is { } limit ? CoefficientBound.Of(limit)
            : CoefficientBound.None;
        string[] Columns(string name) => given.Text(name)?.Split(',', StringSplitOptions.TrimEntries) ?? [];

        var usual = new AlternatingOptions();
        return new AlternatingOptions
        {
            Iterations = given.Count("iterations") ?? usual.Iterations,
            Tolerance = ToleranceOf(given) ?? usual.Tolerance,
            MaxCoefficient =
                given.Text("max-coefficient") == "paper"
                    ? CoefficientBound.Paper
                    : Bound("max-coefficient", "a number above 0, paper or auto"),
            MaxSum = Bound("max-sum", "a number above 0, or auto"),
            Increasing = Columns("increasing"),
            Decreasing = Columns("decreasing"),
            ToMaximum = given.Has("to-maximum"),
        };
    }

    private static double? ToleranceOf(OptionValues given) =>
        given.Number("tolerance", share => share is >= 0 and < 1, "a share from 0 to below 1, such as 0.001");
}
