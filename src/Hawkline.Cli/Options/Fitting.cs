using Hawkline.Estimation;
using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Resampling;
using Hawkline.Models.Specs;
using Hawkline.Text;

namespace Hawkline.Cli.Options;

/// <summary>The fit that some options ask for, in <c>fit</c>, <c>compare</c> or a study. All are checked before any data is read.</summary>
internal sealed class Fitting
{
    public const string Likelihood = "mle",
        Aslsd = "aslsd",
        Alternating = "alternating";

    public const string BookModel = "msd-I-S1-3",
        TableModel = "std-1",
        AlternatingModel = "book-1";

    /// <param name="given">The values of <see cref="All"/>, and the seed.</param>
    /// <param name="spec">The model, if it is known yet.</param>
    public Fitting(OptionValues given, ModelSpec? spec)
    {
        Method = MethodOf(given);
        MethodOptions.RefuseOthers(given, Method);
        Options = new FitOptions
        {
            Method = Enum.Parse<FitMethod>(Method, ignoreCase: true),
            Stochastic = Method == Aslsd ? MethodOptions.Stochastic(given) : new(),
            Alternating = Method == Alternating ? MethodOptions.Alternating(given) : new(),
            Bootstrap = given.CountOrZero("--bootstrap", Bootstrap.FewestReplicates, 1_000_000) ?? 0,
            Seed = given.Seed,
            Search = given.Choice("--search", "normal", "local", "thorough") switch
            {
                "normal" => Search.Normal,
                "local" => Search.Local,
                _ => Search.Thorough,
            },
            Errors = given.Choice("--se", "auto", "observed", "sandwich", "none") switch
            {
                "auto" => StandardErrors.Automatic,
                "observed" => StandardErrors.Observed,
                "sandwich" => StandardErrors.Sandwich,
                _ => StandardErrors.None,
            },
        };
        if (Method == Alternating)
        {
            Estimator.Check(spec ?? ModelSpec.Parse(AlternatingModel), Options);
        }
    }

    /// <summary>The default comes first.</summary>
    public static string[] Methods => [Likelihood, "em", "ls", Aslsd, Alternating];

    public static OptionSpec MethodOption => new("--method", "NAME", "The estimator: mle (the default), em, ls, aslsd or alternating.");

    public static OptionSpec[] All =>
        [
            MethodOption,
            new("--search", "EFFORT", "How hard to look past local optima: local, normal (the default) or thorough."),
            new(
                "--se",
                "KIND",
                "The standard errors of a likelihood fit: observed, sandwich, none, or auto (the default), "
                    + "which is sandwich if the residuals reject the model."
            ),
            new("--bootstrap", "N", "Refit N simulations of the fitted model, such as 200, for 95% bands of kernels and radii."),
            .. MethodOptions.All,
        ];

    public string Method { get; }

    public FitOptions Options { get; }

    /// <summary>A value of <c>--model</c>.</summary>
    public static ModelSpec SpecOf(string text)
    {
        try
        {
            return ModelSpec.Parse(text);
        }
        catch (InputException fault) when (Path.Exists(text))
        {
            throw new InputException(
                $"--model is {Words.Quote(text)}, which is a path and not a spec. Put each INPUT before --model. "
                    + "To start from a model file, give it to 'hawkline fit' as --start.",
                fault
            );
        }
    }

    private static string MethodOf(OptionValues given) =>
        given.Text("--method") is { } text && BranchingMethods.Parse(text) is not null
            ? throw new InputException($"--method {text} estimates a branching matrix, and fits no model. Use 'hawkline branching'.")
            : given.Choice("--method", Methods);
}
