using Hawkline.Cli.Commands.Methods;
using Hawkline.Estimation;
using Hawkline.Estimation.Resampling;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Cli.Commands;

/// <summary>The options that say how sure a fit is.</summary>
internal static class UncertaintyOptions
{
    public static void AddUncertainty(this HawklineCommand command)
    {
        command.AddOption("--se", "KIND", "The standard errors of a likelihood fit: observed (the default), sandwich or none.");
        command.AddOption("--bootstrap", "N", "Refit N simulations of the fitted model, such as 200, for 95% bands of kernels and radii.");
    }

    /// <summary>Checks both options, so that a wrong one is refused before the work starts.</summary>
    public static FitOptions WithUncertainty(this HawklineCommand command, FitOptions options)
    {
        Replicates(command);
        return options with
        {
            Errors = command.Text("--se") switch
            {
                null or "observed" => StandardErrors.Observed,
                "sandwich" => StandardErrors.Sandwich,
                "none" => StandardErrors.None,
                _ => throw command.Wrong("--se", "observed, sandwich or none"),
            },
        };
    }

    /// <summary>The fit with its bands, if they were asked for. Each refit climbs from the fitted model, by the same method.</summary>
    public static FitResult Bootstrapped(this HawklineCommand command, FitResult fit, FitMethod method, ModelSpec spec, FitOptions options)
    {
        FitOptions again = options with { Start = fit.Model, Search = Search.Local, Errors = StandardErrors.None, Data = fit.Model.Data };
        return Replicates(command) is not { } replicates
            ? fit
            : Bootstrap.Run(
                fit,
                replicates,
                command.Seed() ?? 1,
                (episodes, machine) => method.Fit(spec, episodes, again, machine, progress: null, command).Model,
                Machine.With(options.Threads, command.Terminal.Cancellation),
                command.Terminal
            );
    }

    private static int? Replicates(HawklineCommand command) =>
        command.Offers("--bootstrap") ? (int?)command.Whole("--bootstrap", Bootstrap.FewestReplicates, 1_000_000) : null;
}
