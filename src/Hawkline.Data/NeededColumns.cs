using Hawkline.Books;
using Hawkline.Declustering;
using Hawkline.Diagnostics;
using Hawkline.Empirical;
using Hawkline.Events;
using Hawkline.Models;
using Hawkline.Models.History;
using Hawkline.Models.Specs;
using Hawkline.Selection;

namespace Hawkline.Data;

/// <summary>
/// The columns that a job reads, or null if it may read any. Given to a reader, they keep a wide table's other columns from taking time
/// and memory.
/// </summary>
public static class NeededColumns
{
    /// <summary>For a fit of the spec, or of <see cref="DefaultSpecs.For"/> if it is null.</summary>
    public static IReadOnlyList<string>? ToFit(ModelSpec? spec)
    {
        // Only a table's columns are ever left unread.
        spec ??= ModelSpec.Parse(DefaultSpecs.Table);
        return Of([spec], spec.IsMarket ? OrderTape.QuoteColumns : MidPrice.Columns);
    }

    /// <summary>For a comparison of the specs, or of the default ones if there are none.</summary>
    public static IReadOnlyList<string>? ToCompare(IReadOnlyList<ModelSpec> specs, SelectionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(specs);
        string[] others = [.. new[] { options?.BenchmarkStates, NextTypeScorer.ImbalanceColumn }.OfType<string>()];
        return Of(specs, specs.Count == 0 ? others.Concat(SpecSets.DefaultColumns) : others);
    }

    /// <summary>For an assessment of the model.</summary>
    public static IReadOnlyList<string> ToAssess(HawkesModel model) => Of(model, [NextTypeScorer.ImbalanceColumn, .. MidPrice.Columns]);

    /// <summary>For the history, the covariates or the marks of a simulation of the model.</summary>
    public static IReadOnlyList<string> ToSimulate(HawkesModel model) => Of(model, []);

    /// <summary>For a forecast from the model.</summary>
    public static IReadOnlyList<string> ToForecast(HawkesModel model) => Of(model, MidPrice.Columns);

    /// <summary>For declustering with the model.</summary>
    public static IReadOnlyList<string> ToDecluster(HawkesModel model, DeclusterOptions? options = null) =>
        Of(model, new[] { options?.Labels, options?.By ?? DeclusteredEvents.MechanismColumn }.OfType<string>());

    private static string[]? Of(IReadOnlyList<ModelSpec> specs, IEnumerable<string> others)
    {
        string[] columns =
        [
            .. specs.SelectMany(spec => spec.Structure.HasHistory ? spec.Columns.Append(HistoryInputs.BookKinds) : spec.Columns),
            .. others,
        ];
        return BookCovariates.IsOpen(columns) || specs.Any(spec => spec.IsAuto) ? null : [.. columns.Distinct()];
    }

    private static string[] Of(HawkesModel model, IEnumerable<string> others)
    {
        ArgumentNullException.ThrowIfNull(model);
        return [.. (model.Book is null ? model.Columns : OrderTape.QuoteColumns).Concat(others).Distinct()];
    }
}
