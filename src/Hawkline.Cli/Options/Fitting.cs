using Hawkline.Estimation;
using Hawkline.Estimation.Alternating;
using Hawkline.Estimation.Branching;
using Hawkline.Estimation.Resampling;
using Hawkline.Events;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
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

    private readonly StochasticOptions? _stochastic;
    private readonly AlternatingOptions? _alternating;
    private readonly int _replicates;
    private readonly long _seed;

    /// <param name="given">The values of <see cref="All"/>, and the seed.</param>
    /// <param name="spec">The model, if it is known yet.</param>
    public Fitting(OptionValues given, ModelSpec? spec)
    {
        Method = MethodOf(given);
        MethodOptions.RefuseOthers(given, Method);
        _stochastic = Method == Aslsd ? MethodOptions.Stochastic(given) : null;
        _alternating = Method == Alternating ? MethodOptions.Alternating(given) : null;
        _alternating?.Check(spec ?? ModelSpec.Parse(AlternatingModel));
        _replicates = given.CountOrZero("--bootstrap", Bootstrap.FewestReplicates, 1_000_000) ?? 0;
        _seed = given.Seed;
        Options = new FitOptions
        {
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

    /// <summary>One fit by the method, with no bootstrap.</summary>
    public FitResult Fit(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    ) =>
        Method switch
        {
            Likelihood => MaximumLikelihood.Run(spec, episodes, options, execution, progress),
            "em" => MaximumLikelihood.Run(spec, episodes, options with { Em = true }, execution, progress),
            "ls" => LeastSquares.Run(spec, episodes, options, execution, progress),
            Aslsd => StochasticLeastSquares.Run(spec, episodes, options, _stochastic!, execution, progress),
            _ => AlternatingFit.Run(spec, episodes, options, _alternating!, execution, progress),
        };

    /// <summary>The fit with its bands, if they were asked for. Each refit climbs from the fitted model, by the same method.</summary>
    public FitResult FitWithBands(
        ModelSpec spec,
        IReadOnlyList<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    )
    {
        FitResult fit = Fit(spec, episodes, options, execution, progress);
        if (_replicates == 0)
        {
            return fit;
        }

        FitOptions again = options with { Start = fit.Model, Search = Search.Local, Errors = StandardErrors.None, Data = fit.Model.Data };
        return Bootstrap.Run(fit, _replicates, _seed, (path, own) => Fit(spec, path, again, own, progress: null).Model, execution, progress);
    }

    /// <summary>Whether <see cref="FitStream"/> applies. The bootstrap needs all the episodes at once.</summary>
    public bool Streams(ModelSpec spec) => Method is Likelihood or Alternating && _replicates == 0 && AlternatingFit.Streams(spec);

    /// <summary>Fits the episodes as they come, so that they need not fit in memory together.</summary>
    public FitResult FitStream(
        ModelSpec spec,
        IEnumerable<EventSeries> episodes,
        FitOptions options,
        Execution execution,
        IProgress<WorkProgress>? progress
    ) => AlternatingFit.Run(spec, episodes, options, _alternating ?? AlternatingOptions.MaximumOnly, execution, progress);

    private static string MethodOf(OptionValues given) =>
        given.Text("--method") is { } text && BranchingMethods.Parse(text) is not null
            ? throw new InputException($"--method {text} estimates a branching matrix, and fits no model. Use 'hawkline branching'.")
            : given.Choice("--method", Methods);
}
