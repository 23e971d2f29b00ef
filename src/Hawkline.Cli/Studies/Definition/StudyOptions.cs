using Hawkline.Cli.Commands;
using Hawkline.Cli.Commands.Methods;
using Hawkline.Data;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Estimation.Branching;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;
using Hawkline.Summaries;

namespace Hawkline.Cli.Studies.Definition;

/// <summary>Turns a study's options into the calls that <c>fit</c> and <c>branching</c> would make.</summary>
internal static class StudyOptions
{
    public static void AddFitting(HawklineCommand sheet)
    {
        FitCommand.AddFitting(sheet);
        sheet.AddUncertainty();
        sheet.AddSeed("");
    }

    public static void AddBranching(HawklineCommand sheet)
    {
        BranchingCommand.AddOptions(sheet);
        sheet.AddSeed("");
    }

    /// <summary>
    /// With the columns of all the models, and the one that the imbalance rule reads, so that one reading serves them all.
    /// </summary>
    public static ReadOptions Reading(IReadOnlyDictionary<string, string> data, IEnumerable<Recipe> models)
    {
        string[] columns = [.. models.SelectMany(model => ModelSpec.Parse(model.Spec).Columns), NextTypeContest.ImbalanceColumn];
        ReadOptions options = ReadOption.Build(data.GetValueOrDefault, saved: null);
        return options with { Columns = BookCovariates.IsOpen(columns) ? null : [.. columns.Distinct()] };
    }

    /// <summary>Checks a model and its options, and returns the fit that they stand for.</summary>
    public static Func<IReadOnlyList<EventSeries>, DataSettings, FitResult> Fit(Recipe model, Machine machine)
    {
        (ModelSpec spec, OptionSheet sheet) = (
            ModelSpec.Parse(model.Spec),
            OptionSheet.Of(AddFitting, model.Options, machine.Cancellation)
        );
        (FitMethod method, FitOptions given) = FitCommand.FittingOf(sheet, spec);
        sheet.Seed();
        return (episodes, settings) =>
        {
            FitOptions options = given with { Data = settings, Threads = machine.Threads };
            return sheet.Bootstrapped(method.Fit(spec, episodes, options, machine, progress: null, sheet), method, spec, options);
        };
    }

    /// <summary>The same for a branching estimate.</summary>
    public static Func<IReadOnlyList<EventSeries>, Machine, BranchingDigest> Branching(Recipe estimate)
    {
        var sheet = OptionSheet.Of(AddBranching, estimate.Options, CancellationToken.None);
        BranchingOptions options = BranchingCommand.OptionsOf(sheet);
        options = options with { Seed = sheet.Seed() ?? options.Seed };
        return (episodes, machine) =>
            BranchingDigest.Of(
                BranchingEstimator.Estimate(episodes, options with { Threads = machine.Threads }, null, machine.Cancellation)
            );
    }
}
