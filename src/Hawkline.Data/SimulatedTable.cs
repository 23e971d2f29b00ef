using Hawkline.Data.Formats.Lobster;
using Hawkline.Data.OrderBooks;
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

    private SimulatedTable(string path, IReadOnlyList<string> types, Window window, long seed) =>
        (Path, Types, Window, Seed, _counts) = (path, types, window, seed, new long[types.Count]);

    /// <summary>The file. Where only a LOBSTER pair was written, it is the file of messages.</summary>
    public string Path { get; private set; }

    /// <summary>The simulated span.</summary>
    public Window Window { get; }

    /// <summary>The number of events of each type, in the model's order. Of a market model, those of the twelve level-1 types.</summary>
    public IReadOnlyList<long> Counts => _counts.AsReadOnly();

    /// <summary>What makes the path unlike the model's data, and which options had no effect.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    internal IReadOnlyList<string> Types { get; }

    internal long Seed { get; }

    /// <summary>Where the marks were drawn from, or empty.</summary>
    internal string Marks { get; private init; } = "";

    /// <summary>A market's messages at all levels, and the files of its LOBSTER pair, if it has one.</summary>
    internal (long Messages, string[] Lobster)? Orders { get; private set; }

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
        if (model?.Book is not null)
        {
            return WriteMarket(path, folder: null, model, options, progress, cancellationToken);
        }

        SimulationPlan plan = Simulator.Plan(model!, options);
        var table = new SimulatedTable(path, plan.Model.Types, plan.Window, options.Seed)
        {
            Warnings = [.. plan.Warnings, .. WarningsOf(plan)],
            Marks = plan.Marks?.Source is { } source ? $"{Words.List(plan.Marks.Drawn)}, drawn from {source}" : "",
        };
        EventTable.WriteBatches(path, Simulator.Batches(plan, progress, cancellationToken).Select(table.Count), cancellationToken);
        return table;
    }

    /// <summary>Writes a market model's path as a LOBSTER pair, which reads back to the events of the table.</summary>
    /// <param name="lobsterFolder">The pair's folder, which is made if need be.</param>
    /// <param name="path">The table to write as well, or null.</param>
    /// <param name="model">A model that was fitted with the spec <c>market</c>.</param>
    /// <param name="options">The span, the history and the seed.</param>
    /// <param name="progress">Told as the work goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The model has no book, the span is empty, or LOBSTER's form cannot hold the market.</exception>
    public static SimulatedTable WriteLobster(
        string lobsterFolder,
        string? path,
        HawkesModel model,
        SimulationOptions options,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(lobsterFolder);
        ArgumentNullException.ThrowIfNull(model);
        return WriteMarket(path, lobsterFolder, model, options, progress, cancellationToken);
    }

    private static SimulatedTable WriteMarket(
        string? path,
        string? folder,
        HawkesModel model,
        SimulationOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(options);
        var market = new MarketPath(model, options, cancellation);
        var output = new MarketOutput(market, options.History);
        var table = new SimulatedTable(path ?? "", Scheme.Level1Names, market.Window, options.Seed) { Warnings = [.. market.Warnings] };
        IEnumerable<EventSeries> batches = output.Batches(progress, cancellation).Select(table.Count);
        Action run = path is null ? () => _ = batches.Count() : () => EventTable.WriteBatches(path, batches, cancellation);
        LobsterPair? pair = folder is null ? null : output.WriteLobster(folder, options.History?.Date, run);
        if (pair is null)
        {
            run();
        }

        (table.Path, table.Orders) = (path ?? pair!.Messages, (output.Messages, pair is null ? [] : [pair.Messages, pair.Book]));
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
        else if (!plan.Book.Follows && plan.Marks is null && !SimulatedHistory.ReadsOtherRows(model))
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
