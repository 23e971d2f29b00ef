using Hawkline.Diagnostics;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Simulation;
using Hawkline.Text;

namespace Hawkline.Data;

/// <summary>A simulated path that was written to an event table as it was made, so that its length took no memory.</summary>
public sealed class SimulatedTable
{
    private readonly long[] _counts;

    private SimulatedTable(string path, SimulationPlan plan) => (Path, Plan, _counts) = (path, plan, new long[plan.Model.Types.Count]);

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>The simulated span.</summary>
    public Window Window => Plan.Window;

    /// <summary>The number of events of each type, in the model's order.</summary>
    public IReadOnlyList<long> Counts => _counts.AsReadOnly();

    /// <summary>What makes the path unlike the model's data, and which options had no effect.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. Plan.Warnings, .. WarningsOf(Plan)];

    internal SimulationPlan Plan { get; }

    /// <summary>Writes the path of <see cref="Simulator.Simulate"/> as CSV or Parquet, whole or not at all.</summary>
    /// <exception cref="InputException">The span is empty, covariates are missing, or the path cannot take a file.</exception>
    /// <exception cref="ExplosionException">The events multiply without bound.</exception>
    public static SimulatedTable Write(
        string path,
        HawkesModel model,
        SimulationOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var table = new SimulatedTable(path, Simulator.Plan(model, options));
        EventTable.WriteBatches(path, Simulator.Batches(table.Plan, progress, cancellationToken).Select(table.Count), cancellationToken);
        return table;
    }

    private static IEnumerable<string> WarningsOf(SimulationPlan plan)
    {
        (HawkesModel model, SimulationOptions options, Window window) = (plan.Model, plan.Options, plan.Window);
        if (plan.Marks?.Warning is { } warning)
        {
            yield return warning;
        }

        if (options.Marks is not null && plan.Marks?.Source is null)
        {
            yield return $"The model draws no marks, so {OptionName.Marks} had no effect.";
        }

        if (
            model.Intensities.All(intensity => intensity.Factor is null && intensity.Impacts.Count == 0)
            && !model.Structure.HasNegativeWeights
            && Endogeneity.ByState(model, ranges: []).Min(regime => regime.SpectralRadius) is >= 1 and double radius
        )
        {
            yield return $"The spectral radius is never below {Words.Short(radius)}, so the rate grows without bound, "
                + "and a longer run would explode.";
        }

        if (options.Covariates is not { } covariates)
        {
            yield break;
        }

        if (model.States is { } states && covariates.HasColumn(states.Column))
        {
            yield return $"The model moves {states.Column} by its own transitions, so the covariates gave only its first value.";
        }
        else if (!plan.Book.Follows && plan.Marks is null)
        {
            yield return "The model reads no column, so the covariates do not change its intensity.";
        }

        decimal covered = Math.Min(covariates.Window.To, window.To) - Math.Max(covariates.Window.From, window.From);
        if (plan.Book.Follows && covered < 0.95m * (window.To - window.From))
        {
            yield return $"The covariates cover {covariates.Window}, and the simulation {window}. "
                + "Outside, their first or last values hold.";
        }
    }

    private EventSeries Count(EventSeries batch)
    {
        for (short type = 0; type < _counts.Length; type++)
        {
            _counts[type] += batch.Codes.Count(type);
        }

        return batch;
    }
}
