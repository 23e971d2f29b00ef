using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Estimation.Branching;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Cli.Studies.Definition;

/// <summary>A study has the options of <c>fit</c> and <c>branching</c>, under the same names, read and checked by the same code.</summary>
internal static class StudyOptions
{
    public static OptionSpec[] OfData => [.. DataOptions.Window, .. DataOptions.Reading];

    public static OptionSpec[] OfFits => [.. Fitting.All, OptionSpec.Seed];

    public static OptionSpec[] OfBranching => [.. BranchingFlags.All, OptionSpec.Seed];

    /// <summary>Those of the options that a table sets, by their keys.</summary>
    public static SortedDictionary<string, string> Take(Setting table, OptionSpec[] options)
    {
        SortedDictionary<string, string> values = new(StringComparer.Ordinal);
        foreach (OptionSpec option in options)
        {
            if (table[option.Key] is { } setting && (option.Value is not null || setting.Flag))
            {
                values[option.Key] = option.Value is null ? OptionValues.Set : setting.Text;
            }
        }

        return values;
    }

    /// <summary>
    /// With the columns of all the models, and the one that the imbalance rule reads, so that one reading serves them all.
    /// </summary>
    public static ReadOptions Reading(IReadOnlyDictionary<string, string> data, IEnumerable<Recipe> models)
    {
        string[] columns = [.. models.SelectMany(model => ModelSpec.Parse(model.Spec).Columns), NextTypeScorer.ImbalanceColumn];
        return DataOptions.Read(OptionValues.OfKeys(data), saved: null, BookCovariates.IsOpen(columns) ? null : columns);
    }

    public static FitResult Fit(Recipe model, IReadOnlyList<EventSeries> episodes, DataSettings settings, Execution execution)
    {
        ModelSpec spec = ModelSpec.Parse(model.Spec);
        FitOptions options = OptionValues.OfKeys(model.Options).ToFitOptions(spec);
        return Estimator.Run(spec, episodes, options with { Data = settings }, execution, progress: null);
    }

    public static BranchingResult Branching(Recipe estimate, IReadOnlyList<EventSeries> episodes, Execution execution)
    {
        BranchingOptions options = BranchingFlags.Read(OptionValues.OfKeys(estimate.Options)) with { Threads = execution.Threads };
        return BranchingEstimator.Estimate(episodes, options, progress: null, execution.Cancellation);
    }
}
