using Hawkline.Data;
using Hawkline.Data.Options;
using Hawkline.Diagnostics;
using Hawkline.Estimation;
using Hawkline.Estimation.Branching;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.Specs;
using Hawkline.Numerics;

namespace Hawkline.Studies.Definition;

/// <summary>A study has the options of <c>fit</c> and <c>branching</c>, under the same names, read and checked by the same code.</summary>
internal static class StudyKeys
{
    public static OptionSpec[] OfData => [.. OptionSpec.Window, .. OptionSpec.Reading];

    public static OptionSpec[] OfFits => [.. OptionSpec.Fit, OptionSpec.Seed];

    public static OptionSpec[] OfBranching => [.. OptionSpec.Branching, OptionSpec.Seed];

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
    public static ReadOptions Reading(IReadOnlyDictionary<string, string> data, IEnumerable<EstimatorSpec> models)
    {
        string[] columns = [.. models.SelectMany(model => ModelSpec.Parse(model.Spec).Columns), NextTypeScorer.ImbalanceColumn];
        return OptionValues.OfKeys(data).ToReadOptions(saved: null, BookCovariates.IsOpen(columns) ? null : columns);
    }

    public static FitResult Fit(EstimatorSpec model, IReadOnlyList<EventSeries> episodes, DataSettings settings, Execution execution)
    {
        ModelSpec spec = ModelSpec.Parse(model.Spec);
        FitOptions options = OptionValues.OfKeys(model.Options).ToFitOptions(spec);
        return Estimator.Run(spec, episodes, options with { Data = settings }, execution, progress: null);
    }

    public static BranchingResult Branching(EstimatorSpec estimate, IReadOnlyList<EventSeries> episodes, Execution execution)
    {
        BranchingOptions options = OptionValues.OfKeys(estimate.Options).ToBranchingOptions() with { Threads = execution.Threads };
        return BranchingEstimator.Estimate(episodes, options, progress: null, execution.Cancellation);
    }
}
