using Hawkline.Estimation;
using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Resampling;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Data.Options;

/// <summary>The fit that some options ask for, in <c>fit</c>, <c>compare</c> or a study. All are checked before any data is read.</summary>
internal static class Fitting
{
    public const string Likelihood = "mle",
        Aslsd = "aslsd",
        Alternating = "alternating";

    /// <summary>The default comes first.</summary>
    public static string[] Methods => [Likelihood, "em", "ls", Aslsd, Alternating];

    public static OptionSpec[] All =>
        [
            new("method", "NAME", "The estimator: mle (the default), em, ls, aslsd or alternating."),
            new("search", "EFFORT", "How hard to look past local optima: local, normal (the default) or thorough."),
            new(
                "se",
                "KIND",
                "The standard errors of a likelihood fit: observed, sandwich, none, or auto (the default), "
                    + "which is sandwich if the residuals reject the model."
            ),
            new("bootstrap", "N", "Refit N simulations of the fitted model, such as 200, for 95% bands of kernels and radii."),
            .. MethodOptions.All,
        ];

    public static FitOptions Read(OptionValues given, ModelSpec? spec)
    {
        string method = MethodOf(given);
        MethodOptions.RefuseOthers(given, method);
        var options = new FitOptions
        {
            Method = Enum.Parse<FitMethod>(method, ignoreCase: true),
            Stochastic = method == Aslsd ? MethodOptions.Stochastic(given) : new(),
            Alternating = method == Alternating ? MethodOptions.Alternating(given) : new(),
            Bootstrap = given.CountOrZero("bootstrap", Bootstrap.FewestReplicates, 1_000_000) ?? 0,
            Seed = given.Seed,
            Search = given.Choice("search", "normal", "local", "thorough") switch
            {
                "normal" => Search.Normal,
                "local" => Search.Local,
                _ => Search.Thorough,
            },
            Errors = given.Choice("se", "auto", "observed", "sandwich", "none") switch
            {
                "auto" => StandardErrors.Automatic,
                "observed" => StandardErrors.Observed,
                "sandwich" => StandardErrors.Sandwich,
                _ => StandardErrors.None,
            },
        };
        if (method == Alternating)
        {
            Estimator.Check(spec ?? ModelSpec.Parse(DefaultSpecs.Alternating), options);
        }

        return options;
    }

    /// <summary>A value of the option <c>model</c>.</summary>
    public static ModelSpec SpecOf(string text)
    {
        try
        {
            return ModelSpec.Parse(text);
        }
        catch (InputException fault) when (Path.Exists(text))
        {
            throw new InputException(
                $"{OptionName.Model} is {Words.Quote(text)}, which is a path and not a spec. Put each INPUT before {OptionName.Model}. "
                    + $"To start from a model file, give it to {OptionName.FitCommand} as {OptionName.Start}.",
                fault
            );
        }
    }

    private static string MethodOf(OptionValues given) =>
        given.Text("method") is { } text && BranchingMethods.Parse(text) is not null
            ? throw new InputException(
                $"{OptionName.Method.With(text)} estimates a branching matrix, and fits no model. Use {OptionName.BranchingCommand}."
            )
            : given.Choice("method", Methods);
}
