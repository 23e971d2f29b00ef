using System.Globalization;
using Hawkline.Estimation.Uncertainty;
using Hawkline.Models;
using Hawkline.Text;

namespace Hawkline.Reports.Output;

/// <summary>A part's parameters with their standard errors, as a summary shows them.</summary>
internal static class EstimateText
{
    /// <summary>The lines as one. Null without standard errors.</summary>
    public static string? Legend(HawkesModel model) => LegendLines(model) is [_, ..] lines ? string.Join("; ", lines) : null;

    /// <summary>What the errors are and the signs mean, and then what the residuals and a penalty mean for them.</summary>
    public static string[] LegendLines(HawkesModel model)
    {
        ModelPart[] parts = [.. model.Intensities.SelectMany(intensity => intensity.Parts)];
        string[] notes = [.. parts.SelectMany(part => part.StandardErrorNotes.Values).Distinct()];
        string kind = model.Fit?.ErrorKind == FitSummary.Sandwich ? "sandwich " : "";
        IEnumerable<string> signs = notes
            .Order(StringComparer.Ordinal)
            .GroupBy(Sign, (sign, meanings) => $"{sign} {string.Join(" or ", meanings)}")
            .Prepend($"{kind}standard errors in brackets, in % for a time scale");
        return parts.All(part => part.StandardErrors.Count == 0)
            ? []
            : [string.Join("; ", signs), .. Sentences.Given([model.Fit?.ErrorNote, model.Fit?.Penalty?.ErrorNote])];
    }

    public static string Of(ModelPart part, int parameter) => Of(part, part.ParameterNames[parameter], part.ParameterValues[parameter]);

    public static string Of(ModelPart part, string name, double value) => Words.Short(value) + Error(part, name, Words.Short);

    /// <summary>Every parameter by name, but for a delay that is held at zero.</summary>
    public static string All(ModelPart part, int skip = 0) =>
        Words.List(
            part.ParameterNames.Zip(part.ParameterValues)
                .Skip(skip)
                .Where(pair => pair is not ("delay", 0) || part.StandardErrors.ContainsKey(pair.First))
                .Select(pair => $"{pair.First} {Of(part, pair.First, pair.Second)}"),
            8
        );

    /// <summary>A column as its coefficient sees it, such as "mid - 223.5".</summary>
    public static string Centred(string column, IReadOnlyDictionary<string, double>? centres) =>
        centres?.GetValueOrDefault(column) is { } centre and not 0
            ? $"{column} {(centre > 0 ? '-' : '+')} {Words.Exact(Math.Abs(centre))}"
            : column;

    /// <summary>What follows a value: its error in the caller's format, or the reason that it has none.</summary>
    public static string Error(ModelPart part, string name, Func<double, string> format) =>
        !part.StandardErrors.TryGetValue(name, out double? error) ? ""
        : error is { } size ? $" ({format(size)})"
        : $" {Sign(part.StandardErrorNotes.GetValueOrDefault(name))}";

    public static string Weight(double weight) =>
        Math.Abs(weight) is 0 or (>= 0.0005 and < 1000) ? Words.Fixed(weight, 3)
        : Math.Abs(weight) < 1 ? weight.ToString("0.0e0", CultureInfo.InvariantCulture)
        : Words.Short(weight);

    private static string Sign(string? note) => note is null or ParameterErrors.NotIdentified ? "(?)" : "(*)";
}
