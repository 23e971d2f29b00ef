using Hawkline.Studies.Storage;
using Hawkline.Summaries;
using Hawkline.Text;

namespace Hawkline.Studies.Gathering;

/// <summary>The tables of a study. Each has all its columns whatever the study ran, so that a script for one reads any.</summary>
internal static class ResultTables
{
    public static IReadOnlyList<ResultTable> All { get; } = [Results(), Parameters(), Tests(), Norms(), Radii(), Branching()];

    private static ResultTable.Builder<T> OfFits<T>(string name, Func<FitRow, IEnumerable<T>?> items) =>
        ResultTable.Of(name, "model", task => task.Fits, items);

    private static ResultTable Results() =>
        OfFits<FitRow>("results", row => [row])
            .Text("status", row => row.Status)
            .Number("logLikelihood", row => row.Model?.Fit!.LogLikelihood)
            .Number("aic", row => row.Model?.Fit!.Aic)
            .Number("bic", row => row.Model?.Fit!.Bic)
            .Whole("parameters", row => row.Model?.Fit!.Parameters)
            .Whole("events", row => row.Model?.Fit!.Events)
            .Number("windowFrom", row => row.Model is { Fit: { } fit } ? TimeText.ToDouble(fit.Window.From) : null)
            .Number("windowTo", row => row.Model is { Fit: { } fit } ? TimeText.ToDouble(fit.Window.To) : null)
            .Text("method", row => row.Model?.Fit!.Method)
            .Flag("converged", row => row.Model?.Fit!.Converged)
            .Number("spectralRadius", row => row.Fit?.SpectralRadius)
            .Flag("passesKs", row => row.Fit?.Score.PassesKs())
            .Scores("test", row => row.Test)
            .Text("nextDay", row => row.Next?.Day)
            .Scores("nextDay", row => row.Next)
            .Text("modelFile", row => row.ModelFile)
            .Text("hawklineVersion", row => row.Release)
            .Text("error", row => Line([row.Error]))
            .Text("warnings", row => Line([.. row.InputWarnings, .. row.Model?.Fit!.Warnings ?? []]))
            .Text("notes", row => Line(row.Notes))
            .Forecasts("test", row => row.Test)
            .Forecasts("nextDay", row => row.Next)
            .Build();

    private static ResultTable.Builder<FitRow> Scores(
        this ResultTable.Builder<FitRow> table,
        string sample,
        Func<FitRow, Outcome<ScoreDigest>?> of
    ) =>
        table
            .Whole($"{sample}Events", row => of(row)?.Value?.Events())
            .Number($"{sample}LogLikelihood", row => of(row)?.Value?.LogLikelihood)
            .Flag($"{sample}PassesKs", row => of(row)?.Value?.PassesKs())
            .Number($"{sample}NextTypeAccuracy", row => of(row)?.Value?.Accuracy)
            .Number($"{sample}LastRuleAccuracy", row => of(row)?.Value?.LastAccuracy)
            .Number($"{sample}ImbalanceRuleAccuracy", row => of(row)?.Value?.ImbalanceAccuracy)
            .Text($"{sample}Error", row => Line([of(row)?.Error]));

    /// <summary>These stand last, so that a script which reads the other columns by position finds them.</summary>
    private static ResultTable.Builder<FitRow> Forecasts(
        this ResultTable.Builder<FitRow> table,
        string sample,
        Func<FitRow, Outcome<ScoreDigest>?> of
    ) =>
        table
            .Number($"{sample}NextTypeForecastAccuracy", row => of(row)?.Value?.ForecastAccuracy)
            .Number($"{sample}ImbalanceForecastAccuracy", row => of(row)?.Value?.ImbalanceForecastAccuracy);

    private static ResultTable Parameters() =>
        OfFits("parameters", row => row.Model is null ? null : ModelParameter.Of(row.Model))
            .Text("target", parameter => parameter.Target)
            .Text("part", parameter => parameter.Part)
            .Text("kind", parameter => parameter.Kind)
            .Text("source", parameter => parameter.Source)
            .Text("state", parameter => parameter.State)
            .Whole("term", parameter => parameter.Term)
            .Text("parameter", parameter => parameter.Name)
            .Number("value", parameter => parameter.Value)
            .Number("se", parameter => parameter.StandardError)
            .Build();

    private static ResultTable Tests() =>
        OfFits("tests", row =>
                from sample in Enum.GetValues<ScoredOn>()
                from type in row[sample]?.Types ?? []
                from test in type.Tests
                select (sample, type, test)
            )
            .Text("sample", line => NameOf(line.sample))
            .Text("type", line => line.type.Type)
            .Whole("events", line => line.type.Events)
            .Text("test", line => line.test.Name)
            .Number("statistic", line => line.test.Statistic)
            .Number("p", line => line.test.P)
            .Build();

    private static string NameOf(ScoredOn sample) =>
        sample switch
        {
            ScoredOn.Fit => "fit",
            ScoredOn.Test => "test",
            _ => "nextDay",
        };

    private static ResultTable Norms() =>
        OfFits("norms", row => row.Fit?.Norms)
            .Text("target", norm => norm.Target)
            .Text("source", norm => norm.Source)
            .Text("state", norm => norm.State)
            .Number("norm", norm => norm.Total)
            .Build();

    private static ResultTable Radii() =>
        OfFits("radii", row => row.Fit?.Radii)
            .Text("regime", radius => radius.Key)
            .Text("held", radius => radius.Name)
            .Number("spectralRadius", radius => radius.Value)
            .Build();

    /// <summary>A line for each pair of types, or one for a failure.</summary>
    private static ResultTable Branching() =>
        ResultTable
            .Of(
                "branching",
                "estimate",
                task => task.Branching,
                row =>
                    from target in Enumerable.Range(0, row.Estimate?.Types.Length ?? 1)
                    from source in Enumerable.Range(0, row.Estimate?.Types.Length ?? 1)
                    select (row, row.Estimate, target, source)
            )
            .Text("status", line => line.row.Status)
            .Text("target", line => line.Estimate?.Types[line.target])
            .Text("source", line => line.Estimate?.Types[line.source])
            .Number("branching", line => line.Estimate?.Branching[line.target][line.source])
            .Number("se", line => line.Estimate?.StandardErrors?[line.target][line.source])
            .Number("targetBaseline", line => line.Estimate?.Baseline[line.target])
            .Number("spectralRadius", line => line.Estimate?.SpectralRadius)
            .Number("halfWidth", line => line.Estimate?.HalfWidth)
            .Text("error", line => Line([line.row.Error]))
            .Text("warnings", line => Line([.. line.row.InputWarnings, .. line.Estimate?.Warnings ?? []]))
            .Build();

    /// <summary>Sentences on one line, so that a row of the file is a line of it.</summary>
    private static string Line(IEnumerable<string?> sentences) => string.Join(' ', sentences).ReplaceLineEndings(" ");
}
